"""Hashes of inputs and code, which decide what a refresh has to do again."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from cohortspan.config.project import PACKAGE_DIR, PROJECT_DIR, PROJECT_PARTS, source_files
from cohortspan.errors import InputError
from cohortspan.readers.folders import data_files
from cohortspan.readers.limits import require_size
from cohortspan.warehouse.durable import read_json, write_json
from cohortspan.warehouse.layout import Layout

_NUMERICAL_LIBRARIES = ("duckdb", "numpy", "pandas", "scipy", "statsmodels")


def fingerprint(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def hash_file(path: Path) -> str:
    # hashlib.file_digest's small blocks would leave a background thread waiting for the GIL.
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 24):
            digest.update(block)
    return digest.hexdigest()


def hash_inputs(folders: Sequence[Path], layout: Layout) -> dict[str, str]:
    """Each data file's hash by path. A file whose size, times and inode stand is not read again."""
    cache_file = layout.work / "input_hashes.json"
    cache = read_json(cache_file) or {}
    found = {}
    try:
        for folder in folders:
            for path in data_files(folder, skip={layout.root}):
                status = path.stat()
                require_size(path, status.st_size)
                stamp = [status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino]
                known = cache.get(str(path))
                found[str(path)] = (
                    known if known and known[0] == stamp else [stamp, hash_file(path)]
                )
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}. Mend or remove it.") from error
    if found != cache:
        write_json(cache_file, found)
    return {path: found[path][1] for path in sorted(found)}


def hash_code() -> str:
    """Covers all that can change a result. dbt alone would miss a change in imported Python."""
    # An installed package holds the dbt project, and must hash as its checkout does.
    package = [path for path in sorted(PACKAGE_DIR.iterdir()) if path != PROJECT_DIR]
    files = _hash_tree([*package, *(PROJECT_DIR / part for part in PROJECT_PARTS)])
    return fingerprint([files, [version(library) for library in _NUMERICAL_LIBRARIES]])


def hash_landing_code() -> str:
    """Covers all that can change how a file is read and checked."""
    modules = ["readers", "config/populations.py"]
    modules += ["warehouse/landing.py", "warehouse/checks.py", "warehouse/parquet.py"]
    declarations = [PROJECT_DIR / "expectations", PROJECT_DIR / "seeds/codes", *source_files()]
    return fingerprint(_hash_tree([*(PACKAGE_DIR / part for part in modules), *declarations]))


def _hash_tree(roots: Iterable[Path]) -> list[tuple[str, str]]:
    return [
        (path.relative_to(root.parent).as_posix(), hash_file(path))
        for root in roots
        for path in (sorted(root.rglob("*")) if root.is_dir() else [root])
        if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith(".")
    ]
