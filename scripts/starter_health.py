"""Rewrite the starter's health tables.

python scripts/starter_health.py WAREHOUSE TABLES

WAREHOUSE was built on NHANES, the NHIS person file of 2017 and ACS table B18101. TABLES holds our
estimates of self-rated health from all of NHIS and BRFSS, and of the institutional population.
"""

import sys
from pathlib import Path

import duckdb
import pandas as pd

from cohortspan.config.project import PROJECT_DIR
from cohortspan.warehouse.layout import Layout

SEEDS = PROJECT_DIR / "seeds/published"


def fitted_rows(layout: Layout) -> pd.DataFrame:
    """NHIS's adults come from the full series in TABLES, so only its children are taken here."""
    with duckdb.connect(layout.working_database, read_only=True) as connection:
        return connection.sql(
            "from intermediate.fitted_health_prevalence where population = 'USA' "
            "and (health_measure != 'self_rated_health' or age_start < 18)"
        ).df()


def write(table: pd.DataFrame, name: str, key: list[str]) -> None:
    table = table.assign(population="USA")[
        ["population", *table.columns.drop("population", errors="ignore")]
    ]
    table = table.sort_values(key).astype({"age_end": "Int64"})
    table.to_csv(SEEDS / f"{name}.csv", index=False, float_format="%.6g", lineterminator="\n")


def main(warehouse: Path, tables: Path) -> None:
    series = [pd.read_csv(tables / f"{name}_self_rated_health.csv") for name in ("nhis", "brfss")]
    prevalence = pd.concat([fitted_rows(Layout(warehouse)), *series]).astype(
        {"sample_size": "Int64"}
    )
    write(prevalence, "us_health_prevalence", ["health_measure", "first_year", "sex", "age_start"])
    [institutions] = tables.glob("institutional_population*.csv")
    write(pd.read_csv(institutions), "us_institutional_population", ["year", "sex", "age_start"])


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
