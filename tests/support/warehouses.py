"""Running the command, and reading what it built."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import duckdb
import pyarrow.parquet as pq
from filelock import FileLock

from cohortspan.config.project import PROJECT_DIR
from cohortspan.runtime.cache import SHARED_VARIABLE
from cohortspan.warehouse.build import land_only
from cohortspan.warehouse.layout import Layout
from cohortspan.warehouse.request import Request


def cohortspan(*arguments, cwd=None):
    command = [sys.executable, "-m", "cohortspan", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)


@dataclass
class Warehouse:
    root: Path
    output: str = ""
    saved_parse: ClassVar[Path]
    """Where the first build of a run leaves dbt's parse of the project, for the others."""

    @property
    def layout(self):
        return Layout(self.root)

    def _share_parse(self):
        own, saved = self.layout.dbt_target, self.saved_parse
        with FileLock(saved.with_suffix(".lock")):
            if saved.exists() and not own.exists():
                shutil.copytree(saved, own)
            elif self.output and not saved.exists():
                saved.mkdir()
                for name in ("code.json", "partial_parse.msgpack"):
                    shutil.copy(own / name, saved)

    def build(self, *arguments):
        self._share_parse()
        done = cohortspan("build", "--warehouse", self.root, *arguments, cwd=self.root.parent)
        assert done.returncode == 0, done.stderr
        self.output = done.stdout
        self._share_parse()
        return self

    def land(self, *folders, settings=()):
        """Read and check files into the raw schema. Bad input raises InputError."""
        return land_only(self.layout, Request(folders, settings))

    def dbt(self, *selectors):
        """Build only some models on what was landed, which is far quicker than a whole build."""
        self._share_parse()
        (fits := (work := self.layout.work) / "fits").mkdir(exist_ok=True)
        done = subprocess.run(
            [
                *(sys.executable, "-m", "dbt.cli.main", "build", "--select", *selectors),
                *("--project-dir", PROJECT_DIR, "--profiles-dir", PROJECT_DIR),
                *("--target-path", work / "target", "--log-path", work / "logs"),
                *("--indirect-selection", "cautious", "--log-level-file", "none"),
                *("--no-write-json", "--quiet"),
            ],
            cwd=work,
            env=os.environ
            | {
                "COHORTSPAN_WORKING_DATABASE": self.layout.working_database.name,
                SHARED_VARIABLE: str(fits),
            },
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode == 0, done.stdout[-4000:]
        return self

    def sql(self, query):
        """Query the current release."""
        return _query(self.layout.current_file, query)

    def working_sql(self, query):
        return _query(self.layout.working_database, query)


def _query(path, query):
    with duckdb.connect(path, read_only=True) as connection:
        return connection.sql(query).df()


def read_marts(root):
    """Every mart as BI tools see it, after a check that the Parquet copies say the same."""
    with duckdb.connect(root / "cohortspan.duckdb", read_only=True) as connection:
        names = [
            name for (name,) in connection.sql("select table_name from duckdb_tables()").fetchall()
        ]
        marts = {name: connection.table(f"marts.{name}").to_arrow_table() for name in names}
    copies = {path.stem: pq.ParquetFile(path).read() for path in (root / "parquet").iterdir()}
    assert copies == marts
    return marts
