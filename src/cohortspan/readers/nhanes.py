"""Continuous NHANES component files, as XPT or CSV."""

from __future__ import annotations

from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.config.project import raw_tables
from cohortspan.readers.base import Count, Extract, Format, Reading
from cohortspan.readers.delimited import EXPORT_CODES, Header, find_header, read_numbers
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
# Each cycle has only some of these, and the checks see to it that it has a weight.
_ALTERNATIVES = {"dmdmartl", "dmdmartz", "wtint2yr", "wtmec2yr", "wtmec4yr", "wtintprp", "wtmecprp"}
_ADDED_IN_2003 = {"pfq049", "pfq051", "pfq054", "pfq057"}
_DROPPED_IN_2021 = {"whd110", "whd120", "whd130", "smd030", "smq050q", "smq050u"}
_FIRST_SEQN_OF_2003, _FIRST_SEQN_OF_2021 = 21005, 130378
_NUMBERS = (pa.float64(), pa.int64())


def _variables(component: str) -> list[str]:
    return [column.name for column in raw_tables()[f"nhanes_{component}"].columns]


def _csv_header(extract: Extract) -> Header | None:
    return find_header(extract, lambda names: "seqn" in names)


def _recognises(extract: Extract) -> bool:
    if is_xport(extract):
        return "seqn" in xport_names(extract)
    header = _csv_header(extract)
    return bool(header and not set(_MARKERS.values()).isdisjoint(header.names))


def _read(extract: Extract) -> Reading:
    header = None if is_xport(extract) else _csv_header(extract)
    names = header.names if header else xport_names(extract)
    tables, covers, lacking, unmarked = {}, set(), [], []
    for component, marker in _MARKERS.items():
        wanted = _variables(component)
        if marker not in names:
            unmarked += [marker.upper()] * (len(set(wanted) & set(names)) > 1)
            continue
        table = read_numbers(extract, header, wanted) if header else read_xport(extract, wanted)
        if text := [field.name for field in table.schema if field.type not in _NUMBERS]:
            raise extract.error(f"{text[0].upper()} holds labels, not codes", EXPORT_CODES)
        tables[f"nhanes_{component}"] = pa.table(
            {name: _with_true_zeros(table[name]) for name in wanted if name in table.column_names}
        )
        first = pc.min(table["seqn"]).as_py() or 0
        covers.add(f"NHANES {component.upper()} from SEQN {first:.0f}")
        lacking += _lacking(extract, component, table)
    if not tables and set(names) & {"eligstat", "mortstat"}:
        extract.require_columns(names, ["eligstat", "mortstat"], "Export every column")
    if not tables and unmarked:
        return Reading(unused_because=f"It lacks {', '.join(unmarked)}. Use NCHS's whole file.")
    if not tables:
        return Reading(unused_because=f"Of NHANES, only {', '.join(_MARKERS).upper()} are read.")
    lacking += unmarked
    detail = (
        f"It lacks {', '.join(lacking)}, so what needs them leaves out its people or does without."
    )
    counts = [Count("nhanes.variables_missing", len(lacking), detail)] * bool(lacking)
    return Reading(tables, covers, counts=counts)


def _lacking(extract: Extract, component: str, table: pa.Table) -> list[str]:
    """The variables that its cycle has and it lacks. A lack that would skew results is refused."""
    first, last = (seqn or 0 for seqn in pc.min_max(table["seqn"]).as_py().values())
    absent = set(_variables(component)) - set(table.column_names) - _ALTERNATIVES
    absent -= _DROPPED_IN_2021 if first >= _FIRST_SEQN_OF_2021 else set()
    absent -= _ADDED_IN_2003 if last < _FIRST_SEQN_OF_2003 else set()
    if component == "smq":
        if "smq040" not in absent and table["smq040"].null_count == len(table):
            absent |= {"smq040"} if pc.any(pc.equal(table["smq020"], 1)).as_py() else set()
        is_skewed = "smq040" in absent or len(absent & {"smq050q", "smq050u"}) == 1
    else:
        # PFQ059 is asked only of those who said no to the other four.
        is_skewed = component == "pfq" and bool(absent)
    names = [name.upper() for name in _variables(component) if name in absent]
    if is_skewed:
        who = "smokers" if component == "smq" else "people with a limitation"
        raise extract.error(
            f"it lacks {', '.join(names)}, so {who} would drop out of the sample",
            f"Use NCHS's whole {component.upper()} file, or export those columns too",
        )
    return names


def _with_true_zeros(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """A copy made with pandas.read_sas has 5.4e-79 for zero, which passes for a positive weight."""
    return pc.if_else(pc.less(pc.abs(column), 1e-70), 0.0, column)


FORMAT = Format("NHANES component", NCHS, NCHS_TERMS, _recognises, _read)
# NHANES III and the linked deaths have SEQN too, so this is tried after them.
OTHER_FORMAT = replace(FORMAT, recognises=lambda extract: bool(_csv_header(extract)))
