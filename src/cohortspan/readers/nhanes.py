"""Continuous NHANES component files, as XPT or CSV."""

from __future__ import annotations

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.config.project import raw_tables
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
_NUMBERS = (pa.float64(), pa.int64())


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
        if text := [field.name for field in table.schema if field.type not in _NUMBERS]:
            raise extract.error(f"{text[0].upper()} holds text, not numbers", "Download it again")
        tables[f"nhanes_{component}"] = pa.table(
            {name: _with_true_zeros(table[name]) for name in wanted if name in table.column_names}
        )
        first = pc.min(table["seqn"]).as_py() or 0
        covers.add(f"NHANES {component.upper()} from SEQN {first:.0f}")
    return Reading(tables, covers)


def _with_true_zeros(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """A copy made with pandas.read_sas has 5.4e-79 for zero, which passes for a positive weight."""
    return pc.if_else(pc.less(pc.abs(column), 1e-70), 0.0, column)


FORMAT = Format("NHANES component", NCHS, NCHS_TERMS, _recognises, _read)
