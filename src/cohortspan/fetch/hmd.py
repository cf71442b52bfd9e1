"""The Human Mortality Database, which has a sign-in form and no API."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from cohortspan.fetch.download import ServiceError
from cohortspan.fetch.service import File, Group, Service, Visit

_FILES = ("Mx_1x1", "Deaths_1x1", "Exposures_1x1", "fltper_1x1", "mltper_1x1")
_TOKEN = "__RequestVerificationToken"


def _sign_in(visit: Visit) -> None:
    form_url = f"{visit.address}/Account/Login"
    page = visit.downloader.request("GET", form_url, lambda response: response.text)
    field = re.search(rf"<input\b[^>]*{_TOKEN}[^>]*>", page)
    token = field and re.search(r"""\bvalue=["']([^"']*)""", field[0])
    if not token:
        raise ServiceError("HMD's sign-in form has changed. Download its files in a browser.")
    form = {
        "Email": os.environ["HMD_USERNAME"],
        "Password": os.environ["HMD_PASSWORD"],
        _TOKEN: token[1],
    }
    # A redirect is not followed: it could carry the password elsewhere, and the cookie has come.
    is_refused = visit.downloader.request(
        "POST",
        form_url,
        lambda response: not response.is_redirect and 'name="Password"' in response.text,
        data=form,
        allow_redirects=False,
    )
    if is_refused:
        raise ServiceError("HMD refused HMD_USERNAME and HMD_PASSWORD. Try them in a browser.")


def _populations(visit: Visit) -> Iterator[Group]:
    _sign_in(visit)
    for code in visit.populations:
        folder = f"{visit.address}/File/GetDocument/hmd.v6/{code}/STATS"
        yield Group([File(f"{code}.{name}.txt", [f"{folder}/{name}.txt"]) for name in _FILES])


HMD = Service("hmd", "https://www.mortality.org", _populations, ("HMD_USERNAME", "HMD_PASSWORD"))
