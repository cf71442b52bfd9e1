"""The folders and files of a warehouse."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cohortspan.errors import InputError

FORMAT_VERSION = 1
DATABASE_NAME = "cohortspan.duckdb"


@dataclass(frozen=True)
class Layout:
    root: Path

    @property
    def current_file(self) -> Path:
        return self.root / DATABASE_NAME

    @property
    def pointer(self) -> Path:
        """Says which release the current file is a copy of."""
        return self.root / "current.json"

    @property
    def lock(self) -> Path:
        return self.root / "build.lock"

    @property
    def releases(self) -> Path:
        return self.root / "releases"

    @property
    def work(self) -> Path:
        """Everything here can be made again from the inputs. It holds person-level rows."""
        return self.root / "work"

    @property
    def working_database(self) -> Path:
        return self.work / "working.duckdb"

    @property
    def scratch(self) -> Path:
        return self.work / "scratch"

    def release(self, number: int) -> Path:
        return self.releases / f"{number:04d}"

    def release_numbers(self) -> list[int]:
        return sorted(int(p.name) for p in self.releases.glob("*") if p.name.isdecimal())

    def record(self, number: int) -> dict[str, Any]:
        """What a release was built from."""
        path = self.release(number) / "release.json"
        record = read_json(path)
        if record is None:
            raise InputError(f"{path}: missing or damaged. Restore it, or remove that release.")
        if record["format_version"] > FORMAT_VERSION:
            raise InputError(f"{path}: written by a newer cohortspan. Upgrade to open it.")
        return record

    def current_number(self) -> int | None:
        return (read_json(self.pointer) or {}).get("release")

    def current_release_file(self) -> Path:
        """The current release's own file, which no other tool holds open for writing."""
        number = self.current_number()
        if number is None:
            raise InputError(f"{self.root}: no release yet. Run `cohortspan build` first.")
        self.record(number)
        return self.release(number) / DATABASE_NAME


def read_json(path: Path) -> Any:
    """A JSON file's contents, or None where it is absent or damaged."""
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return None


def write_json(path: Path, value: Any) -> None:
    """Replace a JSON file in one step."""
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(json.dumps(value, indent=1) + "\n", encoding="utf-8")
    replace_durably(partial, path)


def replace_durably(finished: Path, target: Path) -> None:
    """Rename a file once its bytes are on disk, so that a power cut cannot publish half of it."""
    flush_to_disk(finished)
    finished.replace(target)


def flush_to_disk(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())
