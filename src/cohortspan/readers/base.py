"""What every reader is given, and what it gives back."""

from __future__ import annotations

import codecs
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import pyarrow as pa

from cohortspan.errors import InputError
from cohortspan.readers import limits

HEAD_BYTES = 1 << 20
_LONGEST_CAUSE = 500


@dataclass
class Extract:
    """One input file, out of its archive and, where it is text, readable as UTF-8 or cp1252."""

    label: str
    """How messages name it: its path, and the member where that is an archive."""
    name: str
    """Its file name, without any .gz."""
    path: Path
    """Where its plain bytes are."""
    companions: Callable[[], list[Extract]] = list
    """The XML codebooks, and the SAS and Stata programs, beside it."""
    bundle: list[Extract] = field(default_factory=list, repr=False, compare=False)
    """Every extract that came out of the same archive or workbook."""

    @cached_property
    def head_bytes(self) -> bytes:
        with self.path.open("rb") as file:
            return file.read(HEAD_BYTES)

    @cached_property
    def encoding(self) -> str:
        try:
            # The head may end inside a character.
            codecs.utf_8_decode(self.head_bytes, "strict", len(self.head_bytes) < HEAD_BYTES)
        except UnicodeDecodeError:
            return "cp1252"
        return "utf-8-sig"

    @cached_property
    def head_lines(self) -> list[str]:
        """The first lines, for recognising a format."""
        return split_lines(self.head_bytes.decode(self.encoding, errors="replace"), 200)

    @property
    def first_record(self) -> str:
        return next(filter(None, self.head_lines), "")

    def content(self) -> bytes:
        """The whole file, for formats that are small."""
        if self.path.stat().st_size > limits.MAX_WHOLE_BYTES:
            cause = f"it is beyond the limit of {limits.MAX_WHOLE_BYTES >> 20} MiB for its format"
            raise self.error(cause, "Use the file as its producer published it")
        return self.path.read_bytes()

    def lines(self) -> list[str]:
        return split_lines(self.content().decode(self.encoding, errors="replace"))

    def require_columns(
        self, names: Collection[str], wanted: Iterable[str], remedy: str, line: int | None = None
    ) -> None:
        if missing := [name.upper() for name in wanted if name not in names]:
            raise self.error(f"it lacks {', '.join(missing)}", remedy, line)

    def error(self, cause: str, remedy: str, line: int | None = None) -> InputError:
        # A cause may quote the file, and a damaged file's cell can be of any length.
        if len(cause) > _LONGEST_CAUSE:
            cause = f"{cause[: _LONGEST_CAUSE // 2]} ... {cause[-_LONGEST_CAUSE // 2 :]}"
        place = "" if line is None else f", line {line}"
        return InputError(f"{self.label}{place}: {cause}. {remedy}.")


def split_lines(text: str, limit: int | None = None) -> list[str]:
    """Lines under any of the three line endings; str.splitlines also splits at other controls."""
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n", limit or -1)[:limit]


@dataclass(frozen=True)
class Count:
    """Something that a reader left out or changed, for `marts.data_quality`."""

    check_name: str
    affected_count: int
    detail: str


@dataclass
class Reading:
    """A file's contents, by raw table. Declared columns that a table lacks become null."""

    tables: Mapping[str, pa.Table | Iterable[pa.Table]] = field(default_factory=dict)
    """A large table may come as a stream of parts, which may still add to `covers` and `counts`."""
    covers: set[str] = field(default_factory=set)
    """What the file supplies, such as "NHIS 2017". A refresh stops if one of these vanishes."""
    vintage: str | None = None
    counts: list[Count] = field(default_factory=list)
    unused_because: str | None = None


@dataclass(frozen=True)
class Format:
    name: str
    producer: str
    terms: str
    recognises: Callable[[Extract], bool]
    read: Callable[[Extract], Reading]
