"""Files on disk to plain extracts: out of gzip and zip, from UTF-16 and from workbooks."""

from __future__ import annotations

import codecs
import csv
import gzip
import io
import tempfile
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO

from cohortspan.errors import InputError
from cohortspan.readers.base import Extract

MAX_BYTES = 20 * 2**30
MAX_EXPANSION = 250
MAX_MEMBERS = 20_000
MAX_NESTING = 3
# Small files compress by any ratio; the limit on expansion starts above this size.
_EXPANSION_ALLOWANCE = 64 * 2**20
_DAMAGE = (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, UnicodeError)


def unpack(path: Path, scratch: Path) -> list[Extract]:
    """Every extract inside a file. Whatever has to be rewritten goes in `scratch`."""
    size = path.stat().st_size
    if size > MAX_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_BYTES >> 30} GiB. Split it.")
    budget = min(MAX_BYTES, max(_EXPANSION_ALLOWANCE, size * MAX_EXPANSION))
    return _Unpacker(scratch, budget).open(Extract(str(path), path.name, path), depth=0)


class _Unpacker:
    def __init__(self, scratch: Path, budget: int) -> None:
        self.scratch = scratch
        self.bytes_left = budget

    def open(self, extract: Extract, depth: int) -> list[Extract]:
        if depth > MAX_NESTING:
            raise extract.error("archives are nested too deeply", "Unpack it yourself")
        try:
            inner = self._one_layer(extract)
        except (*_DAMAGE, NotImplementedError, RuntimeError) as error:
            raise extract.error(
                f"damaged, cut off or encrypted ({error})", "Download it again"
            ) from error
        if inner is None:
            return [extract]
        return [plain for member in inner for plain in self.open(member, depth + 1)]

    def _one_layer(self, extract: Extract) -> list[Extract] | None:
        head = extract.head_bytes
        if head.startswith(b"\x1f\x8b"):
            name = extract.name[:-3] if extract.name.lower().endswith(".gz") else extract.name
            with gzip.open(extract.path) as stream:
                return [Extract(extract.label, name, self._copy(stream, extract))]
        if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return self._members(extract)
        if encoding := _wide_encoding(head):
            with extract.path.open("rb") as wide:
                recoded = codecs.EncodedFile(wide, "utf-8", encoding)
                return [Extract(extract.label, extract.name, self._copy(recoded, extract))]
        return None

    def _members(self, extract: Extract) -> list[Extract]:
        with zipfile.ZipFile(extract.path) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            if len(entries) > MAX_MEMBERS or sum(e.file_size for e in entries) > self.bytes_left:
                raise _too_large(extract)
            if "xl/workbook.xml" in archive.namelist():
                return self._sheets(extract)
            members = []
            for entry in entries:
                name = PurePosixPath(entry.filename.replace("\\", "/")).name
                if not name.startswith("."):
                    with archive.open(entry) as stream:
                        path = self._copy(stream, extract)
                    members.append(Extract(f"{extract.label}!{entry.filename}", name, path))
            return members

    def _sheets(self, extract: Extract) -> list[Extract]:
        import openpyxl

        sheets = []
        with extract.path.open("rb") as file:
            for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
                text = io.StringIO()
                csv.writer(text, lineterminator="\n").writerows(sheet.iter_rows(values_only=True))
                if text.getvalue().strip(',"\n '):
                    path = self._copy(io.BytesIO(text.getvalue().encode()), extract)
                    sheets.append(Extract(f"{extract.label}!{sheet.title}", extract.name, path))
        return sheets

    def _copy(self, stream: IO[bytes] | gzip.GzipFile, origin: Extract) -> Path:
        # The name is ours, never the archive's, so no member can land outside the scratch folder.
        with tempfile.NamedTemporaryFile(dir=self.scratch, delete=False) as plain:
            while block := stream.read(1 << 22):
                self.bytes_left -= len(block)
                if self.bytes_left < 0:
                    raise _too_large(origin)
                plain.write(block)
        return Path(plain.name)


def _too_large(extract: Extract) -> InputError:
    return extract.error(
        f"it unpacks to more than {MAX_EXPANSION} times its size, {MAX_BYTES >> 30} GiB or "
        f"{MAX_MEMBERS:,} files",
        "If it is real data, unpack it yourself",
    )


def _wide_encoding(head: bytes) -> str | None:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = head[0:40:2], head[1:40:2]
    if len(odd) == 20 and all(even) and not any(odd):
        return "utf-16-le"
    if len(odd) == 20 and all(odd) and not any(even):
        return "utf-16-be"
    return None
