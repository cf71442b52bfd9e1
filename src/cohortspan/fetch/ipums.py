"""The user's newest IPUMS NHIS extract, through version 2 of the IPUMS API.

The official client, ipumspy, cannot be installed beside dbt.
"""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from requests import Response

from cohortspan.fetch.download import ServiceError
from cohortspan.fetch.service import File, Group, Service, Visit

_MARK = "cohortspan"
_API = {"collection": "nhis", "version": 2}
_UNDER_WAY = ("queued", "started", "produced")
# About two hours. A weekly schedule cannot come back for the files, which last 72 hours.
_PAUSES_SECONDS = (10, 20, 30, *[60] * 120)

Extract = dict[str, Any]


def _newest_extract(visit: Visit) -> Iterator[Group]:
    key = os.environ["IPUMS_API_KEY"].strip()
    if not (key.isascii() and key.isprintable()):
        raise ServiceError("IPUMS_API_KEY holds a character that no key has. Copy it again.")
    visit.downloader.session.headers["Authorization"] = key
    try:
        if links := _links(visit):
            yield Group([_file(visit, links[kind]) for kind in ("ddiCodebook", "data")])
    except (KeyError, TypeError, AttributeError) as error:
        raise ServiceError("IPUMS's answer is not laid out as expected.") from error


def _get(visit: Visit, path: str, **query: int) -> Any:
    url = f"{visit.address}/{path}"
    return visit.downloader.request("GET", url, Response.json, params=_API | query)


def _links(visit: Visit) -> dict[str, Any] | None:
    """The files to download, or None if the data folder has all that there is to get."""
    # People keep extracts for other work under the same account.
    ours = [
        extract
        for extract in _get(visit, "extracts", pageSize=500)["data"]
        if _MARK in (extract["extractDefinition"].get("description") or "").lower()
        and extract["status"] in ("completed", *(_UNDER_WAY if visit.resubmit else ()))
    ]
    if not ours:
        raise ServiceError(
            f"No completed IPUMS NHIS extract has {_MARK!r} in its description. Make one."
        )
    newest = max(ours, key=lambda extract: extract["number"])
    if newest["status"] in _UNDER_WAY:
        return _awaited(visit, newest)
    if newest.get("downloadLinks"):
        return dict(newest["downloadLinks"])
    stem = f"nhis_{newest['number']:05d}"
    is_on_disk = _is_on_disk(visit.downloader.folder.parent, stem)
    if not visit.resubmit:
        if is_on_disk or visit.downloader.has_fetched(f"{stem}.xml"):
            return None
        raise ServiceError(
            f"IPUMS extract {newest['number']} has expired. Add --resubmit to have it made again."
        )
    definition = newest["extractDefinition"]
    added = _later_samples(visit, definition["samples"])
    if is_on_disk and not added:
        return None
    samples = definition["samples"] | {name: {} for name in added}
    return _awaited(visit, _submit(visit, definition | {"samples": samples}))


def _is_on_disk(data_folder: Path, stem: str) -> bool:
    """Its user may have downloaded it in a browser, into any subfolder."""
    endings = (".dat", ".csv", ".dta", ".sav", ".sas7bdat")
    return any(
        path.name.removesuffix(".gz").endswith(endings) for path in data_folder.rglob(f"{stem}.*")
    )


def _later_samples(visit: Visit, chosen: Collection[str]) -> list[str]:
    """The survey years after the extract's last. Earlier ones were left out on purpose."""
    offered = (sample["name"] for sample in _get(visit, "metadata/samples", pageSize=2500)["data"])
    return sorted(name for name in offered if re.fullmatch(r"ih\d{4}", name) and name > max(chosen))


def _submit(visit: Visit, definition: dict[str, Any]) -> Extract:
    # A second try might make a second extract. The next fetch finds this one if it got through.
    url = f"{visit.address}/extracts"
    return visit.downloader.request(
        "POST", url, Response.json, retries=0, params=_API, json=definition
    )


def _awaited(visit: Visit, extract: Extract) -> dict[str, Any]:
    number = int(extract["number"])
    visit.say(f"Waiting for IPUMS to make extract {number} ...")
    for seconds in _PAUSES_SECONDS:
        visit.downloader.pause(seconds)
        extract = _get(visit, f"extracts/{number}")
        if extract["status"] == "completed":
            return dict(extract["downloadLinks"])
        if extract["status"] not in _UNDER_WAY:
            raise ServiceError(f"IPUMS could not make extract {number}. See nhis.ipums.org.")
    raise ServiceError(f"IPUMS is still making extract {number}. Fetch again within three days.")


def _file(visit: Visit, link: dict[str, Any]) -> File:
    url, home = urlsplit(link["url"]), urlsplit(visit.address)
    name = url.path.rpartition("/")[2]
    if url[:2] != home[:2]:
        raise ServiceError("IPUMS gave a link to another server, which is not sent the API key.")
    if not re.fullmatch(r"\w[\w.-]*", name):
        raise ServiceError(f"IPUMS gave a link whose file name, {name!r}, is not usable.")
    return File(name, [link["url"]], link.get("sha256"))


IPUMS = Service("ipums", "https://api.ipums.org", _newest_extract, ("IPUMS_API_KEY",))
