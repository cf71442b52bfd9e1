"""Continuous NHANES component files, as XPT or CSV."""

from __future__ import annotations

import pyarrow.compute as pc

from cohortspan.project import raw_tables
from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_numbers
from cohortspan.readers.xport import is_xport, read_xport, xport_names

NCHS = "National Center for Health Statistics"
NCHS_TERMS = "Public use, for statistical reporting and analysis only"

# A variable that each component has in every cycle.
_MARKERS = {
    "demo": "sddsrvyr",
    "bmx": "bmxbmi",
    "whq": "whd020",
    "smq": "smq020",
    "huq": "huq010",
    "pfq": "pfq059",
}


def _csv_header(extract: Extract) -> Header | None:
    return find_header(
        extract, lambda names: "seqn" in names and not names.isdisjoint(_MARKERS.values())
    )


def _recognises(extract: Extract) -> bool:
    return "seqn" in xport_names(extract) if is_xport(extract) else bool(_csv_header(extract))


def _read(extract: Extract) -> Reading:
    header = None if is_xport(extract) else _csv_header(extract)
    names = header.names if header else xport_names(extract)
    components = [component for component, marker in _MARKERS.items() if marker in names]
    if not components:
        used = ", ".join(_MARKERS).upper()
        return Reading(unused_because=f"Of NHANES, only {used} are read.")
    tables, covers = {}, set()
    for component in components:
        wanted = [column.name for column in raw_tables()[f"nhanes_{component}"].columns]
        table = read_numbers(extract, header, wanted) if header else read_xport(extract, wanted)
        tables[f"nhanes_{component}"] = table.select([n for n in wanted if n in table.column_names])
        first = pc.min(table["seqn"]).as_py() or 0
        covers.add(f"NHANES {component.upper()} from SEQN {first:.0f}")
    return Reading(tables, covers)


FORMAT = Format("NHANES component", NCHS, NCHS_TERMS, _recognises, _read)
