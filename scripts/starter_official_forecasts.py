"""Rewrite the starter's official forecasts: each producer's latest, for every tenth year.

python scripts/starter_official_forecasts.py us_official_forecasts.csv

The file has the columns source, vintage, sex, age, year, life_expectancy, lower, upper, interval,
period (filled in where a figure covers several years) and basis.
"""

import sys
from pathlib import Path

import pandas as pd

from cohortspan.config.project import PROJECT_DIR

SOURCES = ["CBO", "SSA", "UN WPP"]
KEY = ["source", "vintage", "sex", "year", "age"]
VALUES = {
    "life_expectancy": "remaining_years",
    "lower": "remaining_years_lower",
    "upper": "remaining_years_upper",
    "interval": "interval_kind",
    "basis": "basis",
}


def main(file: Path) -> None:
    figures = pd.read_csv(file)
    figures = figures[figures.source.isin(SOURCES) & figures.period.isna()]
    # The figures at hand from CBO's newest edition are for both sexes together only.
    is_latest = figures.vintage == figures.groupby(["source", "sex"]).vintage.transform("max")
    kept = figures[is_latest & (figures.year % 10 == 0) & (figures.year > figures.vintage)]
    kept = kept.astype({"year": int}).sort_values(KEY)[[*KEY, *VALUES]].rename(columns=VALUES)
    kept.to_csv(PROJECT_DIR / "seeds/published/official_us_forecasts.csv", index=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
