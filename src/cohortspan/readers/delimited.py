"""Delimited text as people save it: any separator, letter case, title lines or empty rows."""

from __future__ import annotations

import csv
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from cohortspan.readers.base import Extract

MISSING = ("", ".", "NA", "N/A", "NaN", "nan", "NULL", "null", "#N/A")
_SEPARATORS = ",;\t|"
_MAX_TITLE_LINES = 30
_NUMBER = r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?$"


@dataclass(frozen=True)
class Header:
    line: int
    separator: str
    names: list[str]
    """Lower case, with spaces and hyphens as underscores."""


def find_header(extract: Extract, fits: Callable[[set[str]], bool]) -> Header | None:
    """The first of the opening lines whose column names satisfy `fits`."""
    for number, line in enumerate(extract.head_lines[:_MAX_TITLE_LINES], start=1):
        for separator in _SEPARATORS:
            if separator in line and fits(set(names := _names(line, separator))):
                return Header(number, separator, names)
    return None


@lru_cache(maxsize=_MAX_TITLE_LINES * len(_SEPARATORS))
def _names(line: str, separator: str) -> list[str]:
    """Cached, because each format looks at the same lines."""
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return []
    return ["_".join(cell.lower().replace("-", " ").split()) for cell in cells]


def stream_text(extract: Extract, header: Header, wanted: Collection[str]) -> Iterator[pa.Table]:
    """The `wanted` columns that exist, as trimmed text, with each row's `line` in the file.

    Missing values are null, and rows with nothing in these columns are left out.
    """
    names = [name for name in dict.fromkeys(wanted) if name in header.names]
    if repeated := [name for name in names if header.names.count(name) > 1]:
        raise extract.error(f"two columns are named {repeated[0]}", "Remove one", header.line)
    positions = [str(header.names.index(name)) for name in names]
    ragged: list[arrow_csv.InvalidRow] = []
    blank_lines: list[int] = []

    def on_ragged_row(row: arrow_csv.InvalidRow) -> str:
        if row.text.strip(f'{header.separator} \t"\x1a'):
            ragged.append(row)
            return "error"
        blank_lines.append(row.number)
        return "skip"

    rows_read = 0
    try:
        for batch in arrow_csv.open_csv(
            extract.path,
            arrow_csv.ReadOptions(
                use_threads=False,
                block_size=1 << 24,
                skip_rows=header.line,
                column_names=[str(index) for index in range(len(header.names))],
                encoding=extract.encoding.removesuffix("-sig"),
            ),
            arrow_csv.ParseOptions(
                delimiter=header.separator,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=on_ragged_row,
            ),
            arrow_csv.ConvertOptions(
                include_columns=positions, column_types=dict.fromkeys(positions, pa.string())
            ),
        ):
            lines = np.arange(rows_read, rows_read + len(batch)) + header.line + 1
            rows_read += len(batch)
            for blank in blank_lines:
                lines[lines >= blank] += 1
            columns = [_clean(column) for column in batch.columns]
            filled = np.any([column.is_valid().to_numpy(False) for column in columns], axis=0)
            yield pa.table([*columns, lines], names=[*names, "line"]).filter(filled)
    except (pa.ArrowInvalid, UnicodeError) as error:
        if ragged:
            raise extract.error(
                f"{ragged[0].actual_columns} values under {len(header.names)} column names",
                "If the file was cut off, download it again; otherwise mend or remove the line",
                ragged[0].number,
            ) from error
        raise extract.error(f"not readable as a table ({error})", "Save it again") from error


def read_text(extract: Extract, header: Header, wanted: Collection[str]) -> pa.Table:
    """All of `stream_text` at once. A table with no rows is an error."""
    parts = [part for part in stream_text(extract, header, wanted) if len(part)]
    if not parts:
        raise extract.error("there are column names but no rows", "Download or save it again")
    return pa.concat_tables(parts)


def to_numbers(extract: Extract, header: Header, text: pa.Table, name: str) -> pa.ChunkedArray:
    """One column of `stream_text` as floats, or an error that names the line and the value."""
    column = text[name]
    if header.separator != "," and not pc.any(pc.match_substring(column, ".")).as_py():
        column = pc.replace_substring(column, ",", ".")
    wrong = pc.index(pc.match_substring_regex(column, _NUMBER), False).as_py()
    if wrong >= 0:
        raise extract.error(
            f"{name} is {text[name][wrong].as_py()!r}, which is not a number",
            "Write plain numbers, with one decimal mark and no thousands separator",
            text["line"][wrong].as_py(),
        )
    return pc.cast(pc.utf8_ltrim(column, "+"), pa.float64())


def stream_numbers(
    extract: Extract, header: Header, wanted: Collection[str], as_text: Collection[str] = ()
) -> Iterator[pa.Table]:
    """`stream_text` with floats in all columns but `as_text`. A table with no rows is an error."""
    is_empty = True
    for text in filter(len, stream_text(extract, header, wanted)):
        is_empty = False
        yield pa.table(
            {
                name: text[name]
                if name in (*as_text, "line")
                else to_numbers(extract, header, text, name)
                for name in text.column_names
            }
        )
    if is_empty:
        raise extract.error("there are column names but no rows", "Download or save it again")


def read_numbers(
    extract: Extract, header: Header, wanted: Collection[str], as_text: Collection[str] = ()
) -> pa.Table:
    """All of `stream_numbers` at once."""
    return pa.concat_tables(stream_numbers(extract, header, wanted, as_text))


def _clean(column: pa.Array) -> pa.Array:
    trimmed = pc.utf8_trim_whitespace(column)
    return pc.if_else(pc.is_in(trimmed, pa.array(MISSING)), None, trimmed)
