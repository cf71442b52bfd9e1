"""The period life tables of the newest Social Security Trustees Report."""

from __future__ import annotations

from collections.abc import Iterator

from cohortspan.fetch.service import File, Group, Service, Visit

_OLDEST_REPORT = 2023


def _reports(visit: Visit) -> Iterator[Group]:
    for year in range(visit.this_year, _OLDEST_REPORT - 1, -1):
        names = [
            f"PerLifeTables_{sex}_{part}_TR{year}.csv" for sex in "FM" for part in ("Hist", "Alt2")
        ]
        # Reports since 2025 are in the first folder, and earlier ones in the second.
        folders = ("Downloadables/CY", f"HistEst/PerLifeTables/{year}")
        files = [File(name, [f"{visit.address}/{f}/{name}" for f in folders]) for name in names]
        yield Group(files, may_be_absent=year > _OLDEST_REPORT)


SSA = Service("ssa", "https://www.ssa.gov/oact", _reports, newest_only=True)
