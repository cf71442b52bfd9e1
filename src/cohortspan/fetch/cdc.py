"""NHANES, NHIS and their linked mortality files, from the National Center for Health Statistics."""

from __future__ import annotations

from collections.abc import Iterator

from cohortspan.fetch.service import File, Group, Service, Visit

_FILE_SERVER = "https://ftp.cdc.gov/pub/Health_Statistics/NCHS"
_COMPONENTS = ("DEMO", "BMX", "WHQ", "SMQ", "HUQ", "PFQ")
# Each cycle's first year, and its tables' names. PFQ was last asked in 2017-2018.
_CYCLES = (
    (1999, "{}"),
    *((2001 + 2 * index, "{}_" + letter) for index, letter in enumerate("BCDEFGHIJ")),
)
_CYCLES_WITHOUT_PFQ = ((2017, "P_{}"), (2021, "{}_L"))
_FIRST_NHIS_YEAR = 1997
_FIRST_CSV_YEAR = 2016
_REDESIGN_YEAR = 2019
_LAST_KNOWN_NHIS_YEAR = 2024


def _nhanes(visit: Visit) -> Iterator[Group]:
    for cycles, components in ((_CYCLES, _COMPONENTS), (_CYCLES_WITHOUT_PFQ, _COMPONENTS[:-1])):
        for year, pattern in cycles:
            names = [f"{pattern.format(component)}.xpt" for component in components]
            yield Group([File(n, [f"{visit.address}/{year}/DataFiles/{n}"]) for n in names])


def _nhis(visit: Visit) -> Iterator[Group]:
    for year in range(_FIRST_NHIS_YEAR, max(visit.this_year, _LAST_KNOWN_NHIS_YEAR + 1)):
        if year < _REDESIGN_YEAR:
            stems = ["personsx", "samadult"]
        else:
            # 2020's partial weights leave out the people who were also interviewed in 2019.
            stems = [f"adult{year % 100}", *["adultpart20"] * (year == 2020)]
        # A fixed-width file comes with the SAS program that gives its columns' positions.
        endings = ["csv.zip"] if year >= _FIRST_CSV_YEAR else [".zip", ".sas"]
        files = [_nhis_file(visit, year, stem, ending) for stem in stems for ending in endings]
        yield Group(files, may_be_absent=year > _LAST_KNOWN_NHIS_YEAR)


def _nhis_file(visit: Visit, year: int, stem: str, ending: str) -> File:
    folder = f"{visit.address}/{'Program_Code' if ending == '.sas' else 'Datasets'}/NHIS/{year}"
    if year == 2004:
        folder += "/person" if stem == "personsx" else "/sampleadult"
    urls = [f"{folder}/{spelling}{ending}" for spelling in (stem, stem.upper())]
    return File(f"nhis{year}_{stem}{ending}", urls)


def _linked_mortality(visit: Visit) -> Iterator[Group]:
    surveys = [f"NHANES_{year}_{year + 1}" for year, _ in _CYCLES]
    surveys += [f"NHIS_{year}" for year in range(_FIRST_NHIS_YEAR, _REDESIGN_YEAR)]
    for survey in surveys:
        name = f"{survey}_MORT_2019_PUBLIC.dat"
        yield Group([File(name, [f"{visit.address}/{name}"])])


NHANES = Service("nhanes", "https://wwwn.cdc.gov/Nchs/Data/Nhanes/Public", _nhanes)
NHIS = Service("nhis", _FILE_SERVER, _nhis)
LINKED_MORTALITY = Service(
    "linked_mortality", f"{_FILE_SERVER}/datalinkage/linked_mortality", _linked_mortality
)
