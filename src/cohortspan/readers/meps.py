"""The MEPS 2003 full-year file (HC-079), as AHRQ's h79.dat or h79.ssp, or as CSV."""

from __future__ import annotations

import re

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_numbers
from cohortspan.readers.fixed_width import Field, read_fixed_width
from cohortspan.readers.xport import is_xport, read_xport, xport_names

_FIELDS = (
    Field("dupersid", 9, 16, is_text=True),
    Field("age42x", 202, 203),
    Field("sex", 214, 214),
    Field("racex", 215, 215),
    Field("povcat03", 373, 373),
    Field("bmindx53", 805, 809, decimals=1),
    Field("adsmok42", 914, 915),
    Field("adscal42", 970, 972),
    Field("saqwt03f", 4448, 4459, decimals=6),
    Field("varstr", 4472, 4474),
    Field("varpsu", 4475, 4475),
)
_NAMES = [field.name for field in _FIELDS]
_RECORD_LENGTH = _FIELDS[-1].end
# A record opens with the dwelling and the person, and then with both again as DUPERSID.
_OPENING = re.compile(r"(\d{5})[ \d](\d\d)\1\d\2")
_UNUSED = Reading(
    unused_because="Of MEPS, only the 2003 full-year file (HC-079) is read, for its 0-100 rating "
    "of health, ADSCAL42."
)


def _csv_header(extract: Extract) -> Header | None:
    return find_header(
        extract,
        lambda names: bool(names & {"dupersid", "adscal42"}) or {"phealth", "totexp"} <= names,
    )


def _recognises(extract: Extract) -> bool:
    if is_xport(extract):
        return "dupersid" in xport_names(extract)
    return bool(_OPENING.match(extract.first_record) or _csv_header(extract))


def _read_by_name(extract: Extract, header: Header | None) -> pa.Table | None:
    names = set(header.names if header else xport_names(extract))
    if "adscal42" not in names or names.isdisjoint({"saqwt03f", "povcat03"}):
        return None
    extract.require_columns(names, _NAMES, "Export those columns too")
    if header:
        return read_numbers(extract, header, _NAMES, as_text=["dupersid"])
    return read_xport(extract, _NAMES)


def _read(extract: Extract) -> Reading:
    header = None if is_xport(extract) else _csv_header(extract)
    if header or is_xport(extract):
        table = _read_by_name(extract, header)
    elif len(extract.first_record.rstrip()) == _RECORD_LENGTH:
        table = read_fixed_width(extract, _FIELDS)
    else:
        table = None
    if table is None:
        return _UNUSED
    columns = {name: table[name] for name in _NAMES}
    # An ID that was saved as a number must still match its other copies.
    identifiers = pc.cast(table["dupersid"], pa.string())
    columns["dupersid"] = pc.replace_substring_regex(identifiers, r"\.0*$", "")
    return Reading({"meps": pa.table(columns)}, {"MEPS 2003"}, vintage="2003")


FORMAT = Format(
    name="MEPS full-year file",
    producer="Agency for Healthcare Research and Quality",
    terms="Public use, for statistical reporting and analysis only",
    recognises=_recognises,
    read=_read,
)
