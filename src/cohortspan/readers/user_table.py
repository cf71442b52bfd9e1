"""A user's own table of estimates, known by the columns that its dbt source declares."""

from __future__ import annotations

import difflib
import unicodedata
from collections.abc import Callable, Collection
from functools import partial, reduce

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.config.project import RawColumn, RawTable, raw_tables
from cohortspan.readers import user_labels
from cohortspan.readers.base import Count, Extract, Format, Reading
from cohortspan.readers.delimited import (
    Header,
    find_header,
    map_labels,
    read_text,
    refuse_first,
    to_numbers,
)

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


def missing_columns(table: RawTable, names: Collection[str]) -> set[str]:
    return required_columns(table) - user_labels.sources_of(table, names).keys()


def _match(extract: Extract) -> tuple[RawTable, Header] | None:
    most_specific_first = sorted(user_tables(), key=lambda table: -len(required_columns(table)))
    for table in most_specific_first:
        if header := find_header(extract, lambda names: not missing_columns(table, names)):  # noqa: B023
            return table, header
    return None


def _in_our_words(extract: Extract, header: Header, table: RawTable) -> tuple[pa.Table, list[str]]:
    """The table's text under our names and labels, and the columns that are not read."""
    sources = user_labels.sources_of(table, header.names)
    others = [name for name in header.names if name and name not in (*sources.values(), "line")]
    _refuse_near_misses(extract, header, others, [c.name for c in table.columns], sources)
    single = [name for name in others if header.names.count(name) == 1]
    given = read_text(extract, header, [*sources.values(), *single])
    # A line with only a remark on it is not a row.
    given = given.filter(reduce(pc.or_, (given[name].is_valid() for name in sources.values())))
    columns = {name: given[source] for name, source in sources.items()}
    for column in table.columns:
        if column.name == "population":
            # Only columns that the table has no other use for can name its places.
            taken = {source for name, source in sources.items() if name != "population"}
            codes, read = user_labels.populations(extract, given.drop_columns(list(taken)))
            columns |= {"population": codes} if read else {}
            others = [name for name in others if name not in read]
        elif column.name in sources and (meaning := _meaning(column)):
            columns[column.name] = map_labels(extract, given, sources[column.name], meaning)
    if "is_open_group" not in columns and any(c.name == "is_open_group" for c in table.columns):
        columns["is_open_group"] = _is_open(given[sources["age"]]).cast(pa.string())
    if "age_end" in columns:
        end = next(column for column in table.columns if column.name == "age_end")
        is_open = pc.and_(_is_open(given[sources["age_start"]]), columns["age_end"].is_null())
        last = pa.scalar(user_labels.open_end(end), pa.string())
        columns["age_end"] = pc.if_else(is_open, last, columns["age_end"].cast(pa.string()))
    return pa.table({**columns, "line": given["line"]}), others


def _is_open(ages: pa.ChunkedArray) -> pa.ChunkedArray:
    found = [
        label for label in pc.unique(ages).drop_null().to_pylist() if user_labels.is_open(label)
    ]
    return pc.is_in(ages, pa.array(found, ages.type))


def _meaning(column: RawColumn) -> Callable[[str], str | None] | None:
    if column.name == "sex":
        return user_labels.sex
    if column.name in ("age", "age_start", "age_end"):
        return partial(user_labels.age, column=column)
    if column.meta.get("case") == "lower":
        return partial(user_labels.code, column=column)
    return None


def _without_totals(table: RawTable, text: pa.Table) -> pa.Table:
    """Rows for both sexes together add nothing to a table that is by sex."""
    if "sex" not in text.column_names or table.meta.get("takes_both_sexes"):
        return text
    by_sex = text.filter(pc.not_equal(text["sex"], "both").fill_null(True))
    return by_sex if len(by_sex) else text


def _read(extract: Extract) -> Reading:
    match = _match(extract)
    assert match is not None
    table, header = match
    declared = [column for column in table.columns if column.name != "line"]
    whole, ignored = _in_our_words(extract, header, table)
    if not len(whole):
        raise extract.error("there are column names but no rows", "Save it again")
    text = _without_totals(table, whole)
    totals = Count(f"{table.name}.totals_ignored", len(whole) - len(text), "Rows for both sexes.")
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
            *[totals] * bool(totals.affected_count),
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


def _refuse_near_misses(
    extract: Extract, header: Header, ignored: list[str], known: list[str], read: Collection[str]
) -> None:
    absent = [name for name in known if name not in (*read, "line")]
    for name in ignored:
        # A misspelt `population` would otherwise pass for the United States.
        if close := difflib.get_close_matches(name, absent, n=1, cutoff=0.85):
            cause = f"the column {name} is not known, but resembles {close[0]}"
            raise extract.error(cause, "Rename it", header.line)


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
