"""Bring the working database's raw schema up to date, and track what dbt has yet to rebuild."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from cohortspan.config.project import PROJECT_DIR, RawTable, raw_tables
from cohortspan.config.settings import Settings
from cohortspan.warehouse import declared_marts, projections
from cohortspan.warehouse.durable import read_json, write_json
from cohortspan.warehouse.fingerprints import fingerprint
from cohortspan.warehouse.landing import Source, arrow_schema
from cohortspan.warehouse.layout import Layout
from cohortspan.warehouse.parquet import scan_sql
from cohortspan.warehouse.release import DUCKDB_CONFIG, quoted_name

_BATCH_ROWS = 500_000
# Copying a table this long into DuckDB takes longer than reading its extract did.
_VIEW_FROM_ROWS = 1_000_000


class WorkingDatabase:
    """Its `built.json` lists a raw table only while all that depends on it is up to date."""

    def __init__(self, layout: Layout, code: str) -> None:
        self.layout = layout
        self.code = fingerprint([code, str(PROJECT_DIR)])
        self._state_file = layout.work / "built.json"
        self._loaded: dict[str, str] = {}
        state = read_json(self._state_file) or {}
        has_marts = read_json(layout.dbt_target / declared_marts.FILE_NAME) is not None
        reusable = state.get("code") == self.code and has_marts and self._opens()
        self._built: dict[str, str] = state["tables"] if reusable else {}
        self.test_results: dict[str, int] = state["tests"] if reusable else {}

    def _opens(self) -> bool:
        try:
            with duckdb.connect(self.layout.working_database, config=DUCKDB_CONFIG) as connection:
                projections.read_from(self.layout.projections, connection)
                projections.open_all(connection)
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
        # Models that a build left out were not kept up to date, and must not be published.
        self._loaded["paper_analyses"] = str(settings.paper_analyses)
        if self._built.get("paper_analyses") != self._loaded["paper_analyses"]:
            self._built, self.test_results = {}, {}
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
            for file in self.layout.projections.glob("*__*.parquet"):
                file.unlink()
        with duckdb.connect(self.layout.working_database, config=DUCKDB_CONFIG) as connection:
            connection.execute("begin; create schema if not exists raw")
            projections.read_from(self.layout.projections, connection)
            views = projections.views_in(connection, "raw")
            for name, table in raw_tables().items():
                is_long = sum(s.row_counts[name] for s in feeding[name]) >= _VIEW_FROM_ROWS
                # A view holds its files' paths, so it is remade in case the warehouse has moved.
                if table in changed or is_long:
                    kind = "view" if name in views else "table"
                    connection.execute(f"drop {kind} if exists raw.{name}")
                    if not (is_long and self._view(connection, name, feeding[name])):
                        self._copy(connection, table, rows.get(name, []), feeding[name])
            connection.commit()
        return None if from_nothing else [f"source:{t.source}.{t.name}+" for t in changed]

    def mark_built(self, test_results: dict[str, int]) -> None:
        self._built = self._loaded
        self.test_results |= test_results
        self._save()

    def _save(self) -> None:
        state = {"code": self.code, "tables": self._built, "tests": self.test_results}
        write_json(self._state_file, state)

    def _view(
        self, connection: duckdb.DuckDBPyConnection, name: str, sources: list[Source]
    ) -> bool:
        """Read the landed files in place, if DuckDB can."""
        scans = {s.source_id: scan_sql(s.parquet(self.layout, name)) for s in sources}
        if not all(scans.values()):
            return False
        parts = (
            f"select *, {duckdb.ConstantExpression(source_id)} as source_id from {scan}"
            for source_id, scan in scans.items()
        )
        connection.execute(f"create view raw.{name} as {' union all '.join(parts)}")
        return True

    def _copy(
        self,
        connection: duckdb.DuckDBPyConnection,
        table: RawTable,
        rows: list[dict[str, Any]],
        sources: list[Source],
    ) -> None:
        columns = [f"{quoted_name(column.name)} {column.data_type}" for column in table.columns]
        columns += [] if table.source == "build" else ["source_id varchar"]
        connection.execute(f"create table raw.{table.name} ({', '.join(columns)})")
        if rows:
            connection.register("own_rows", pa.Table.from_pylist(rows, arrow_schema(table)))
            connection.execute(f"insert into raw.{table.name} from own_rows")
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
