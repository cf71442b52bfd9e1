"""A user's own table of estimates, known by the columns that its dbt source declares."""

from __future__ import annotations

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.project import RawColumn, RawTable, raw_tables
from cohortspan.readers.base import Extract, Format, Reading
from cohortspan.readers.delimited import Header, find_header, read_text, to_numbers

_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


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
    text = read_text(extract, header, [column.name for column in declared])
    columns = {column.name: _convert(extract, header, text, column) for column in declared}
    return Reading(
        {table.name: pa.table({**columns, "line": text["line"]})},
        {f"your {table.name.removeprefix('user_')} table"},
    )


def _convert(extract: Extract, header: Header, text: pa.Table, column: RawColumn) -> pa.Array:
    name, meta = column.name, column.meta
    if name not in text.column_names:
        return pa.array([meta.get("default")] * len(text))

    def refuse_first(wrong: pa.Array, cause: str, remedy: str) -> None:
        if (row := pc.index(wrong, True).as_py()) >= 0:
            value = text[name][row].as_py()
            shown = "empty" if value is None else repr(value)
            raise extract.error(f"{name} is {shown}{cause}", remedy, text["line"][row].as_py())

    if _is_required(column) and not meta.get("nullable"):
        refuse_first(text[name].is_null(), "", "Fill it in or remove the row")
    if column.data_type in ("integer", "double"):
        values = _read_numbers(extract, header, text, column)
        if column.data_type == "integer":
            refuse_first(pc.not_equal(values, pc.floor(values)), ", not a whole number", "Mend it")
    elif column.data_type == "boolean":
        values = pa.array([_BOOLEANS.get(v and v.lower()) for v in text[name].to_pylist()], "bool")
        refuse_first(pc.and_(values.is_null(), text[name].is_valid()), "", "Write true or false")
    else:
        change_case = {"lower": pc.utf8_lower, "upper": pc.utf8_upper}.get(meta.get("case", ""))
        values = change_case(text[name]) if change_case else text[name]
    return pc.fill_null(values, meta["default"]) if "default" in meta else values


def _read_numbers(extract: Extract, header: Header, text: pa.Table, column: RawColumn) -> pa.Array:
    name = column.name
    if not column.meta.get("share"):
        return to_numbers(extract, header, text, name)
    has_sign = pc.ends_with(text[name], "%")
    bare = text.set_column(text.column_names.index(name), name, pc.utf8_rtrim(text[name], "% \xa0"))
    values = to_numbers(extract, header, bare, name)
    row = pc.index(pc.and_(pc.greater(values, 1), pc.invert(has_sign)), True).as_py()
    if row >= 0:
        raise extract.error(
            f"{name} is {text[name][row].as_py()}, which may be a percentage",
            "Write shares from 0 to 1, or put % after every percentage",
            text["line"][row].as_py(),
        )
    # Rounding makes 7.2% the very same number as 0.072.
    return pc.if_else(has_sign, pc.round(pc.divide(values, 100), 14), values)


FORMAT = Format(
    name="User's table",
    producer="Supplied by the user",
    terms="The user's own",
    recognises=lambda extract: _match(extract) is not None,
    read=_read,
)
