"""Delimited text as people save it: any separator, letter case, title lines or empty rows."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv as arrow_csv

from cohortspan.readers.base import Extract

MISSING = ("", ".", "NA", "N/A", "NaN", "nan", "NULL", "null", "#N/A")
EXPORT_CODES = (
    "Export the numeric codes and not their labels, or use the producer's own file. In R that "
    "is haven::zap_labels() or nhanes(translated = FALSE), and in Stata the option nolabel"
)
_SEPARATORS = ",;\t|"
_MAX_TITLE_LINES = 30
_NUMBER = r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?$"
# "1,234" and "1.234" are each a thousand in some countries, and a little over one in others.
_AMBIGUOUS = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"
_PLAIN_NUMBERS = "Write plain numbers, with one decimal mark and no thousands separator"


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
    return [
        "_".join(cell.lower().replace("-", " ").split()) for cell in split_cells(line, separator)
    ]


def split_cells(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]  # It has a cell far too long for any table.


def stream_text(extract: Extract, header: Header, wanted: Collection[str]) -> Iterator[pa.Table]:
    """The `wanted` columns that exist, as trimmed text, with each row's `line` in the file.

    Missing values are null, and rows with nothing in these columns are left out.
    """
    names = [name for name in dict.fromkeys(wanted) if name in header.names]
    if repeated := [name for name in names if header.names.count(name) > 1]:
        raise extract.error(f"two columns are named {repeated[0]}", "Remove one", header.line)
    positions = [str(header.names.index(name)) for name in names]
    # A quotation mark that is never closed swallows the rows after it into the last column.
    included = list(dict.fromkeys([*positions, str(len(header.names) - 1)]))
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
                include_columns=included, column_types=dict.fromkeys(included, pa.binary())
            ),
        ):
            lines = np.arange(rows_read, rows_read + len(batch)) + header.line + 1
            rows_read += len(batch)
            for blank in blank_lines:
                lines[lines >= blank] += 1
            _require_closed_quotes(extract, header, batch, lines)
            columns = [_clean(batch[position]) for position in positions]
            filled = np.any([column.is_valid().to_numpy(False) for column in columns], axis=0)
            yield pa.table([*columns, lines], names=[*names, "line"]).filter(filled)
    except (pa.ArrowInvalid, UnicodeError) as error:
        if ragged:
            raise extract.error(
                f"{ragged[0].actual_columns} values under {len(header.names)} column names",
                "If the file was cut off, download it again; otherwise mend or remove the line",
                ragged[0].number,
            ) from error
        if "Empty CSV file" in str(error) or "Could not skip" in str(error):
            return
        cause = f"it is not readable as a table ({error})"
        raise extract.error(cause, "Save it again as UTF-8 CSV") from error


def _require_closed_quotes(
    extract: Extract, header: Header, batch: pa.RecordBatch, lines: NDArray[np.int_]
) -> None:
    for column in batch.columns:
        if re.search(rb"[\r\n]", column.buffers()[2] or b""):
            holds_a_row = pc.and_(
                pc.match_substring_regex(column, r"[\r\n]"),
                pc.greater_equal(
                    pc.count_substring(column, header.separator), len(header.names) - 1
                ),
            )
            if (row := pc.index(holds_a_row, True).as_py()) >= 0:
                cause = "a quotation mark is not closed, so the rows after it run together"
                raise extract.error(cause, "Close or remove it", int(lines[row]))


def read_text(extract: Extract, header: Header, wanted: Collection[str]) -> pa.Table:
    """All of `stream_text` at once. A table with no rows is an error."""
    return pa.concat_tables(_with_rows(extract, stream_text(extract, header, wanted)))


def _with_rows(extract: Extract, parts: Iterator[pa.Table]) -> Iterator[pa.Table]:
    filled = filter(len, parts)
    if (first := next(filled, None)) is None:
        raise extract.error("there are column names but no rows", "Download or save it again")
    yield first
    yield from filled


def refuse_first(
    extract: Extract, text: pa.Table, name: str, wrong: pa.Array, cause: str, remedy: str
) -> None:
    """An error that names the line and the value of the first `wrong` row, if there is one."""
    if (row := pc.index(wrong, True).as_py()) >= 0:
        value = text[name][row].as_py()
        shown = "empty" if value is None else repr(value[:60])
        raise extract.error(f"{name} is {shown}{cause}", remedy, text["line"][row].as_py())


def map_labels(
    extract: Extract, text: pa.Table, name: str, meaning: Callable[[str], str | None]
) -> pa.ChunkedArray:
    """One column with each label replaced by its meaning. A ValueError gets the label's line."""
    distinct, meanings = pc.unique(text[name]).drop_null(), []
    for label in distinct.to_pylist():
        try:
            meanings.append(meaning(label))
        except ValueError as error:
            line = text["line"][pc.index(text[name], label).as_py()].as_py()
            cause, _, remedy = str(error).rpartition(". ")
            raise extract.error(f"in {name}, {cause}", remedy, line) from error
    return pa.array(meanings, pa.string()).take(pc.index_in(text[name], distinct))


def to_numbers(
    extract: Extract, header: Header, text: pa.Table, name: str, is_survey: bool = False
) -> pa.ChunkedArray:
    """One column of `stream_text` as floats, or an error that names the line and the value."""
    # Survey columns hold a few codes, so each distinct value is examined once.
    distinct = pc.unique(text[name]).drop_null()

    def refuse(wrong: pa.Array, cause: str, remedy: str = _PLAIN_NUMBERS) -> None:
        if pc.any(wrong).as_py():
            rows = pc.is_in(text[name], distinct.filter(wrong))
            refuse_first(extract, text, name, rows, cause, remedy)

    is_word = pc.match_substring_regex(distinct, r"\pL\pL")
    if is_survey:
        refuse(is_word, ", which is not a number: the file holds labels for codes", EXPORT_CODES)
    refuse(is_word, ", which is not a number", "Write a number there, with no words or units")
    is_ambiguous = pc.match_substring_regex(distinct, _AMBIGUOUS)
    marks = _marks_among(distinct.filter(pc.invert(is_ambiguous)))
    if not marks and pc.any(is_ambiguous).as_py():
        marks = _marks_in_file(tuple(extract.head_lines[header.line :]), header.separator)
        # Semicolons are the separator of countries that write a thousand as 1.000.
        if not marks and header.separator != ";":
            marks = {"."}
        for mark in (mark for mark in ".," if marks != {mark}):
            doubtful = pc.and_(is_ambiguous, pc.match_substring(distinct, mark))
            refuse(doubtful, ", which may have a decimal mark or a thousands separator")
    plain = distinct
    if marks == {","}:
        refuse(pc.match_substring(distinct, "."), ", where other numbers have a decimal comma")
        plain = pc.replace_substring(distinct, ",", ".")
    refuse(pc.invert(pc.match_substring_regex(plain, _NUMBER)), ", which is not a number")
    return pc.utf8_ltrim(plain, "+").cast(pa.float64()).take(pc.index_in(text[name], distinct))


def _marks_among(cells: pa.Array) -> set[str]:
    return {
        mark
        for mark in ".,"
        if pc.any(pc.match_substring_regex(cells, rf"^[+-]?\d*[{mark}]\d+(\s?%|[eE].*)?$")).as_py()
    }


@lru_cache(maxsize=1)
def _marks_in_file(lines: tuple[str, ...], separator: str) -> set[str]:
    """The decimal marks of the numbers in these lines that can be read in only one way."""
    rows = (split_cells(line, separator) if separator.strip() else line.split() for line in lines)
    cells = pc.utf8_trim_whitespace(pa.array([cell for row in rows for cell in row], pa.string()))
    return _marks_among(cells.filter(pc.invert(pc.match_substring_regex(cells, _AMBIGUOUS))))


def stream_numbers(
    extract: Extract, header: Header, wanted: Collection[str], as_text: Collection[str] = ()
) -> Iterator[pa.Table]:
    """A survey's `stream_text`, with floats in all columns but `as_text`. It must have rows."""
    for text in _with_rows(extract, stream_text(extract, header, wanted)):
        columns = {}
        for name in text.column_names:
            if name in as_text:
                # An ID that was saved as a number must still match its other copies.
                columns[name] = pc.replace_substring_regex(text[name], r"^(\d+)\.0*$", r"\1")
            elif name != "line":
                columns[name] = to_numbers(extract, header, text, name, is_survey=True)
        yield pa.table({**columns, "line": text["line"]})


def read_numbers(
    extract: Extract, header: Header, wanted: Collection[str], as_text: Collection[str] = ()
) -> pa.Table:
    """All of `stream_numbers` at once."""
    return pa.concat_tables(stream_numbers(extract, header, wanted, as_text))


def _clean(column: pa.Array) -> pa.Array:
    trimmed = pc.utf8_trim(column.cast(pa.string()), " \t\r\n\xa0\u202f\u200b\ufeff\x1a")
    return pc.if_else(pc.is_in(trimmed, pa.array(MISSING)), None, trimmed)
