"""Bring the working database's raw schema up to date, and track what dbt has yet to rebuild."""

from __future__ import annotations

import shutil
from collections.abc import Sequence
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from cohortspan.durable import read_json, write_json
from cohortspan.project import PROJECT_DIR, RawTable, raw_tables
from cohortspan.settings import Settings
from cohortspan.warehouse.fingerprints import fingerprint
from cohortspan.warehouse.landing import Source, arrow_schema
from cohortspan.warehouse.layout import Layout
from cohortspan.warehouse.release import DUCKDB_CONFIG

_BATCH_ROWS = 500_000


class WorkingDatabase:
    """Its `built.json` lists a raw table only while all that depends on it is up to date."""

    def __init__(self, layout: Layout, code: str) -> None:
        self.layout = layout
        # dbt's saved parse holds the project's path.
        self.code = fingerprint([code, str(PROJECT_DIR)])
        self._state_file = layout.work / "built.json"
        self._loaded: dict[str, str] = {}
        state = read_json(self._state_file) or {}
        if state.get("code", self.code) != self.code:
            shutil.rmtree(layout.dbt_target, ignore_errors=True)
        has_manifest = read_json(layout.dbt_target / "manifest.json") is not None
        reusable = state.get("code") == self.code and has_manifest and self._opens()
        self._built: dict[str, str] = state["tables"] if reusable else {}
        self.test_results: dict[str, int] = state["tests"] if reusable else {}

    def _opens(self) -> bool:
        try:
            with duckdb.connect(self.layout.working_database, config=DUCKDB_CONFIG) as connection:
                return bool(connection.sql("from raw.build_settings").fetchall())
        except duckdb.Error:
            return False

    def load(self, sources: Sequence[Source], settings: Settings) -> list[str] | None:
        """Replace the raw tables that changed. Returns their dbt selectors, or None for all."""
        rows = _build_rows(sources, settings)
        feeding = {
            name: sorted((s for s in sources if name in s.row_counts), key=lambda s: s.source_id)
            for name in raw_tables()
        }
        self._loaded = {
            name: fingerprint([rows.get(name), [(s.source_id, s.folder) for s in feeding[name]]])
            for name in raw_tables()
        }
        changed = [
            t for t in raw_tables().values() if self._built.get(t.name) != self._loaded[t.name]
        ]
        from_nothing = not self._built
        for table in changed:
            self._built.pop(table.name, None)
        self._save()
        if from_nothing:
            for suffix in (".duckdb", ".duckdb.wal"):
                self.layout.working_database.with_suffix(suffix).unlink(missing_ok=True)
        with duckdb.connect(self.layout.working_database, config=DUCKDB_CONFIG) as connection:
            connection.execute("begin; create schema if not exists raw")
            for table in changed:
                self._replace(connection, table, rows.get(table.name, []), feeding[table.name])
            connection.commit()
        return None if from_nothing else [f"source:{t.source}.{t.name}+" for t in changed]

    def mark_built(self, test_results: dict[str, int]) -> None:
        self._built = self._loaded
        self.test_results |= test_results
        self._save()

    def _save(self) -> None:
        state = {"code": self.code, "tables": self._built, "tests": self.test_results}
        write_json(self._state_file, state)

    def _replace(
        self,
        connection: duckdb.DuckDBPyConnection,
        table: RawTable,
        rows: list[dict[str, Any]],
        sources: list[Source],
    ) -> None:
        schema = arrow_schema(table)
        if table.source != "build":
            schema = schema.append(pa.field("source_id", pa.string()))
        connection.register("first_rows", pa.Table.from_pylist(rows, schema))
        connection.execute(f"create or replace table raw.{table.name} as from first_rows")
        for source in sources:
            # read_parquet would take * and [ in the warehouse's path for a pattern.
            with pq.ParquetFile(source.parquet(self.layout, table.name)) as file:
                for batch in file.iter_batches(_BATCH_ROWS):
                    connection.register("batch", pa.Table.from_batches([batch]))
                    insert = f"insert into raw.{table.name} select *, ? from batch"
                    connection.execute(insert, [source.source_id])


def _build_rows(sources: Sequence[Source], settings: Settings) -> dict[str, list[dict[str, Any]]]:
    """The tables of the `build` source, which describe the build itself."""
    described = ("source_id", "file", "sha256", "format", "producer", "terms", "vintage")
    return {
        "build_settings": [{"document": settings.model_dump_json()}],
        "build_sources": [
            {name: getattr(source, name) for name in (*described, "unused_because")}
            | {"row_count": sum(source.row_counts.values())}
            for source in sources
        ],
        "build_checks": [
            {"file": source.file, **check} for source in sources for check in source.checks
        ],
    }
