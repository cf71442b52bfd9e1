"""The folders and files of a warehouse."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cohortspan.errors import InputError
from cohortspan.warehouse.durable import read_json

FORMAT_VERSION = 1
DATABASE_NAME = "cohortspan.duckdb"
PROJECTIONS_VARIABLE = "COHORTSPAN_PROJECTIONS"
"""Only `cohortspan build` sets it, to tell dbt's models the folder `Layout.projections`."""


@dataclass(frozen=True)
class Layout:
    root: Path

    @property
    def current_file(self) -> Path:
        return self.root / DATABASE_NAME

    @property
    def current_parquet(self) -> Path:
        return self.root / "parquet"

    @property
    def pointer(self) -> Path:
        """Says which release is current."""
        return self.root / "current.json"

    @property
    def run_log(self) -> Path:
        return self.root / "runs.jsonl"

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
    def projections(self) -> Path:
        """The files that the working database's views of the projections read."""
        return self.work / "projections"

    @property
    def dbt_target(self) -> Path:
        return self.work / "target"

    @property
    def dbt_log(self) -> Path:
        return self.work / "logs" / "dbt.log"

    @property
    def scratch(self) -> Path:
        """Emptied by every writer, so it has a name that no folder of the user's would have."""
        return self.work / "cohortspan-scratch"

    def release(self, number: int) -> Path:
        return self.releases / f"{number:04d}"

    def release_numbers(self) -> list[int]:
        return sorted(int(p.name) for p in self.releases.glob("*") if p.name.isdecimal())

    def newest_number(self) -> int:
        """0 before the first release. After a rollback it is not the current one."""
        return max(self.release_numbers(), default=0)

    def newest_record(self) -> dict[str, Any]:
        """What the next build starts from: nothing, before the first release."""
        number = self.newest_number()
        return self.record(number) if number else {}

    def current_number(self) -> int:
        number = (read_json(self.pointer) or {}).get("release")
        if number is None:
            raise InputError(f"{self.root}: no release yet. Run `cohortspan build` first.")
        return number

    def record(self, number: int) -> dict[str, Any]:
        """What a release was built from."""
        if not self.release(number).is_dir():
            kept = ", ".join(map(str, self.release_numbers())) or "none"
            raise InputError(f"{self.root}: there is no release {number}. It has {kept}.")
        path = self.release(number) / "release.json"
        record = read_json(path)
        if record is None:
            raise InputError(f"{path}: missing or damaged. Restore it, or remove its folder.")
        if record["format_version"] > FORMAT_VERSION:
            raise InputError(f"{path}: written by a newer cohortspan. Upgrade to open it.")
        return record
