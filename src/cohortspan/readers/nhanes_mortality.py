"""NHANES public-use linked mortality files (2019 release), fixed-width or CSV."""

from __future__ import annotations

import re

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.readers import nhanes
from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_numbers
from cohortspan.readers.fixed_width import Field, read_fixed_width

_FIELDS = (
    Field("seqn", 1, 6),
    Field("eligstat", 15, 15),
    Field("mortstat", 16, 16),
    Field("ucod_leading", 17, 19),
    Field("permth_int", 43, 45),
    Field("permth_exm", 46, 48),
)
_RECORD = re.compile(r"[0-9][0-9 ]{5} {8}[123][01. ][0-9. ]{5}[. ]{21}[0-9. ]{6} *")
# NHANES III reuses later surveys' SEQNs, but only its follow-up can be longer than this.
_LONGEST_CONTINUOUS_MONTHS = 300


def _csv_header(extract: Extract) -> Header | None:
    return find_header(extract, {"seqn", "eligstat", "mortstat"}.issubset)


def _recognises(extract: Extract) -> bool:
    return bool(_RECORD.match(extract.head_lines[0].ljust(48)) or _csv_header(extract))


def _read(extract: Extract) -> Reading:
    if header := _csv_header(extract):
        names = [field.name for field in _FIELDS]
        extract.require_columns(header.names, names, "Export every column")
        table = read_numbers(extract, header, names)
    else:
        # Values are set to the left, and an editor may have trimmed the blanks after the last.
        table = read_fixed_width(extract, _FIELDS, 46, remedy="Download the 2019 release again")
    table = table.drop_columns("line")
    is_third = (pc.max(table["permth_int"]).as_py() or 0) > _LONGEST_CONTINUOUS_MONTHS
    survey = "nhanes_iii" if is_third else "nhanes"
    table = table.append_column("survey", pa.repeat(survey, len(table)))
    first = pc.min(table["seqn"]).as_py() or 0
    # A user may have merged the deaths with the survey's own variables.
    merged = nhanes.FORMAT.read(extract) if nhanes.FORMAT.recognises(extract) else Reading()
    return Reading(
        {**merged.tables, "nhanes_mortality": table},
        {*merged.covers, f"{survey.upper()} linked mortality from SEQN {first:.0f}"},
        counts=merged.counts,
    )


FORMAT = Format("NHANES linked mortality", nhanes.NCHS, nhanes.NCHS_TERMS, _recognises, _read)
