"""NHANES public-use linked mortality files (2019 release), fixed-width or CSV."""

from __future__ import annotations

import re

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.readers import nhanes
from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_numbers

_FIELDS = {
    "seqn": slice(0, 6),
    "eligstat": slice(14, 15),
    "mortstat": slice(15, 16),
    "ucod_leading": slice(16, 19),
    "permth_int": slice(42, 45),
    "permth_exm": slice(45, 48),
}
_RECORD = re.compile(r"[0-9][0-9 ]{5} {8}[123][01. ][0-9. ]{5}[. ]{21}[0-9. ]{6} *")
# NHANES III reuses later surveys' SEQNs, but only its follow-up can be longer than this.
_LONGEST_CONTINUOUS_MONTHS = 300


def _csv_header(extract: Extract) -> Header | None:
    return find_header(extract, {"seqn", "eligstat", "mortstat"}.issubset)


def _recognises(extract: Extract) -> bool:
    return bool(_RECORD.match(extract.head_lines[0].ljust(48)) or _csv_header(extract))


def _read_fixed_width(extract: Extract) -> pa.Table:
    columns: dict[str, list[int | None]] = {name: [] for name in _FIELDS}
    for number, line in enumerate(extract.lines(), start=1):
        if not line.strip():
            continue
        values = [line[span].strip(" .") for span in _FIELDS.values()]
        whole = len(line) >= 46 and _RECORD.fullmatch(line.ljust(48))
        if not whole or not all(value.isdigit() for value in values if value):
            raise extract.error(
                "the record does not follow the layout of the 2019 linked mortality release",
                "Download the 2019 release again",
                number,
            )
        for column, value in zip(columns.values(), values, strict=True):
            column.append(int(value) if value else None)
    return pa.table({name: pa.array(values, pa.int32()) for name, values in columns.items()})


def _read(extract: Extract) -> Reading:
    if header := _csv_header(extract):
        if missing := [name.upper() for name in _FIELDS if name not in header.names]:
            raise extract.error(f"it lacks {', '.join(missing)}", "Export every column")
        table = read_numbers(extract, header, _FIELDS).drop_columns("line")
    else:
        table = _read_fixed_width(extract)
    is_third = (pc.max(table["permth_int"]).as_py() or 0) > _LONGEST_CONTINUOUS_MONTHS
    survey = "nhanes_iii" if is_third else "nhanes"
    table = table.append_column("survey", pa.repeat(survey, len(table)))
    first = pc.min(table["seqn"]).as_py() or 0
    # A user may have merged the deaths with the survey's own variables.
    merged = nhanes.FORMAT.read(extract) if nhanes.FORMAT.recognises(extract) else Reading()
    return Reading(
        {**merged.tables, "nhanes_mortality": table},
        {*merged.covers, f"{survey.upper()} linked mortality from SEQN {first:.0f}"},
    )


FORMAT = Format("NHANES linked mortality", nhanes.NCHS, nhanes.NCHS_TERMS, _recognises, _read)
