"""Reading a published release. This is the Python API, and all that the commands read through."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from cohortspan.errors import CohortspanError, InputError
from cohortspan.warehouse.layout import DATABASE_NAME, Layout

if TYPE_CHECKING:
    import duckdb
    import pandas as pd

    from cohortspan.api.mortality_forecast import MortalityForecast

DUCKDB_CONFIG: dict[str, Any] = {"autoinstall_known_extensions": False}


class Column(NamedTuple):
    name: str
    data_type: str
    description: str


class Mart(NamedTuple):
    name: str
    description: str
    key: list[str]
    columns: list[Column]


class Release:
    """One release of a warehouse. It never changes, so all its answers agree with each other."""

    def __init__(self, layout: Layout, number: int | None = None) -> None:
        self.number = layout.current_number() if number is None else number
        self.record = layout.record(self.number)
        self.path = layout.release(self.number) / DATABASE_NAME

    def __repr__(self) -> str:
        return f"<Release {self.number} at {self.path}>"

    @property
    def marts(self) -> list[str]:
        """The names of its tables."""
        return list(self.record["keys"])

    def mart(self, name: str) -> pd.DataFrame:
        """One whole table."""
        return self.query(f"from marts.{quoted_name(self.describe(name).name)}")

    def query(self, sql: str, parameters: Sequence[Any] = ()) -> pd.DataFrame:
        """The result of a query, whose `?` marks stand for the parameters."""
        with self.executing(sql, parameters) as result:
            return result.df()

    def rows(self, sql: str, parameters: Sequence[Any] = ()) -> list[dict[str, Any]]:
        """The same as plain dictionaries."""
        with self.executing(sql, parameters) as result:
            names = [column[0] for column in result.description]
            return [dict(zip(names, row, strict=True)) for row in result.fetchall()]

    def forecast(self, population: str = "USA") -> MortalityForecast:
        """This release's own mortality forecast, with its simulated paths."""
        from cohortspan.warehouse.refit import release_forecast

        return release_forecast(self, population)

    def scenario(
        self,
        definition: Mapping[str, Any],
        population: str | None = None,
        years: Iterable[int] | None = None,
    ) -> pd.DataFrame:
        """The rows of `scenario_effects` that a build with this definition would publish.

        It holds one scenario's keys, or several scenarios by name under `scenarios`.
        """
        from cohortspan.warehouse.what_if import scenario_effects

        return scenario_effects(self, definition, population, years)

    def describe(self, name: str) -> Mart:
        """A table's description, key and columns."""
        if name not in self.marts:
            raise InputError(f"There is no mart {name!r}. There are {', '.join(self.marts)}.")
        with self.connect() as connection:
            [(description,)] = connection.execute(
                "select comment from duckdb_tables() where table_name = ?", [name]
            ).fetchall()
            columns = connection.execute(
                "select column_name, data_type, coalesce(comment, '') from duckdb_columns() "
                "where schema_name = 'marts' and table_name = ? order by column_index",
                [name],
            ).fetchall()
        return Mart(
            name, description or "", self.record["keys"][name], [Column(*c) for c in columns]
        )

    def connect(self) -> duckdb.DuckDBPyConnection:
        """A read-only DuckDB connection, on which `marts.` may be left off."""
        import duckdb

        # With more threads, a fault late in a query is sometimes reported only as "Interrupted".
        config = DUCKDB_CONFIG | {"threads": 1}
        try:
            connection = duckdb.connect(self.path, read_only=True, config=config)
        except duckdb.Error as error:
            raise CohortspanError(
                f"Release {self.number} does not open. {error}\nClose the program that holds it, "
                f"restore it, or remove {self.path.parent}."
            ) from error
        return connection.execute("set search_path = 'marts'")

    @contextmanager
    def executing(
        self, sql: str, parameters: Sequence[Any] = ()
    ) -> Iterator[duckdb.DuckDBPyConnection]:
        """A query's result, to fetch from. A fault may show only then, and is an InputError."""
        import duckdb

        with self.connect() as connection:
            try:
                if connection.execute(sql, list(parameters) or None) is None:
                    raise InputError("The query is empty.")
                yield connection
            except duckdb.Error as error:
                raise InputError(f"The query failed. {error}") from error


def open_warehouse(
    folder: str | os.PathLike[str] = "warehouse", release: int | None = None
) -> Release:
    """A warehouse's current release, or the one with the given number."""
    return Release(Layout(Path(folder).expanduser().resolve()), release)


def quoted_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def rows_if_any(release: Release, mart: str) -> list[dict[str, Any]]:
    """A small mart's rows, or none if the release is from before that mart."""
    return release.rows(f"from marts.{quoted_name(mart)}") if mart in release.marts else []
