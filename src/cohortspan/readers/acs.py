"""American Community Survey table B18101, disability by sex and age, from the API or the site."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.config.populations import known_code
from cohortspan.readers.base import Count, Extract, Format, Reading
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
_PLACES = ("geo_id", "name", "state", "us")
_WITHIN_STATES = ("county", "place", "congressional_district", "public_use_microdata_area")
_WITHHELD = r"^(N|-999999999)$"
# The marks of an estimate that is fixed to a population total, and so has no error.
_CONTROLLED = r"^(\*{5}|-555555555)$"
_DOWNLOAD_AGAIN = "Download the whole 1-year table B18101 for the United States, or by state"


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


def _population(row: dict[str, str | None]) -> str | None:
    """USA or a state's code. Counties, cities and the site's row of labels have none."""
    if "geo_id" in row:
        area = re.fullmatch(r"(010)0+US|040+US(\d\d)", (row["geo_id"] or "").upper())
        return area and ("USA" if area[1] else known_code(area[2], "state"))
    if any(row.get(name) for name in _WITHIN_STATES):
        return None
    place = row.get("name") or row.get("state") or (row.get("us") and "USA")
    return known_code(place, "state") if place else None


def _rows(extract: Extract, header: Header) -> pa.Table:
    extract.require_columns(header.names, _NAMES, _DOWNLOAD_AGAIN, header.line)
    # For some years the API sends each margin of error twice.
    names = [
        "" if name in header.names[:index] else name for index, name in enumerate(header.names)
    ]
    if not (places := [name for name in (*_PLACES, *_WITHIN_STATES) if name in names]):
        raise extract.error("it has no GEO_ID, NAME, state or us column", _DOWNLOAD_AGAIN)
    text = read_text(extract, replace(header, names=names), [*_NAMES, *places])
    populations = pa.array(map(_population, text.select(places).to_pylist()), pa.string())
    columns = {n: pc.replace_substring_regex(text[n], _CONTROLLED, "0") for n in _NAMES}
    rows = pa.table({"population": populations, **columns, "line": text["line"]})
    rows = rows.filter(populations.is_valid())
    if twice := [code for code, n in Counter(rows["population"].to_pylist()).items() if n > 1]:
        raise extract.error(f"it has more than one row for {twice[0]}", _DOWNLOAD_AGAIN)
    return rows


def _read(extract: Extract) -> Reading:
    header = _header(extract)
    if header is None:
        return Reading(unused_because="It lists the columns of ACS table B18101.")
    if re.search(r"5y|acs5|5.year", extract.name.lower()):
        return Reading(unused_because="It averages five years; the 1-year tables are needed.")
    year, rows = _year(extract), _rows(extract, header)
    # The Census Bureau withholds a whole row where the sample is too small.
    is_withheld = pc.and_(
        pc.match_substring_regex(rows[_NAMES[0]], _WITHHELD).fill_null(True),
        pc.not_equal(rows["population"], "USA"),
    )
    withheld = rows["population"].filter(is_withheld).to_pylist()
    if not len(rows := rows.filter(pc.invert(is_withheld))):
        return Reading(unused_because="It has no figures for the United States or a whole state.")
    cells = pa.concat_tables(
        pa.table(
            {
                "population": rows["population"],
                "year": pa.repeat(year, len(rows)),
                "sex": pa.repeat(sex, len(rows)),
                "age_start": pa.repeat(age_start, len(rows)),
                "age_end": pa.repeat(pa.scalar(age_end, pa.int32()), len(rows)),
            }
            | {value: to_numbers(extract, header, rows, name) for value, name in names.items()}
        )
        for (sex, age_start, age_end), names in _CELLS.items()
    )
    codes = rows["population"].to_pylist()
    covers = {f"ACS {year}" if code == "USA" else f"ACS {year} for {code}" for code in codes}
    detail = f"States whose figures the Census Bureau withheld: {', '.join(withheld) or 'none'}."
    counts = [Count("acs.states_withheld", len(withheld), detail)]
    return Reading({"acs": cells}, covers, str(year), counts)


FORMAT = Format(
    name="ACS table B18101",
    producer="US Census Bureau",
    terms="Public domain",
    recognises=lambda extract: _header(extract) is not None or _is_legend(extract),
    read=_read,
)
