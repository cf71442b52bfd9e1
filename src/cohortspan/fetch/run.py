"""Visit each chosen service, and report on every file. One service's failure stops no other."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from pathlib import Path

from cohortspan.errors import InputError
from cohortspan.fetch import cdc, hmd, ipums, ssa
from cohortspan.fetch.download import (
    AbsentError,
    Downloader,
    Fetched,
    NotDataError,
    Patience,
    ServiceError,
)
from cohortspan.fetch.service import File, Group, Service, Visit
from cohortspan.warehouse.durable import holding

SERVICES = {
    service.name: service
    for service in (cdc.NHANES, cdc.NHIS, cdc.LINKED_MORTALITY, ssa.SSA, hmd.HMD, ipums.IPUMS)
}


def fetch_sources(
    folder: Path,
    names: Sequence[str],
    populations: Sequence[str],
    patience: Patience,
    say: Callable[[str], None],
    resubmit: bool = False,
) -> list[Fetched]:
    """Bring `folder/<service>/` up to date. With no names, every service that has credentials."""
    for code in populations:
        if not re.fullmatch(r"[A-Z_]{3,8}", code):
            raise InputError(f"--population {code}: give an HMD code, such as USA or GBR_NP.")
    addresses = {service: service.address() for service in _choose(names, say)}
    folder.mkdir(parents=True, exist_ok=True)
    fetched: list[Fetched] = []
    with holding(folder / ".fetch.lock"):
        for service, address in addresses.items():
            say(f"Fetching {service.name} ...")
            (folder / service.name).mkdir(exist_ok=True)
            downloader = Downloader(folder / service.name, patience)
            with downloader.session:
                visit = Visit(downloader, address, populations, date.today().year, say, resubmit)
                fetched += _visit(service, visit)
    return fetched


def source_of(fetched: Fetched, folder: Path) -> str:
    return Path(fetched.file).relative_to(folder).parts[0]


def _choose(names: Sequence[str], say: Callable[[str], None]) -> Iterator[Service]:
    for name in dict.fromkeys(names) or SERVICES:
        if name not in SERVICES:
            raise InputError(f"There is no source {name!r}. There are {', '.join(SERVICES)}.")
        if not (missing := " and ".join(SERVICES[name].missing_credentials())):
            yield SERVICES[name]
        elif names:
            raise InputError(f"{name} needs {missing} in the environment.")
        else:
            say(f"Skipping {name}, which needs {missing} in the environment.")


def _visit(service: Service, visit: Visit) -> Iterator[Fetched]:
    try:
        for group in service.groups(visit):
            fetched = _fetch_group(visit.downloader, group)
            yield from fetched
            if fetched and service.newest_only:
                return
    except (ServiceError, NotDataError) as error:
        yield Fetched(str(visit.downloader.folder), "failed", str(error))


def _fetch_group(downloader: Downloader, group: Group) -> list[Fetched]:
    try:
        for file in group.files:
            try:
                _stage(downloader, file)
            except NotDataError as error:
                is_awaited = group.may_be_absent and not downloader.has_fetched(file.name)
                if is_awaited and isinstance(error, AbsentError):
                    return []
                return [Fetched(str(downloader.folder / file.name), "failed", str(error))]
        return downloader.commit()
    finally:
        downloader.discard()


def _stage(downloader: Downloader, file: File) -> None:
    absences = []
    for url in file.urls:
        try:
            return downloader.stage(url, file.name, file.sha256)
        except AbsentError as error:
            absences.append(error)
    raise absences[0]
