"""Warehouses as released versions stored them. Each database is kept as the SQL that makes it."""

import shutil
from pathlib import Path

import duckdb

STORED = Path(__file__).parents[1] / "stored"


def restore(root, format_version=1):
    shutil.copytree(STORED / f"format_{format_version}", root)
    schema = (root / "schema.sql").read_text()
    for release in sorted(root.glob("releases/*")):
        (release / "parquet").mkdir()
        config = {"storage_compatibility_version": "v1.0.0"}
        with duckdb.connect(release / "cohortspan.duckdb", config=config) as database:
            database.execute(schema + (release / "rows.sql").read_text())
            for (name,) in database.sql("select table_name from duckdb_tables()").fetchall():
                database.table(f"marts.{name}").to_parquet(f"{release}/parquet/{name}.parquet")
    shutil.copy(release / "cohortspan.duckdb", root)
    (root / "parquet").symlink_to(release.relative_to(root) / "parquet")
    return root
