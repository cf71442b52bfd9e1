"""IPUMS NHIS extracts: fixed-width with their codebook, or as CSV, Stata, SAS or SPSS."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.config.project import code_list, raw_tables
from cohortspan.readers.base import Count, Extract, Format, Reading
from cohortspan.readers.delimited import EXPORT_CODES, Header, find_header, stream_numbers
from cohortspan.readers.fixed_width import stream_fixed_width
from cohortspan.readers.ipums_codebook import IPUMS, IPUMS_TERMS, Codebook, codebooks_beside, stem
from cohortspan.readers.stata_sas import package_of, stream_variables, value_labels, variable_names

_TEXT = ("nhispid",)
_WEIGHTS = {"perweight", "sampweight"}
_OWN_NAMES = {"nhispid", "nhishid", *_WEIGHTS}
# What goes wrong when an extract has any of the first variables and none of the second.
_PARTNERS = (
    (("racea", "racenew"), ("hispeth", "hispyn"), "Hispanic adults count under their race"),
    (("weight", "bmicalc"), ("bmi",), "the heaviest and lightest are left out from 1997"),
    (("smokagereg",), ("quityrs",), "it gives no smoking histories"),
    (("quityrs",), ("smokagereg",), "it gives no smoking histories"),
)
_RECORD = re.compile(r"[HP]?[0-9][0-9A-Z .-]{7,}")
_RECTANGULAR = "Request the extract again with the rectangular (person) structure"
_OWN_CODEBOOK = "Put the extract's own XML codebook beside it, or download both again"


def _is_nhis(names: set[str]) -> bool:
    # IPUMS MEPS shares the names of the weights.
    return bool(names & _OWN_NAMES) and "mepsid" not in names


def _csv_header(extract: Extract) -> Header | None:
    return None if package_of(extract) else find_header(extract, _is_nhis)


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
    if package_of(extract):
        return None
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


def _missing_partners(names: Collection[str]) -> list[Count]:
    lacking = [
        f"Without {partners[0].upper()}, {effect}."
        for variables, partners, effect in _PARTNERS
        if not set(variables).isdisjoint(names) and set(partners).isdisjoint(names)
    ]
    return [Count("nhis_ipums.variables_missing", len(lacking), " ".join(lacking))] * bool(lacking)


def _read(extract: Extract) -> Reading:
    header = _csv_header(extract)
    codebook = _find_codebook(extract, header)
    if codebook and not re.search("NHIS|Health Interview", codebook.collection):
        return Reading(unused_because=f"It is from {codebook.collection}, not IPUMS NHIS.")
    wanted = [column.name for column in raw_tables()["nhis_ipums"].columns if column.name != "line"]
    if package_of(extract):
        names = variable_names(extract, [*wanted, "rectype"])
    else:
        names = header.names if header else list(codebook.fields if codebook else ())
    is_flat = codebook.is_rectangular if codebook else True
    if not is_flat or ("rectype" in names and (header or package_of(extract))):
        raise extract.error("it is a hierarchical IPUMS extract", _RECTANGULAR)
    if package_of(extract):
        _require_variables(extract, names)
        parts = _stream_formatted(extract, wanted)
    elif header:
        _require_variables(extract, names)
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
    reading = Reading(
        vintage=codebook.made_on if codebook else None, counts=_missing_partners(names)
    )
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


def _stream_formatted(extract: Extract, wanted: list[str]) -> Iterator[pa.Table]:
    for part in stream_variables(extract, wanted):
        columns = {}
        for name, column in zip(part.column_names, part.columns, strict=True):
            is_text = pa.types.is_string(column.type) or pa.types.is_large_string(column.type)
            if name in _TEXT:
                text = (column if is_text else column.cast(pa.int64(), safe=False)).cast("string")
                columns[name] = pc.if_else(pc.equal(text, ""), None, text)
            elif is_text:
                raise extract.error(f"{name.upper()} holds labels, not codes", EXPORT_CODES)
            else:
                columns[name] = column.cast(pa.float64())
        yield pa.table(columns)


class _CodesInUse:
    """The codes that pass by, with the labels by which SQL decodes them."""

    def __init__(self, extract: Extract, codebook: Codebook | None, reading: Reading) -> None:
        self.extract, self.codebook, self.reading = extract, codebook, reading
        columns = raw_tables()["nhis_ipums"].columns
        self.variables = [column.name for column in columns if column.meta.get("labelled")]
        self.essential = {column.name for column in columns if column.meta.get("essential")}
        self.labels = codebook.labels if codebook else {}
        if package_of(extract):
            self.labels = self.labels | value_labels(extract, self.variables)
        self.rows: dict[tuple[str, float], dict[str, object]] = {}
        self.unlisted = Counter[str]()

    def note(self, part: pa.Table) -> pa.Table:
        for year in pc.unique(part["year"]).drop_null().to_pylist():
            if self.codebook and self.codebook.years and year not in self.codebook.years:
                raise self._not_in_codebook(part, "year", year)
            self.reading.covers.add(f"NHIS {year:.0f}")
        for name in (name for name in self.variables if name in part.column_names):
            labels = self.labels.get(name, {})
            for code in pc.unique(part[name]).drop_null().to_pylist():
                is_unlisted = bool(labels) and code not in labels
                if is_unlisted:
                    self._note_unlisted(part, name, code)
                if (name, code) not in self.rows:
                    self.rows[name, code] = {
                        "variable": name,
                        "code": code,
                        "label": labels.get(code),
                        "is_unlisted": is_unlisted,
                        "line": _first_line(part, name, code),
                    }
        return part

    def tables(self) -> Iterator[pa.Table]:
        """A generator, so that it runs only after the people have been read."""
        if self.unlisted:
            detail = f"Answers taken as unknown, for want of a label: {', '.join(self.unlisted)}."
            self.reading.counts.append(
                Count("nhis_ipums.unlisted_codes", self.unlisted.total(), detail)
            )
        yield pa.Table.from_pylist(list(self.rows.values()))

    def _note_unlisted(self, part: pa.Table, name: str, code: float) -> None:
        """Codebooks omit a few codes. An essential variable may omit only its non-answers."""
        non_answer = {"variable": name, "code": f"{code:g}", "meaning": "unknown"}
        if name in self.essential and non_answer not in code_list("ipums_codes"):
            raise self._not_in_codebook(part, name, code)
        self.unlisted[f"{name.upper()} {code:g}"] += pc.sum(pc.equal(part[name], code)).as_py()

    def _not_in_codebook(self, part: pa.Table, name: str, code: float) -> Exception:
        place = self.codebook.label if self.codebook else "its own list of labels"
        remedy = _OWN_CODEBOOK if self.codebook else "Download it again"
        cause = f"{name.upper()} is {code:g}, which {place} does not list"
        return self.extract.error(cause, remedy, _first_line(part, name, code))


def _first_line(part: pa.Table, name: str, code: float) -> int:
    return int(part["line"][pc.index(part[name], code).as_py()].as_py())


def _recognises(extract: Extract) -> bool:
    if package_of(extract):
        return _is_nhis(set(variable_names(extract, [*_OWN_NAMES, "mepsid"])))
    return bool(_csv_header(extract) or (_is_records(extract) and _named_codebooks(extract)))


FORMAT = Format("IPUMS NHIS extract", IPUMS, IPUMS_TERMS, _recognises, _read)
# Any lines of digits may be a renamed extract, so this is tried after every other format.
RENAMED_FORMAT = replace(FORMAT, recognises=_is_records)
