"""Files on disk to plain extracts: out of gzip and zip, from UTF-16 and from workbooks."""

from __future__ import annotations

import codecs
import errno
import gzip
import io
import lzma
import tempfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import IO

from cohortspan.errors import InputError
from cohortspan.readers import limits
from cohortspan.readers.base import Extract
from cohortspan.readers.workbook import sheets_as_csv

# zipfile raises RuntimeError for a password or an unknown method, and ValueError for a bad offset.
_DAMAGE = (
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
    lzma.LZMAError,
    zipfile.BadZipFile,
    zlib.error,
)
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}
_UNFINISHED = (".crdownload", ".part", ".partial")


def unpack(path: Path, scratch: Path) -> list[Extract]:
    """Every extract inside a file. Whatever has to be rewritten goes in `scratch`."""
    whole = Extract(str(path), path.name, path)
    if path.name.lower().endswith(_UNFINISHED):
        raise whole.error("it is an unfinished download", "Let it finish, or remove it")
    extracts = _Unpacker(scratch, _allowed_from(path.stat().st_size)).open(whole, depth=0)
    if not extracts:
        raise whole.error("there is nothing in it", "Download it again, or remove it")
    for extract in extracts:
        extract.bundle = extracts
    return extracts


def _allowed_from(packed_bytes: int) -> int:
    expanded = max(limits.EXPANSION_ALLOWANCE, packed_bytes * limits.MAX_EXPANSION)
    return min(limits.MAX_BYTES, expanded)


class _Unpacker:
    def __init__(self, scratch: Path, budget: int) -> None:
        self.scratch = scratch
        self.bytes_left = budget
        self.members_left = limits.MAX_MEMBERS

    def open(self, extract: Extract, depth: int) -> list[Extract]:
        if depth > limits.MAX_NESTING:
            raise extract.error("archives are nested too deeply", "Unpack it yourself")
        try:
            inner = self._one_layer(extract)
        except _DAMAGE as error:
            if getattr(error, "errno", None) not in (None, errno.EINVAL):
                raise  # A full disk is not the file's fault.
            raise extract.error(
                f"it is damaged, cut off or encrypted ({error})", "Download it again"
            ) from error
        if inner is None:
            return [extract]
        return [plain for member in inner for plain in self.open(member, depth + 1)]

    def _one_layer(self, extract: Extract) -> list[Extract] | None:
        with extract.path.open("rb") as file:
            head = file.read(40)
            file.seek(0)
            if head.startswith(b"\x1f\x8b"):
                name = extract.name[:-3] if extract.name.lower().endswith(".gz") else extract.name
                # gzip states no size, so the expansion is checked as it goes.
                path = self._copy(gzip.GzipFile(fileobj=file), extract, packed_so_far=file.tell)
                return [Extract(extract.label, name, path)]
            if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                return self._members(extract)
            if encoding := _wide_encoding(head):
                path = self._copy(codecs.EncodedFile(file, "utf-8", encoding), extract)
                return [Extract(extract.label, extract.name, path)]
        return None

    def _members(self, extract: Extract) -> list[Extract] | None:
        with zipfile.ZipFile(extract.path) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            self.members_left -= len(entries)
            if self.members_left < 0 or sum(e.file_size for e in entries) > self.bytes_left:
                raise _too_large(extract)
            if "xl/workbook.xml" in archive.namelist():
                return [
                    Extract(
                        f"{extract.label}!{title}",
                        extract.name,
                        self._copy(io.BytesIO(content), extract),
                    )
                    for title, content in sheets_as_csv(extract)
                ]
            if not _OFFICE_PARTS.isdisjoint(archive.namelist()):
                return None
            members = []
            for entry in entries:
                name = PurePosixPath(entry.filename.replace("\\", "/")).name
                if not name.startswith((".", "~$")):
                    with archive.open(entry) as stream:
                        path = self._copy(stream, extract)
                    members.append(Extract(f"{extract.label}!{entry.filename}", name, path))
            return members

    def _copy(
        self,
        stream: IO[bytes] | gzip.GzipFile,
        origin: Extract,
        packed_so_far: Callable[[], int] | None = None,
    ) -> Path:
        # The name is ours, never the archive's, so no member can land outside the scratch folder.
        with tempfile.NamedTemporaryFile(dir=self.scratch, delete=False) as plain:
            while block := stream.read(1 << 22):
                self.bytes_left -= len(block)
                too_dense = packed_so_far and plain.tell() > _allowed_from(packed_so_far())
                if self.bytes_left < 0 or too_dense:
                    raise _too_large(origin)
                plain.write(block)
        return Path(plain.name)


def _too_large(extract: Extract) -> InputError:
    return extract.error(
        f"it unpacks to more than {limits.MAX_EXPANSION} times its size, "
        f"{limits.MAX_BYTES >> 30} GiB or {limits.MAX_MEMBERS:,} files",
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
