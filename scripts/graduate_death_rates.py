"""Rewrite the starter's own graduation of the US death rates that its HMD table lacks.

python scripts/graduate_death_rates.py Mx_1x1.txt

The file is the Human Mortality Database's newest for the US. A year is graduated if it is new, or
if HMD has revised it since the starter's table. Then put the file's date in starter_sources.csv.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import cohortspan
from cohortspan.config.project import PROJECT_DIR
from cohortspan.forecast.life_table import person_years
from cohortspan.stats.base import Array

KEY = ["population", "sex", "year"]
AGES = range(100)
# The graduation itself departs from the raw rates by about this much.
SMALLEST_REVISION = 0.01
ROUNDING = 5e-6
# HMD's life tables, from which the starter's table comes, are smoothed at the oldest ages.
AGES_COMPARED = list(range(90))
STANDARD_YEARS = 10
BIRTHS_OF_EACH_SEX = 2_000_000
SMOOTHNESS = 20_000


def graduate(rates: Array, standard: Array) -> Array:
    """Whittaker and Henderson's graduation of the log ratio to a standard, weighted by deaths.

    The standard carries the bends of infancy and youth, which smoothing would otherwise flatten.
    """
    deaths = BIRTHS_OF_EACH_SEX * rates * person_years(rates)[1]
    curvature = np.diff(np.eye(len(rates)), n=2, axis=0)
    system = np.diag(deaths) + SMOOTHNESS * curvature.T @ curvature
    return standard * np.exp(np.linalg.solve(system, deaths * np.log(rates / standard)))


def graduated_years(newest: pd.DataFrame, held: pd.DataFrame) -> pd.DataFrame:
    """From two tables of rates, our graduation of each year that is new or revised in `newest`."""
    new, old = (
        rates.pivot(index=KEY, columns="age", values="death_rate")[list(AGES)]
        for rates in (newest, held)
    )
    revision = (((new - old).abs() - ROUNDING) / old)[AGES_COMPARED].max(axis=1).fillna(np.inf)
    wanted = new[(revision.groupby("year").transform("max") > SMALLEST_REVISION)[new.index]]
    recent = np.exp(np.log(old).groupby("sex").tail(STANDARD_YEARS).groupby("sex").mean())
    rows = [
        graduate(
            rates.to_numpy(), (old.loc[key] if key in old.index else recent.loc[key[1]]).values
        )
        for key, rates in wanted.iterrows()
    ]
    return pd.DataFrame(rows, wanted.index, wanted.columns).stack().reset_index(name="death_rate")


def main(file: Path) -> None:
    held = pd.read_csv(PROJECT_DIR / "seeds/published/hmd_us_death_rates.csv")
    newest = cohortspan.read_hmd(file).query("population == 'USA' and sex != 'both'")
    seed = PROJECT_DIR / "seeds/starter/graduated_us_death_rates.csv"
    graduated_years(newest, held).to_csv(seed, index=False, float_format="%.4g")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
