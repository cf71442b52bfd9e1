"""American Community Survey table B18101, disability by sex and age, from the API or the site."""

from __future__ import annotations

import re
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_text, to_numbers

_AGE_GROUPS = ((0, 4), (5, 17), (18, 34), (35, 64), (65, 74), (75, None))
# Each age group has three lines of the table: everyone, with a disability, and without.
_FIRST_LINES = {"male": 3, "female": 22}
_VALUES = {
    "people": "b18101_{0:03}e",
    "people_margin": "b18101_{0:03}m",
    "disabled": "b18101_{1:03}e",
    "disabled_margin": "b18101_{1:03}m",
    "not_disabled": "b18101_{2:03}e",
}
_CELLS = {
    (sex, *ages): {
        value: name.format(*range(first + 3 * index, first + 3 * index + 3))
        for value, name in _VALUES.items()
    }
    for sex, first in _FIRST_LINES.items()
    for index, ages in enumerate(_AGE_GROUPS)
}
_NAMES = [name for cell in _CELLS.values() for name in cell.values()]
_UNITED_STATES = {"geo_id": "^010+us$", "name": "^united states$", "us": "^1$"}
# The marks of an estimate that is fixed to a population total, and so has no error.
_CONTROLLED = r"^(\*{5}|-555555555)$"
_DOWNLOAD_AGAIN = "Download the whole 1-year table B18101 for the United States"


def _header(extract: Extract) -> Header | None:
    return find_header(extract, lambda names: len(names.intersection(_NAMES)) > 1)


def _is_legend(extract: Extract) -> bool:
    return sum(bool(re.match(r'"?B18101_0\d\d', line)) for line in extract.head_lines[:10]) > 2


def _year(extract: Extract) -> int:
    # The site adds the time of the download, as in ACSDT1Y2019.B18101_2021-03-04T120000.csv.
    undated = re.sub(r"\d{4}-\d\d-\d\d", "", extract.name)
    years = set(re.findall(r"(?<!\d)20\d\d(?!\d)", undated))
    if len(years) != 1:
        raise extract.error(
            "an ACS table does not hold its year, and this file's name does not give one year",
            "Name it like B18101_2018.csv",
        )
    return int(years.pop())


def _national_row(extract: Extract, header: Header) -> pa.Table:
    extract.require_columns(header.names, _NAMES, _DOWNLOAD_AGAIN, header.line)
    # For some years the API sends each margin of error twice.
    names = [
        "" if name in header.names[:index] else name for index, name in enumerate(header.names)
    ]
    text = read_text(extract, replace(header, names=names), [*_NAMES, *_UNITED_STATES])
    place = next((name for name in _UNITED_STATES if name in names), None)
    if place:
        national = pc.match_substring_regex(text[place], _UNITED_STATES[place], ignore_case=True)
        text = text.filter(national)
    if not place or len(text) != 1:
        raise extract.error("it does not have one row for the United States", _DOWNLOAD_AGAIN)
    columns = {n: pc.replace_substring_regex(text[n], _CONTROLLED, "0") for n in _NAMES}
    return pa.table({**columns, "line": text["line"]})


def _read(extract: Extract) -> Reading:
    header = _header(extract)
    if header is None:
        return Reading(unused_because="It lists the columns of ACS table B18101.")
    if re.search(r"5y|acs5|5.year", extract.name.lower()):
        return Reading(unused_because="It averages five years; the 1-year tables are needed.")
    year, row = _year(extract), _national_row(extract, header)
    cells = [
        {"year": year, "sex": sex, "age_start": age_start, "age_end": age_end}
        | {
            value: to_numbers(extract, header, row, name)[0].as_py()
            for value, name in names.items()
        }
        for (sex, age_start, age_end), names in _CELLS.items()
    ]
    return Reading({"acs": pa.Table.from_pylist(cells)}, {f"ACS {year}"}, vintage=str(year))


FORMAT = Format(
    name="ACS table B18101",
    producer="US Census Bureau",
    terms="Public domain",
    recognises=lambda extract: _header(extract) is not None or _is_legend(extract),
    read=_read,
)
