"""The outline's queries, answered from one release."""

from __future__ import annotations

import re
from typing import Any

import duckdb
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.errors import InputError
from cohortspan.report.outline import Query
from cohortspan.warehouse.release import Release

# Releases from before the core lack these, and their report shows what it can.
_CORE_MARTS = frozenset(
    {
        "cohort_life_tables",
        "healthy_life_expectancy",
        "life_tables",
        "official_forecasts",
        "population_names",
        "risk_backtests",
        "risk_factors",
        "scenario_effects",
    }
)


class Answers:
    def __init__(self, release: Release, connection: duckdb.DuckDBPyConnection) -> None:
        self.release, self._connection = release, connection
        self.is_earlier = "healthy_life_expectancy" not in release.marts
        # An earlier release lacks the settings that were added since.
        self.settings = Settings().model_dump() | release.record["settings"]
        self._tables: dict[str, pa.Table] = {}
        years = pa.array(self.settings["shock_years"], pa.int64())
        self.stand_in("shock_years", pa.table({"year": years}))

    def stand_in(self, name: str, rows: Any) -> None:
        """Answer from a frame wherever a query names this table without `marts.`."""
        self._connection.register(name, rows)

    def sql(self, query: Query) -> str:
        """The form of a query that this release can answer, or an empty text."""
        sql = query.earlier_sql if self.is_earlier and query.earlier_sql is not None else query.sql
        read = set(re.findall(r"\b(?:from|join)\s+(?:marts\.)?(\w+)", sql))
        return "" if (read & _CORE_MARTS) - set(self.release.marts) else sql

    def table(self, query: Query) -> pa.Table:
        if not (sql := self.sql(query)):
            return pa.table({})
        try:
            if sql not in self._tables:
                self._tables[sql] = pa.table(self._connection.sql(sql))
            return self._tables[sql]
        except duckdb.Error as error:
            raise InputError(
                f"Release {self.release.number} lacks something that the report reads. "
                f"Run `cohortspan build` to make a release with this version.\n{error}"
            ) from error

    def rows(self, query: Query) -> list[dict[str, Any]]:
        return self.table(query).to_pylist()
