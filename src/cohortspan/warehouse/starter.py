"""The starter tables: `seeds/starter/starter_<name>.csv` is a copy of the model `fitted_<name>`."""

from __future__ import annotations

from pathlib import Path

import duckdb
import pandas as pd

from cohortspan.config.project import PROJECT_DIR
from cohortspan.warehouse.layout import Layout


def starter_seeds() -> list[Path]:
    return sorted((PROJECT_DIR / "seeds/starter").glob("starter_*.csv"))


def fitted_table(layout: Layout, seed: Path) -> pd.DataFrame:
    """What a warehouse's own extracts give for a starter seed."""
    name = seed.stem.replace("starter_", "fitted_", 1)
    with duckdb.connect(layout.working_database, read_only=True) as connection:
        schema = connection.execute(
            "select table_schema from information_schema.tables where table_name = ?", [name]
        ).fetchall()[0][0]
        return connection.sql(f"from {schema}.{name} order by all").df()


def rewrite_seed(layout: Layout, seed: Path) -> None:
    fitted_table(layout, seed).to_csv(seed, index=False, float_format="%.8g", lineterminator="\n")
