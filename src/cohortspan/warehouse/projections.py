"""Where the tables of a model that is materialized as `several_tables` are kept.

DuckDB takes eight times as long to store a table as Arrow does to write it as Parquet. So in a
warehouse they are files, read through views. Plain dbt has no folder for them, and gets tables.
"""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from cohortspan.warehouse.durable import replacing
from cohortspan.warehouse.layout import PROJECTIONS_VARIABLE
from cohortspan.warehouse.release import quoted_name


def store(
    tables: Mapping[str, pa.Table], connection: duckdb.DuckDBPyConnection, schema: str, model: str
) -> None:
    """Each table becomes `<model>__<table>`, and the model itself lists them."""
    folder = os.environ.get(PROJECTIONS_VARIABLE, "")
    # In a pattern, DuckDB would take a backslash for the end of a folder's name.
    is_filed = folder and "\\" not in Path(folder).as_posix()
    views = views_in(connection, schema)
    connection.begin()
    for name, rows in tables.items():
        stored = f"{model}__{name}"
        relation = f"{quoted_name(schema)}.{quoted_name(stored)}"
        connection.execute(f"drop {'view' if stored in views else 'table'} if exists {relation}")
        if is_filed:
            _write(rows, Path(folder, f"{stored}.parquet"))
            connection.execute(f"create view {relation} as from projection_file('{stored}')")
        else:
            connection.from_arrow(rows).create(relation)
    connection.execute(
        f"create or replace table {quoted_name(schema)}.{quoted_name(model)} as "
        "select unnest(?) as table_name, unnest(?) as row_count",
        [list(tables), list(map(len, tables.values()))],
    )
    connection.commit()


def read_from(folder: Path, connection: duckdb.DuckDBPyConnection) -> None:
    """Tell the views where their files are now, since the warehouse may have moved."""
    # DuckDB takes these characters for a pattern unless each is in brackets.
    path = "".join(f"[{c}]" if c in "*?[" else c for c in folder.absolute().as_posix())
    connection.execute(
        "create or replace macro projection_file(name) as table "
        f"from read_parquet({duckdb.ConstantExpression(path)} || '/' || name || '.parquet', "
        "hive_partitioning = false)"
    )


def open_all(connection: duckdb.DuckDBPyConnection) -> None:
    """Raises DuckDB's error if a file is missing or cut short."""
    for view in views_in(connection, "estimates"):
        connection.execute(f"from estimates.{quoted_name(view)} limit 0")


def views_in(connection: duckdb.DuckDBPyConnection, schema: str) -> set[str]:
    listed = "select view_name from duckdb_views() where schema_name = ?"
    return {name for (name,) in connection.execute(listed, [schema]).fetchall()}


def _write(rows: pa.Table, file: Path) -> None:
    file.parent.mkdir(exist_ok=True)
    labels = [field.name for field in rows.schema if field.type != pa.float64()]
    with replacing(file) as draft:
        pq.write_table(
            rows, draft, compression="none", use_dictionary=labels, write_statistics=False
        )
