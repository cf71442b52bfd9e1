"""IPUMS NHIS extracts: fixed-width with their codebook, or CSV with or without it."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.config.project import raw_tables
from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, stream_numbers
from cohortspan.readers.fixed_width import stream_fixed_width
from cohortspan.readers.ipums_codebook import IPUMS, IPUMS_TERMS, Codebook, codebooks_beside, stem

_TEXT = ("nhispid",)
_WEIGHTS = {"perweight", "sampweight"}
_OWN_NAMES = {"nhispid", "nhishid", *_WEIGHTS}
_RECORD = re.compile(r"[HP]?[0-9][0-9A-Z .-]{7,}")
_RECTANGULAR = "Request the extract again with the rectangular (person) structure"
_OWN_CODEBOOK = "Put the extract's own XML codebook beside it, or download both again"


def _csv_header(extract: Extract) -> Header | None:
    # IPUMS MEPS shares the names of the weights.
    return find_header(extract, lambda names: bool(names & _OWN_NAMES) and "mepsid" not in names)


def _is_records(extract: Extract) -> bool:
    return bool(_RECORD.fullmatch(extract.head_lines[0]))


def _named_codebooks(extract: Extract) -> list[Codebook]:
    return [book for book in codebooks_beside(extract) if stem(extract.name) in book.stems]


def _find_codebook(extract: Extract, header: Header | None) -> Codebook | None:
    """The codebook that bears the extract's name or, if it was renamed, the only one that fits."""

    def fits(book: Codebook) -> bool:
        if header:
            return set(header.names) == set(book.fields)
        return book.record_length == len(extract.head_lines[0])

    if named := _named_codebooks(extract):
        return max(named, key=fits)
    fitting = [book for book in codebooks_beside(extract) if fits(book)]
    return fitting[0] if len(fitting) == 1 else None


def _require_variables(extract: Extract, names: Collection[str]) -> None:
    missing = [name.upper() for name in ("year", "age", "sex") if name not in names]
    if _WEIGHTS.isdisjoint(names):
        missing.append("a weight (PERWEIGHT and SAMPWEIGHT)")
    if missing:
        raise extract.error(
            f"the IPUMS extract lacks {' and '.join(missing)}",
            "Revise the extract at nhis.ipums.org; docs/data.md lists the variables to select",
        )


def _read(extract: Extract) -> Reading:
    header = _csv_header(extract)
    codebook = _find_codebook(extract, header)
    if codebook and not re.search("NHIS|Health Interview", codebook.collection):
        return Reading(unused_because=f"It is from {codebook.collection}, not IPUMS NHIS.")
    if (codebook and not codebook.is_rectangular) or (header and "rectype" in header.names):
        raise extract.error("it is a hierarchical IPUMS extract", _RECTANGULAR)
    wanted = [column.name for column in raw_tables()["nhis_ipums"].columns if column.name != "line"]
    if header:
        _require_variables(extract, header.names)
        if codebook and (strangers := set(header.names) & set(wanted) - set(codebook.fields)):
            cause = f"{min(strangers).upper()} is not in {codebook.label}"
            raise extract.error(cause, _OWN_CODEBOOK, header.line)
        parts = stream_numbers(extract, header, wanted, _TEXT)
    elif codebook:
        parts = _stream_records(extract, codebook, wanted)
    else:
        raise extract.error(
            "it is fixed-width data with no codebook that fits it",
            "For an IPUMS extract, save its DDI codebook (.xml) in the same folder; "
            "docs/data.md lists the other fixed-width files that are read",
        )
    reading = Reading(vintage=codebook.made_on if codebook else None)
    codes = _CodesInUse(extract, codebook, reading)
    reading.tables = {"nhis_ipums": map(codes.note, parts), "nhis_ipums_codes": codes.tables()}
    return reading


def _stream_records(extract: Extract, codebook: Codebook, wanted: list[str]) -> Iterator[pa.Table]:
    length, found = codebook.record_length, len(extract.head_lines[0])
    if found != length:
        cause = f"its records have {found} characters, but {codebook.label} describes {length}"
        raise extract.error(cause, _OWN_CODEBOOK, line=1)
    _require_variables(extract, codebook.fields)
    fields = [replace(f, is_text=n in _TEXT) for n, f in codebook.fields.items() if n in wanted]
    return stream_fixed_width(extract, fields, length, length, _OWN_CODEBOOK)


class _CodesInUse:
    """The codes that pass by, with the labels by which SQL decodes them."""

    def __init__(self, extract: Extract, codebook: Codebook | None, reading: Reading) -> None:
        self.extract, self.codebook, self.reading = extract, codebook, reading
        columns = raw_tables()["nhis_ipums"].columns
        self.variables = [column.name for column in columns if column.meta.get("labelled")]
        self.rows: dict[tuple[str, float], dict[str, object]] = {}

    def note(self, part: pa.Table) -> pa.Table:
        for year in pc.unique(part["year"]).drop_null().to_pylist():
            if self.codebook and self.codebook.years and year not in self.codebook.years:
                raise self._not_in_codebook(part, "year", year)
            self.reading.covers.add(f"NHIS {year:.0f}")
        for name in (name for name in self.variables if name in part.column_names):
            labels = self.codebook.labels[name] if self.codebook else {}
            for code in pc.unique(part[name]).drop_null().to_pylist():
                if labels and code not in labels:
                    raise self._not_in_codebook(part, name, code)
                if (name, code) not in self.rows:
                    self.rows[name, code] = {
                        "variable": name,
                        "code": code,
                        "label": labels.get(code),
                        "line": _first_line(part, name, code),
                    }
        return part

    def tables(self) -> Iterator[pa.Table]:
        """A generator, so that it runs only after the people have been read."""
        yield pa.Table.from_pylist(list(self.rows.values()))

    def _not_in_codebook(self, part: pa.Table, name: str, code: float) -> Exception:
        assert self.codebook is not None
        cause = f"{name.upper()} is {code:g}, which {self.codebook.label} does not list"
        return self.extract.error(cause, _OWN_CODEBOOK, _first_line(part, name, code))


def _first_line(part: pa.Table, name: str, code: float) -> int:
    return int(part["line"][pc.index(part[name], code).as_py()].as_py())


def _recognises(extract: Extract) -> bool:
    return bool(_csv_header(extract) or (_is_records(extract) and _named_codebooks(extract)))


FORMAT = Format("IPUMS NHIS extract", IPUMS, IPUMS_TERMS, _recognises, _read)
# Any lines of digits may be a renamed extract, so this is tried after every other format.
RENAMED_FORMAT = replace(FORMAT, recognises=_is_records)
