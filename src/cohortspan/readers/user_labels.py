"""A user's table in our words: its columns' names, populations, sexes and ages."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from cohortspan.config.populations import kind_of, known_code
from cohortspan.config.project import RawColumn, RawTable
from cohortspan.readers import labels
from cohortspan.readers.base import Extract
from cohortspan.readers.delimited import map_labels

# One column can stand for a pair.
_PAIRS = {"age_group": ("age_start", "age_end"), "year": ("first_year", "last_year")}
_OLDEST_AGE = 110
_NUMBER = re.compile(r"-?[\d.,]+([eE][+-]?\d+)?")


def sources_of(table: RawTable, names: Collection[str]) -> dict[str, str]:
    """The header's name for each of a table's columns that it has, as such or by a synonym."""
    declared = {column.name for column in table.columns} - {"line"}
    found = {name: name for name in declared if name in names}
    for name in sorted(set(names) - declared):
        pair = _PAIRS.get(name, ())
        if pair and declared.issuperset(pair) and set(pair).isdisjoint(names):
            found |= dict.fromkeys(pair, name)
        elif (meant := labels.column(name)) and meant in declared:
            found.setdefault(meant, name)
    return found


def populations(extract: Extract, text: pa.Table) -> tuple[pa.ChunkedArray | None, list[str]]:
    """The codes of the populations, if the table names them, and the columns that do."""
    named = [name for name in text.column_names if labels.column(name) == "population"]
    if "population" in named and _holds_counts(text["population"]):
        named.remove("population")
        if not named:
            cause = "its population column holds counts, where it should name the population"
            raise extract.error(cause, "Rename that column; person-years go in exposure")
    if "population" in named:
        named = ["population"]
    if not named:
        _refuse_unread_places(extract, text)
        return None, []
    # A country beside its states says nothing more.
    states = [name for name in named if labels.kind_of_column(name) == "state"]
    first, *others = (_codes(extract, text, name) for name in states or named)
    if any(not first.equals(other) for other in others):
        cause = f"the columns {' and '.join(states or named)} could each name the population"
        raise extract.error(cause, "Rename the right one to population")
    return first, named


def _holds_counts(column: pa.ChunkedArray) -> bool:
    are_numbers = pc.all(pc.match_substring_regex(column, r"^[\d.,eE+ ]+$")).as_py()
    return bool(are_numbers) and len(pc.unique(column)) > max(len(column) / 2, 2)


def _codes(extract: Extract, text: pa.Table, name: str) -> pa.ChunkedArray:
    kind = labels.kind_of_column(name) or kind_of(pc.unique(text[name]).drop_null().to_pylist())
    return pc.utf8_upper(map_labels(extract, text, name, partial(labels.population, kind=kind)))


def _refuse_unread_places(extract: Extract, text: pa.Table) -> None:
    """A table that names its places under some other heading must not pass for the US."""
    for name in (name for name in text.column_names if name != "line"):
        values = pc.unique(text[name]).drop_null().to_pylist()[:50]
        # Two letters in lower case, such as "no" or "in", are more likely a word.
        codes = {known_code(v) if len(v) > 2 or v.isupper() else None for v in values}
        if None not in codes and codes - {"USA"}:
            cause = f"the column {name} seems to name the population, as in {values[0]!r}"
            raise extract.error(cause, "Rename it to population, or remove it")


def sex(label: str) -> str:
    """An unknown label stays, for the table's checks to refuse."""
    try:
        return labels.sex(label)
    except ValueError:
        return label


def age(label: str, column: RawColumn) -> str | None:
    """The number that a label such as 85+ or 40-44 stands for in this column, still as text."""
    if _NUMBER.fullmatch(label):
        return label
    if column.name == "age_end" and label.lower() in ("+", "open", "inf"):
        return open_end(column)
    first, last = labels.age_range(label)
    if column.name == "age_end":
        return open_end(column) if last is None else str(last)
    if column.name == "age":
        width = column.meta.get("group_years", 1)
        oldest = column.meta.get("open_from", 100 if width == 1 else 85)
        fits = first >= oldest if last is None else last - first + 1 == width
        if not fits:
            needed = "single ages" if width == 1 else f"groups of {width} years"
            raise ValueError(
                f"{label!r} does not fit this table. Give {needed}, with no open group below "
                f"{oldest}"
            )
    return str(first)


def is_open(label: str) -> bool:
    """For a label that `age` has accepted."""
    return not _NUMBER.fullmatch(label) and labels.age_range(label)[1] is None


def open_end(column: RawColumn) -> str | None:
    return None if column.meta.get("nullable") else str(_OLDEST_AGE)


def code(label: str, column: RawColumn) -> str:
    """`Obese 1` as obese_1. A name that the user may choose changes only if it is one of ours."""
    joined = re.sub(r"[\s-]+", "_", label.lower())
    return joined if joined in column.meta.get("known", [joined]) else label
