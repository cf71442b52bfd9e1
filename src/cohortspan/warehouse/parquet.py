"""DuckDB's own Parquet reader, which is faster than a scan through Arrow."""

from __future__ import annotations

from pathlib import Path

import duckdb


def scan_sql(parquet: Path) -> str | None:
    """What to select from, or None where DuckDB would take the path for a pattern."""
    path = parquet.absolute().as_posix()
    if any(character in path for character in "*?[\\"):
        return None
    return f"read_parquet({duckdb.ConstantExpression(path)}, hive_partitioning = false)"
