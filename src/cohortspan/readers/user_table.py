"""A user's own table of estimates, known by the columns that its dbt source declares."""

from __future__ import annotations

import difflib
import unicodedata
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.config.project import RawColumn, RawTable, raw_tables
from cohortspan.readers.base import Count, Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_text, refuse_first, to_numbers

_BOOLEANS = {
    **dict.fromkeys(("true", "yes", "1", "1.0"), True),
    **dict.fromkeys(("false", "no", "0", "0.0"), False),
}
_ONE_SCALE = "Write shares from 0 to 1, or put % after every percentage"


def user_tables() -> list[RawTable]:
    return [table for table in raw_tables().values() if table.source == "user"]


def required_columns(table: RawTable) -> set[str]:
    return {column.name for column in table.columns if _is_required(column)}


def _is_required(column: RawColumn) -> bool:
    return column.name != "line" and not {"optional", "default"} & column.meta.keys()


def _match(extract: Extract) -> tuple[RawTable, Header] | None:
    most_specific_first = sorted(user_tables(), key=lambda table: -len(required_columns(table)))
    for table in most_specific_first:
        if header := find_header(extract, required_columns(table).issubset):
            return table, header
    return None


def _read(extract: Extract) -> Reading:
    match = _match(extract)
    assert match is not None
    table, header = match
    declared = [column for column in table.columns if column.name != "line"]
    ignored = _ignored_columns(extract, header, declared)
    text = read_text(extract, header, [column.name for column in declared])
    present = [column for column in declared if column.name in text.column_names]
    _require_one_scale(extract, text, [c.name for c in present if c.meta.get("share")])
    columns = {column.name: _convert(extract, header, text, column) for column in declared}
    defaulted = sum(text[c.name].null_count for c in present if "default" in c.meta)
    guessed = 0
    if extract.encoding == "cp1252":
        labels = (text[column.name] for column in present if column.data_type == "varchar")
        guessed = sum(pc.string_is_ascii(label).to_pylist().count(False) for label in labels)
    return Reading(
        {table.name: pa.table({**columns, "line": text["line"]})},
        {f"your {table.name.removeprefix('user_')} table"},
        counts=[
            Count(
                f"{table.name}.columns_ignored",
                len(ignored),
                f"Columns that are not read: {', '.join(ignored) or 'none'}.",
            ),
            Count(f"{table.name}.defaults_used", defaulted, "Empty cells given their default."),
            Count(
                f"{table.name}.code_page_assumed",
                guessed,
                "Labels read as Windows-1252. If they look wrong, save the file as UTF-8.",
            ),
        ],
    )


def _ignored_columns(extract: Extract, header: Header, declared: list[RawColumn]) -> list[str]:
    known = [column.name for column in declared]
    absent = [name for name in known if name not in header.names]
    ignored = [name for name in header.names if name and name not in known]
    for name in ignored:
        # A misspelt `population` would otherwise pass for the United States.
        if close := difflib.get_close_matches(name, absent, n=1, cutoff=0.85):
            cause = f"the column {name} is not known, but resembles {close[0]}"
            raise extract.error(cause, "Rename it", header.line)
    return ignored


def _require_one_scale(extract: Extract, text: pa.Table, shares: list[str]) -> None:
    """Beside 25%, a bare 0.5 could be a half or half a point."""
    if any(pc.any(pc.ends_with(text[name], "%")).as_py() for name in shares):
        for name in shares:
            is_bare = pc.match_substring_regex(text[name], "[1-9][^%]*$")
            cause = ", where other shares are percentages"
            refuse_first(extract, text, name, is_bare, cause, _ONE_SCALE)


def _convert(extract: Extract, header: Header, text: pa.Table, column: RawColumn) -> pa.Array:
    name, meta = column.name, column.meta
    if name not in text.column_names:
        return pa.array([meta.get("default")] * len(text))
    refuse = partial(refuse_first, extract, text, name)
    if _is_required(column) and not meta.get("nullable"):
        refuse(text[name].is_null(), "", "Fill it in or remove the row")
    if meta.get("share"):
        values = _shares(extract, header, text, name)
    elif column.data_type in ("integer", "double"):
        values = to_numbers(extract, header, text, name)
        if column.data_type == "integer":
            refuse(pc.not_equal(values, pc.floor(values)), ", not a whole number", "Mend it")
    elif column.data_type == "boolean":
        values = pa.array([_BOOLEANS.get(v and v.lower()) for v in text[name].to_pylist()], "bool")
        refuse(pc.and_(values.is_null(), text[name].is_valid()), "", "Write true or false")
    else:
        values = pa.array([_plain(label) for label in text[name].to_pylist()], pa.string())
        if change_case := {"lower": pc.utf8_lower, "upper": pc.utf8_upper}.get(
            meta.get("case", "")
        ):
            values = change_case(values)
    return pc.fill_null(values, meta["default"]) if "default" in meta else values


def _plain(label: str | None) -> str | None:
    """Labels that look alike must be equal, or one survey would split into two."""
    return label and " ".join(unicodedata.normalize("NFKC", label).split())


def _shares(extract: Extract, header: Header, text: pa.Table, name: str) -> pa.Array:
    has_sign = pc.ends_with(text[name], "%")
    bare = pa.table({name: pc.utf8_rtrim(text[name], "% \xa0\u202f"), "line": text["line"]})
    values = to_numbers(extract, header, bare, name)
    too_large = pc.and_(pc.greater(values, 1), pc.invert(has_sign))
    refuse_first(extract, text, name, too_large, ", which may be a percentage", _ONE_SCALE)
    # Rounding makes 7.2% the very same number as 0.072.
    hundredths = [value and round(value / 100, 14) for value in values.to_pylist()]
    return pc.if_else(has_sign, pa.array(hundredths, pa.float64()), values)


FORMAT = Format(
    name="User's table",
    producer="Supplied by the user",
    terms="The user's own",
    recognises=lambda extract: _match(extract) is not None,
    read=_read,
)
