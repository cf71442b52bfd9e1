"""Fixed-width text, streamed in blocks and converted a column of bytes at a time.

pandas.read_fwf slices every line in Python, which takes minutes on a full survey extract.
"""

from __future__ import annotations

import codecs
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from cohortspan.readers.base import Extract

BLOCK_BYTES = 1 << 23
_TILE_ROWS = 2048
_INT32_DIGITS = 9
_SPACE, _ZERO, _NEWLINE = b" 0\n"
_REMEDY = "If the file was cut off or edited, download it again"

Bytes = NDArray[np.uint8]


@dataclass(frozen=True)
class Field:
    name: str
    start: int
    """The first column, counted from 1 as codebooks do."""
    end: int
    """The last column, inclusive."""
    decimals: int = 0
    """Implied decimal places. A value written with a decimal point keeps its own."""
    is_text: bool = False


def stream_fixed_width(
    extract: Extract,
    fields: Sequence[Field],
    shortest: int | None = None,
    longest: int | None = None,
    remedy: str = _REMEDY,
) -> Iterator[pa.Table]:
    """The fields as numbers or trimmed text, with each row's `line`. Blanks and "." are null.

    A part's column is of integers where it holds only digits, since floats would slow the landing.
    Records must be `shortest` (by default, reaching the last field) to `longest` characters long.
    Fields beyond a record's end are blank. Empty lines are skipped; no records at all is an error.
    """
    width = max(field.end for field in fields)
    shortest = width if shortest is None else shortest
    lines_read, is_empty = 0, True
    for block in _blocks(extract):
        ends = np.flatnonzero(block == _NEWLINE)
        lengths = np.diff(ends, prepend=-1) - 1
        filled = np.flatnonzero(lengths)
        lines = filled + lines_read + 1
        lines_read += len(ends)
        if not len(filled):
            continue
        starts, lengths = (ends - lengths)[filled], lengths[filled]
        _require_lengths(extract, lines, lengths, shortest, longest, remedy)
        records = _records(block, starts, lengths, width)
        cells = _by_position(records, [field for field in fields if not field.is_text])
        columns = {
            field.name: _text(records[:, field.start - 1 : field.end])
            if field.is_text
            else _numbers(extract, field, cells[field.name], lines, remedy)
            for field in fields
        }
        is_empty = False
        yield pa.table({**columns, "line": lines})
    if is_empty:
        raise extract.error("it has no records", remedy)


def read_fixed_width(
    extract: Extract,
    fields: Sequence[Field],
    shortest: int | None = None,
    longest: int | None = None,
    remedy: str = _REMEDY,
) -> pa.Table:
    """All of `stream_fixed_width` at once, with every number as a float."""
    types = {field.name: pa.string() if field.is_text else pa.float64() for field in fields}
    schema = pa.schema(types | {"line": pa.int64()})
    parts = stream_fixed_width(extract, fields, shortest, longest, remedy)
    return pa.concat_tables(part.cast(schema) for part in parts)


def _blocks(extract: Extract) -> Iterator[Bytes]:
    """Whole lines, each ending in a line feed."""
    with extract.path.open("rb") as file:
        if file.read(len(codecs.BOM_UTF8)) != codecs.BOM_UTF8:
            file.seek(0)
        while len(text := file.read(BLOCK_BYTES)) == BLOCK_BYTES:
            # A carriage return at the very end may be half of a CRLF.
            cut = max(text.rfind(b"\n"), text.rfind(b"\r", 0, -1)) + 1
            if not cut:
                raise extract.error("it is not divided into lines", _REMEDY)
            # Reading the unfinished line again is cheaper than joining it to the next block.
            file.seek(cut - BLOCK_BYTES, os.SEEK_CUR)
            yield _with_line_feeds(text, cut)
        # Files from DOS end in Ctrl-Z.
        text = text.rstrip(b"\r\n\x1a") + b"\n"
        yield _with_line_feeds(text, len(text))


def _with_line_feeds(text: bytes, length: int) -> Bytes:
    if b"\r" in text:
        return np.frombuffer(text[:length].replace(b"\r\n", b"\n").replace(b"\r", b"\n"), np.uint8)
    return np.frombuffer(text, np.uint8, length)


def _require_lengths(
    extract: Extract,
    lines: NDArray[np.intp],
    lengths: NDArray[np.intp],
    shortest: int,
    longest: int | None,
    remedy: str,
) -> None:
    wrong = (lengths < shortest) | (lengths > (longest or np.inf))
    if wrong.any():
        length = lengths[wrong][0]
        expected = shortest if length < shortest else longest
        cause = f"the record has {length} characters where its layout has {expected}"
        raise extract.error(cause, remedy, int(lines[wrong][0]))


def _records(
    block: Bytes, starts: NDArray[np.intp], lengths: NDArray[np.intp], width: int
) -> Bytes:
    """One row for each record, at least `width` bytes long."""
    if lengths.min() == lengths.max() >= width and len(block) == (lengths[0] + 1) * len(starts):
        return block.reshape(len(starts), -1)
    padded = np.concatenate([block, np.full(width, _SPACE, np.uint8)])
    records = np.lib.stride_tricks.sliding_window_view(padded, width)[starts]
    records[np.arange(width) >= lengths[:, None]] = _SPACE
    return records


def _by_position(records: Bytes, fields: Sequence[Field]) -> dict[str, Bytes]:
    """Each field's bytes, with one row per position. A tile at a time stays in the cache."""
    spans = {field.name: range(field.start - 1, field.end) for field in fields}
    positions = np.fromiter(chain(*spans.values()), np.intp)
    turned = np.empty((len(positions), len(records)), np.uint8)
    for first in range(0, len(records), _TILE_ROWS):
        tile = slice(first, first + _TILE_ROWS)
        turned[:, tile] = records[tile].T[positions]
    ends = np.cumsum([len(span) for span in spans.values()])
    return dict(zip(spans, np.split(turned, ends), strict=False))


def _text(cells: Bytes) -> pa.Array:
    count, width = cells.shape
    ascii_only = np.minimum(cells, 127, order="C")
    offsets = np.arange(count + 1, dtype=np.int32) * width
    text = pa.StringArray.from_buffers(count, pa.py_buffer(offsets), pa.py_buffer(ascii_only))
    if ascii_only.min() >= _ZERO:
        return text
    text = pc.ascii_trim_whitespace(text)
    return pc.if_else(pc.is_in(text, pa.array(["", "."])), None, text)


def _numbers(
    extract: Extract, field: Field, cells: Bytes, lines: NDArray[np.intp], remedy: str
) -> pa.Array:
    digits = cells - np.uint8(_ZERO)
    total = digits[0].astype(np.int32 if len(digits) <= _INT32_DIGITS else np.float64)
    for digit in digits[1:]:
        total *= 10
        total += digit
    if digits.max() <= 9:
        return pa.array(total / 10**field.decimals if field.decimals else total)

    values = total / 10**field.decimals
    is_null = (cells == _SPACE).all(axis=0)
    others = np.flatnonzero((digits > 9).any(axis=0) & ~is_null)
    if len(others):
        text = _text(cells.T[others])
        wrong = pc.index(pc.match_substring_regex(text, r"^-?(\d+\.?\d*|\.\d+)$"), False).as_py()
        if wrong >= 0:
            cause = f"{field.name.upper()} is {text[wrong].as_py()!r}, which is not a number"
            raise extract.error(cause, remedy, int(lines[others[wrong]]))
        scale = pc.if_else(pc.match_substring(text, "."), 1.0, 10.0**field.decimals)
        values[others] = pc.divide(text.cast(pa.float64()), scale).to_numpy(zero_copy_only=False)
        is_null[others] = np.isnan(values[others])
    return pa.array(values, mask=is_null)
