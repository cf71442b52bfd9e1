"""Simulated deaths in a population small enough to leave some cells empty."""

import numpy as np
import pandas as pd


def death_counts():
    """Deaths and exposures over (year, age)."""
    rng = np.random.default_rng(11)
    ages, index = np.arange(20), np.cumsum(rng.normal(-0.03, 0.02, 25))
    rates = np.exp(-7 + 0.25 * ages + np.outer(index, 1.5 - 0.05 * ages))
    exposures = rng.uniform(3000, 6000, rates.shape).round()
    return rng.poisson(rates * exposures).astype(float), exposures


if __name__ == "__main__":
    deaths, exposures = (pd.DataFrame(table).stack() for table in death_counts())
    cells = pd.DataFrame({"deaths": deaths, "exposure": exposures})
    print(cells.rename_axis(["year", "age"]).to_csv(), end="")
