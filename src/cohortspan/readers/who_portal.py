"""Lung cancer deaths as the WHO Mortality Database's portal exports them."""

from __future__ import annotations

import re
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_text, split_cells, to_numbers

WHO = "World Health Organization, Mortality Database"
WHO_TERMS = "Non-commercial use, with acknowledgement"

_LABELS = {"country_code": "area", "sex": "sex", "age_group_code": "age_group"}
_NUMBERS = {
    "year": "year",
    "number": "deaths",
    "percentage_of_cause_specific_deaths_out_of_total_deaths": "percent_of_all_deaths",
    "death_rate_per_100_000_population": "deaths_per_100000",
}
_EXPORT_AGAIN = "Export 'Trachea, bronchus, lung cancers' from platform.who.int/mortality again"


def _header(extract: Extract) -> Header | None:
    return find_header(extract, {"country_code", "age_group_code", "number"}.issubset)


def _other_cause(extract: Extract, header: Header) -> str | None:
    """The cause, unless it is lung cancer. Only the preamble or the file's name states it."""
    preamble = "\n".join(extract.head_lines[: header.line - 1])
    if stated := re.search(r"indicator name:(.*)", preamble, re.IGNORECASE):
        return None if "lung" in stated[1].lower() else stated[1].strip(' \t",;')
    if "lung" in f"{preamble} {extract.name}".lower():
        return None
    raise extract.error(
        "it is a WHO export without the opening lines that name its cause of death",
        "Export it again or, if it does hold lung cancer deaths, put 'lung' in its name",
    )


def _with_trailing_column(extract: Extract, header: Header) -> Header:
    """The portal ends each row, but not the header, with a separator."""
    rows = (split_cells(line, header.separator) for line in extract.head_lines[header.line :])
    first = next((row for row in rows if any(row)), [])
    if len(first) == len(header.names) + 1 and not first[-1].strip():
        return replace(header, names=[*header.names, ""])
    return header


def _read(extract: Extract) -> Reading:
    header = _header(extract)
    assert header is not None
    if cause := _other_cause(extract, header):
        return Reading(unused_because=f"It holds deaths from {cause}, not from lung cancer.")
    wanted = [*_LABELS, *_NUMBERS]
    extract.require_columns(header.names, wanted, _EXPORT_AGAIN, header.line)
    header = _with_trailing_column(extract, header)
    text = read_text(extract, header, wanted)
    table = pa.table(
        {new: pc.utf8_lower(text[old]) for old, new in _LABELS.items()}
        | {"area": pc.utf8_upper(text["country_code"]), "line": text["line"]}
        | {new: to_numbers(extract, header, text, old) for old, new in _NUMBERS.items()}
    )
    areas = pc.unique(table["area"]).drop_null().to_pylist()
    return Reading({"who_portal": table}, {f"{area} lung cancer deaths" for area in areas})


FORMAT = Format("WHO portal export", WHO, WHO_TERMS, lambda e: _header(e) is not None, _read)
