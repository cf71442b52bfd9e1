"""The user's newest IPUMS NHIS extract, through version 2 of the IPUMS API.

The official client, ipumspy, cannot be installed beside dbt.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlsplit

from cohortspan.fetch.download import ServiceError
from cohortspan.fetch.service import File, Group, Service, Visit

_MARK = "cohortspan"
_NEWEST_EXTRACTS = 500


def _newest_extract(visit: Visit) -> Iterator[Group]:
    key = os.environ["IPUMS_API_KEY"].strip()
    if not (key.isascii() and key.isprintable()):
        raise ServiceError("IPUMS_API_KEY holds a character that no key has. Copy it again.")
    visit.downloader.session.headers["Authorization"] = key
    query = {"collection": "nhis", "version": 2, "pageSize": _NEWEST_EXTRACTS}
    page = visit.downloader.request(
        "GET", f"{visit.address}/extracts", lambda response: response.json(), params=query
    )
    try:
        yield from _files_of_newest(visit, page["data"])
    except (KeyError, TypeError) as error:
        raise ServiceError("IPUMS's list of extracts is not laid out as expected.") from error


def _files_of_newest(visit: Visit, extracts: list[dict[str, Any]]) -> Iterator[Group]:
    # People keep extracts for other work under the same account.
    ours = [
        extract
        for extract in extracts
        if extract["status"] == "completed"
        and _MARK in (extract["extractDefinition"].get("description") or "").lower()
    ]
    if not ours:
        raise ServiceError(
            f"No completed IPUMS NHIS extract has {_MARK!r} in its description. Make one."
        )
    newest = max(ours, key=lambda extract: extract["number"])
    if links := newest["downloadLinks"]:
        yield Group([_file(visit, links[kind]) for kind in ("ddiCodebook", "data")])
    elif not visit.downloader.has_fetched(f"nhis_{newest['number']:05d}.xml"):
        raise ServiceError(f"IPUMS extract {newest['number']} has expired. Submit it again.")


def _file(visit: Visit, link: dict[str, Any]) -> File:
    url, home = urlsplit(link["url"]), urlsplit(visit.address)
    name = url.path.rpartition("/")[2]
    if url[:2] != home[:2]:
        raise ServiceError("IPUMS gave a link to another server, which is not sent the API key.")
    if not re.fullmatch(r"\w[\w.-]*", name):
        raise ServiceError(f"IPUMS gave a link whose file name, {name!r}, is not usable.")
    return File(name, [link["url"]], link.get("sha256"))


IPUMS = Service("ipums", "https://api.ipums.org", _newest_extract, ("IPUMS_API_KEY",))
