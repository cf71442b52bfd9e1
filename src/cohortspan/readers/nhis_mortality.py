"""NHIS public-use linked mortality files (2019 release), fixed-width or CSV."""

from __future__ import annotations

import re

import pyarrow.compute as pc

from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_numbers
from cohortspan.readers.fixed_width import Field, read_fixed_width
from cohortspan.readers.nhanes import NCHS, NCHS_TERMS

FIELDS = (
    Field("publicid", 1, 14, is_text=True),
    Field("eligstat", 15, 15),
    Field("mortstat", 16, 16),
    Field("dodqtr", 22, 22),
    Field("dodyear", 23, 26),
    Field("wgt_new", 27, 34),
    Field("sa_wgt_new", 35, 42),
)
_RECORD = re.compile(r"[0-9]{14}[123][01. ][0-9. ]{5}[1-4. ][0-9. ]{20}[. ]*")


def _csv_header(extract: Extract) -> Header | None:
    return find_header(extract, {"publicid", "eligstat", "mortstat"}.issubset)


def _recognises(extract: Extract) -> bool:
    return bool(_RECORD.fullmatch(extract.head_lines[0].ljust(42)) or _csv_header(extract))


def _read(extract: Extract) -> Reading:
    if header := _csv_header(extract):
        names = [field.name for field in FIELDS]
        extract.require_columns(header.names, names, "Export every column")
        table = read_numbers(extract, header, names, ["publicid"])
    else:
        # Where the opening records are all one length, a shorter one was cut, not trimmed.
        lengths = {len(line) for line in extract.head_lines[:-1] if line}
        table = read_fixed_width(extract, FIELDS, shortest=42 if min(lengths or [0]) > 42 else 15)
    years = pc.unique(pc.utf8_slice_codeunits(table["publicid"], 0, 4)).drop_null().to_pylist()
    # Before 1997 an ID does not open with a four-digit year.
    covers = {year if "1997" <= year <= "2099" else "before 1997" for year in years}
    return Reading({"nhis_mortality": table}, {f"NHIS linked mortality, {c}" for c in covers})


FORMAT = Format("NHIS linked mortality", NCHS, NCHS_TERMS, _recognises, _read)
