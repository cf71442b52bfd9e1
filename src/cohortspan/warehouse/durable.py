"""Writing files one writer at a time, so that a kill leaves the old file or the new, never half."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cohortspan.errors import CohortspanError


@contextmanager
def holding(lock: Path, wait_seconds: float = 0) -> Iterator[None]:
    """The operating system's lock on a file. It dies with its process, so none goes stale."""
    from filelock import FileLock, Timeout

    try:
        held = FileLock(lock).acquire(timeout=wait_seconds)
    except Timeout as error:
        raise CohortspanError(
            f"{lock.parent}: another cohortspan command is changing this folder. "
            "Run this one again when it has finished."
        ) from error
    with held:
        yield


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """A hidden path to write to, which takes the target's place if the block succeeds."""
    partial = target.with_name(f".{target.name}.partial")
    try:
        yield partial
        flush_to_disk(partial)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def flush_to_disk(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def write_json(path: Path, value: Any) -> None:
    with replacing(path) as partial:
        partial.write_text(json.dumps(value, indent=1) + "\n", encoding="utf-8")


def read_json(path: Path) -> Any:
    """A JSON file's contents, or None where it is absent or damaged."""
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return None
