"""The lung cancer rates that a projection starts from, with each year's noise smoothed away."""

from __future__ import annotations

import numpy as np
import pandas as pd

from cohortspan.studies.smoking.age_groups import AGE_STARTS, OPEN_GROUP

_HALF_WINDOW = 4


def smoothed_rates(deaths: pd.DataFrame) -> pd.DataFrame:
    """One sex's rates by year and age group, for the years that have every age from 40 to 84.

    Each is a local line through the log rates of the three years on either side. Where the open
    group has no rate it takes that of 80-84, as in the paper, and `is_filled` says so.
    """
    fitted = pd.concat([_smooth(rows) for _, rows in deaths.groupby("age")])
    rates = fitted.pivot(index="year", columns="age", values="rate").reindex(columns=AGE_STARTS)
    rates = rates.dropna(subset=list(AGE_STARTS[:-1]))
    long = rates.reset_index().melt("year", value_name="lung_cancer_rate")
    long["is_filled"] = long.lung_cancer_rate.isna()
    below = long.year.map(rates[OPEN_GROUP - 5])
    return long.assign(
        lung_cancer_rate=long.lung_cancer_rate.fillna(below), age=long.age.astype(int)
    )


def _smooth(rows: pd.DataFrame) -> pd.DataFrame:
    years, counts = rows.year.to_numpy(float), rows.deaths.to_numpy(float) + 0.5
    log_rates = np.log(counts / rows.exposure.to_numpy(float))
    distance = years - years[:, None]
    weights = counts * np.clip(1 - np.abs(distance) / _HALF_WINDOW, 0, None)
    weights /= weights.sum(axis=1, keepdims=True)
    centre = (weights * distance).sum(axis=1)
    spread = distance - centre[:, None]
    # A year with no neighbour has no slope, and keeps its own rate.
    slope = (weights * spread) @ log_rates / (weights * spread**2).sum(axis=1).clip(min=1e-12)
    return rows[["year", "age"]].assign(rate=np.exp(weights @ log_rates - slope * centre))
