"""CDC WONDER exports of deaths by year, sex and age, for the nation or by state."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any

import pyarrow as pa

from cohortspan.errors import InputError
from cohortspan.readers.base import Count, Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, split_cells
from cohortspan.readers.wonder_query import Query

_AGES = ("five_year_age_groups", "single_year_ages")
_SEXES = ("sex", "gender")
_STATES = ("state", "residence_state")
_CAUSES = ("icd_10_113_cause_list", "ucd_icd_10_113_cause_list")
_USABLE_GROUPS = {"year", "ten_year_age_groups", *_AGES, *_SEXES, *_STATES, *_CAUSES}
_LUNG_CANCER = "GR113-027"
_WITHHELD = {"suppressed", "missing", "not applicable", "not available", ""}
_OPEN_AGE = 110

Row = dict[str, str]


def _groups(names: Collection[str]) -> set[str]:
    """WONDER gives each grouping a column of labels and a column of codes."""
    return {name.removesuffix("_code") for name in names if name.endswith("_code")}


def _header(extract: Extract) -> Header | None:
    def fits(names: set[str]) -> bool:
        if names & {"death_rate", "mx"}:
            return False  # It is a user's own table.
        return {"notes", "deaths"} <= names or (
            bool(_groups(names) & names)
            and ("crude_rate" in names or b"Query Parameters:" in extract.head_bytes)
        )

    return find_header(extract, fits)


def _columns_needed(names: list[str]) -> list[str]:
    """The changes to the query that its columns alone show, whatever its footer says."""
    groups = _groups(names)
    needs = [f"show {name.title()}" for name in ("deaths", "population") if name not in names]
    if groups.isdisjoint(_AGES):
        needs.append("group by Five-Year Age Groups")
    return needs + [
        f"stop grouping by {n.replace('_', ' ')}" for n in sorted(groups - _USABLE_GROUPS)
    ]


def _split(extract: Extract, header: Header) -> tuple[dict[int, Row], Query]:
    """The rows by line number, without totals, and the query in the footer."""
    rows: dict[int, Row] = {}
    notes: list[str] = []
    shortest = header.names.index("population") + 1 if "population" in header.names else 0
    for number, line in enumerate(extract.lines()[header.line :], start=header.line + 1):
        cells = [cell.strip() for cell in split_cells(line, header.separator)]
        if not any(cells):
            continue
        if notes or cells[0] == "---":
            notes.append(header.separator.join(cell for cell in cells if cell))
        elif not cells[0] or "notes" not in header.names:
            if any(cells[len(header.names) :]) or len(cells) < shortest:
                cause = f"{len(cells)} values under {len(header.names)} column names"
                raise extract.error(cause, "Export it again", number)
            rows[number] = dict(zip(header.names, cells, strict=False))
        elif cells[0].lower() != "total":
            raise extract.error(f"{cells[0]!r} is not a note of WONDER's", "Remove it", number)
    query = Query.from_footer(notes)
    if query is None:
        raise extract.error(
            "it lacks the notes that end a WONDER export and say which deaths it counts",
            "Export it again, and keep the notes",
        )
    return rows, query


def _what_is_missing(names: list[str], rows: dict[int, Row], query: Query) -> list[str]:
    groups = _groups(names)
    needs = []
    if not groups.isdisjoint(_CAUSES):
        if not any(_value(row, _CAUSES, "_code") == _LUNG_CANCER for row in rows.values()):
            needs.append("include lung cancer (C33-C34) among the causes")
        elif query.cause() is None and any(n.endswith("icd-10 codes") for n in query.parameters):
            needs.append("select lung cancer (C33-C34) as the only cause")
    elif query.cause() is None:
        needs.append("select lung cancer (C33-C34) as the only cause")
    elif query.cause() == "all_causes" and groups.isdisjoint(_STATES):
        needs.append("select lung cancer (C33-C34) as the cause")
    if "year" not in groups and query.only_year() is None:
        needs.append("group by Year")
    if groups.isdisjoint(_SEXES) and query.only_sex() is None:
        needs.append("group by Sex")
    needs += _columns_needed(names)
    return needs + [
        f"remove the limit on {name}"
        for name in query.restrictions()
        if groups.isdisjoint(_STATES) or not name.endswith("states")
    ]


def _value(row: Row, names: tuple[str, ...], suffix: str = "") -> str | None:
    return next((row[name + suffix] for name in names if name + suffix in row), None)


def _ages(row: Row) -> tuple[int, int] | None:
    """From the label, since spreadsheets turn a code such as 5-9 into a date."""
    label = (_value(row, _AGES) or "").lower()
    if label.startswith("<"):
        return 0, 0
    ages = re.fullmatch(r"(\d+)(?:-(\d+)|(\+))? years?", label)
    return ages and (int(ages[1]), _OPEN_AGE if ages[3] else int(ages[2] or ages[1]))


def _count(extract: Extract, row: Row, name: str, line: int) -> float | None:
    if row[name].lower() in _WITHHELD:
        return None
    if not re.fullmatch(r"[0-9]+", row[name]):
        raise extract.error(f"{name} is {row[name]!r}, not a count", "Export it again", line)
    return float(row[name])


def _read(extract: Extract) -> Reading:
    header = _header(extract)
    assert header is not None
    try:
        rows, query = _split(extract, header)
        needs = _what_is_missing(header.names, rows, query)
    except InputError:
        # Damage does not matter in an export that could not be used anyway.
        if not (needs := _columns_needed(header.names)):
            raise
    if needs:
        return Reading(unused_because=f"To use it, query WONDER again and {'; '.join(needs)}.")
    records: list[dict[str, Any]] = []
    provisional = ageless = 0
    for line, row in rows.items():
        listed = _value(row, _CAUSES, "_code")
        if listed not in (None, _LUNG_CANCER):
            continue
        year = row.get("year", str(query.only_year()))
        if "provisional" in year.lower():
            provisional += 1
        elif not re.fullmatch(r"[0-9]{4}", year):
            raise extract.error(f"{year!r} is not a year", "Export it again", line)
        elif ages := _ages(row):
            records.append(
                {
                    "state": _value(row, _STATES),
                    "cause": "lung_cancer" if listed else query.cause(),
                    "sex": (_value(row, _SEXES) or query.only_sex() or "").lower(),
                    "year": int(year),
                    "first_age": ages[0],
                    "last_age": ages[1],
                    "deaths": _count(extract, row, "deaths", line),
                    "population": _count(extract, row, "population", line),
                    "line": line,
                }
            )
        else:
            ageless += 1
    if not records:
        return Reading(unused_because="It has no final counts with a stated age.")
    suppressed = sum(record["deaths"] is None for record in records)
    return Reading(
        {"wonder": pa.Table.from_pylist(records)},
        {
            f"{record['state'] or 'USA'} {record['cause'].replace('_', ' ')} deaths"
            for record in records
        },
        vintage=query.dataset,
        counts=[
            Count("suppressed_counts", suppressed, "Withheld counts, left unknown and never zero."),
            Count("provisional_rows_dropped", provisional, "Rows of years that are not final."),
            Count("rows_without_age_dropped", ageless, "Rows whose age is not stated."),
        ],
    )


FORMAT = Format(
    name="CDC WONDER export",
    producer="National Center for Health Statistics, through CDC WONDER",
    terms="For statistical reporting and analysis only; publish no count of 1 to 9 deaths",
    recognises=lambda extract: _header(extract) is not None,
    read=_read,
)
