"""Read and check each new file once, and keep its rows as Parquet for later builds."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq
from tqdm import tqdm

from cohortspan.config.project import RawTable, raw_tables
from cohortspan.errors import InputError
from cohortspan.readers import hmd_download
from cohortspan.readers.base import Extract
from cohortspan.readers.registry import identify
from cohortspan.readers.unpack import unpack
from cohortspan.warehouse.checks import CheckResult, check_extract
from cohortspan.warehouse.durable import flush_to_disk, read_json, write_json
from cohortspan.warehouse.fingerprints import fingerprint, hash_file, hash_landing_code
from cohortspan.warehouse.layout import Layout

_MOST_WARNINGS = 5
ARROW_TYPES = {
    "bigint": pa.int64(),
    "boolean": pa.bool_(),
    "date": pa.date32(),
    "double": pa.float64(),
    "integer": pa.int32(),
    "varchar": pa.string(),
}


@dataclass(frozen=True)
class Source:
    """One landed extract."""

    source_id: str
    """From its plain bytes, so a copy under another name or in an archive has the same one."""
    file: str
    sha256: str
    """Of the file on disk, which may be an archive."""
    format: str
    producer: str
    terms: str
    vintage: str | None
    unused_because: str | None
    covers: list[str]
    row_counts: dict[str, int]
    checks: list[dict[str, Any]]
    folder: str = ""
    """Where its rows are kept, under work/landed."""

    def parquet(self, layout: Layout, table: str) -> Path:
        return layout.work / "landed" / self.folder / _parquet_name(self.source_id, table)


class Landing(NamedTuple):
    sources: list[Source]
    files_read: list[str]


def land(inputs: Mapping[str, str], layout: Layout) -> Landing:
    """Every extract in the input files, reading only those that have not been landed before."""
    code = hash_landing_code()
    landed = layout.work / "landed"
    landed.mkdir(exist_ok=True)
    codebooks = [Path(path) for path in inputs if _is_codebook(path)]
    sources, files_read, in_use = [], [], set()
    for path in tqdm([Path(p) for p in inputs], "Reading", unit="file", disable=None, leave=False):
        beside = [codebook for codebook in codebooks if codebook.parent == path.parent]
        hashes = [(file.name, inputs[str(file)]) for file in (path, *beside)]
        # A new codebook matters only to the files whose readers asked for codebooks.
        context = [code, hmd_download.folder_of(str(path))]
        alone, accompanied = (landed / fingerprint([context, h])[:24] for h in (hashes[0], hashes))
        if not (alone.exists() or accompanied.exists()):
            draft = layout.scratch / "landing"
            used_codebooks = _land_file(path, inputs[str(path)], beside, draft)
            draft.rename(accompanied if used_codebooks else alone)
            files_read.append(str(path))
        folder = alone if alone.exists() else accompanied
        in_use.add(folder)
        for record in read_json(folder / "sources.json"):
            place = {"file": str(path) + record["file"], "folder": folder.name}
            sources.append(Source(**record | place))
    for folder in set(landed.iterdir()) - in_use:
        folder.rename(layout.scratch / folder.name)
        shutil.rmtree(layout.scratch / folder.name, ignore_errors=True)
    return Landing(_set_copies_aside(sources), files_read)


def missing_variables(sources: Iterable[Source]) -> list[str]:
    """Warnings about survey files that lack columns, since those can change who is in a sample."""
    warnings = [
        f"Warning: {source.file}: {check['detail']}"
        for source in sources
        for check in source.checks
        if check["check_name"].endswith(".variables_missing")
    ]
    if len(warnings) > _MOST_WARNINGS:
        more = len(warnings) - _MOST_WARNINGS
        warnings[_MOST_WARNINGS:] = [f"Warning: {more} more files lack columns."]
    return warnings


def _is_codebook(name: str) -> bool:
    return name.lower().endswith((".xml", ".xml.gz", ".sas", ".do"))


def _land_file(path: Path, sha256: str, codebooks: list[Path], folder: Path) -> bool:
    """Fill a new folder with the file's rows and records. Returns whether codebooks were used."""
    folder.mkdir()
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        extracts = unpack(path, Path(scratch))

        @cache
        def companions() -> list[Extract]:
            beside = [e for codebook in codebooks for e in unpack(codebook, Path(scratch))]
            return [e for e in extracts if _is_codebook(e.name)] + beside

        sources = []
        for extract in extracts:
            source_id = (sha256 if extract.path == path else hash_file(extract.path))[:16]
            accompanied = replace(extract, companions=companions)
            sources.append(_land_extract(accompanied, source_id, sha256, folder))
    with ThreadPoolExecutor(1) as background:
        # This takes the core that the checks leave idle while they load.
        secured = background.submit(_secure, path, sha256, folder)
        try:
            sources = [_checked(source, folder) for source in sources]
        finally:
            secured.result()
    records = [asdict(replace(s, file=s.file.removeprefix(str(path)))) for s in sources]
    write_json(folder / "sources.json", records)
    return companions.cache_info().currsize > 0


def _secure(path: Path, sha256: str, folder: Path) -> None:
    """Make sure that the rows are the hashed file's, and are on disk."""
    if hash_file(path) != sha256:
        raise InputError(f"{path}: it changed while it was read. Build again once it is written.")
    for parquet in folder.iterdir():
        flush_to_disk(parquet)


def _land_extract(extract: Extract, source_id: str, sha256: str, folder: Path) -> Source:
    file_format = identify(extract)
    reading = file_format.read(extract)
    row_counts = {}
    for name, rows in reading.tables.items():
        parquet = folder / _parquet_name(source_id, name)
        parts = [rows] if isinstance(rows, pa.Table) else rows
        row_counts[name] = _write_parquet(extract, raw_tables()[name], parts, parquet)
    checks = []
    for count in reading.counts:
        status = "flagged" if count.affected_count else "passed"
        checks.append(CheckResult(count.check_name, status, count.affected_count, count.detail))
    return Source(
        source_id=source_id,
        file=extract.label,
        sha256=sha256,
        format=file_format.name,
        producer=file_format.producer,
        terms=file_format.terms,
        vintage=reading.vintage,
        unused_because=reading.unused_because,
        covers=sorted(reading.covers),
        row_counts=row_counts,
        checks=[asdict(check) for check in checks],
    )


def _checked(source: Source, folder: Path) -> Source:
    results = [
        asdict(check)
        for name in source.row_counts
        for check in check_extract(
            name, folder / _parquet_name(source.source_id, name), source.file
        )
    ]
    return replace(source, checks=results + source.checks)


def _parquet_name(source_id: str, table: str) -> str:
    return f"{source_id}.{table}.parquet"


def arrow_schema(table: RawTable) -> pa.Schema:
    return pa.schema({column.name: ARROW_TYPES[column.data_type] for column in table.columns})


def _write_parquet(extract: Extract, table: RawTable, parts: Iterable[pa.Table], path: Path) -> int:
    schema, row_count = arrow_schema(table), 0
    # Writing is the slowest step of a long extract, and dictionaries are slower than packing.
    packed = {field.name: "DELTA_BINARY_PACKED" for field in schema if field.type == pa.int32()}
    with (
        pq.ParquetWriter(
            path, schema, use_dictionary=False, column_encoding=packed, write_statistics=False
        ) as writer,
        ThreadPoolExecutor(1) as background,
    ):
        # Each part is written while the next is parsed.
        writing = background.submit(lambda: None)
        for part in parts:
            if undeclared := set(part.column_names) - set(schema.names):
                raise ValueError(f"raw.{table.name} does not declare {sorted(undeclared)}")
            nulls = {kind: pa.nulls(len(part), kind) for kind in set(schema.types)}
            columns = [
                _conform(extract, part, field)
                if field.name in part.schema.names
                else nulls[field.type]
                for field in schema
            ]
            writing.result()
            writing = background.submit(writer.write_table, pa.table(columns, schema=schema))
            row_count += len(part)
        writing.result()
    return row_count


def _conform(extract: Extract, part: pa.Table, field: pa.Field) -> pa.Array:
    try:
        return part[field.name].cast(field.type)
    except pa.ArrowInvalid as error:
        cause = f"{field.name} holds a value that it cannot have ({error})"
        raise extract.error(cause, "Correct the file, or download it again") from error


def _set_copies_aside(sources: list[Source]) -> list[Source]:
    first_with: dict[str, Source] = {}
    distinct = []
    for source in sources:
        original = first_with.setdefault(source.source_id, source)
        if original is not source and source.row_counts and original.row_counts:
            reason = f"It is a copy of {original.file}."
            source = replace(source, unused_because=reason, row_counts={}, checks=[])
        elif source.row_counts:
            first_with[source.source_id] = source
        distinct.append(source)
    return distinct
