"""The starter's US inputs as the mortality studies take them, without a build."""

from functools import cache

import numpy as np
import pandas as pd

from cohortspan.config.project import PROJECT_DIR
from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, DeathRates, grid_frame
from cohortspan.forecast.cohort_histories import cohort_histories, surveyed_by


@cache
def _us_rates():
    """Ages from 100, which the seed leaves to a curve, repeat the rate at 99."""
    rows = pd.read_csv(PROJECT_DIR / "seeds/published/hmd_us_death_rates.csv")
    wide = rows.pivot(index=["sex", "year"], columns="age", values="death_rate")
    return wide.reindex(columns=range(111)).ffill(axis=1)


def us_rates(first_year, last_year):
    years = np.arange(first_year, last_year + 1)
    rates = _us_rates().loc[list(SEXES), years, :].to_numpy().reshape(2, len(years), -1)
    return DeathRates("USA", years, rates.copy(), np.full(rates.shape, np.nan))


def as_frame(rates):
    axes = {"sex": SEXES, "year": rates.years, "age": range(111)}
    values = {"death_rate": rates.rates, "exposure": rates.exposures}
    return grid_frame(axes, **values, population=rates.population)


def us_observations():
    rows = pd.read_csv(PROJECT_DIR / "seeds/starter/starter_cohort_observations.csv")
    return rows.assign(input_origin="starter")


@cache
def us_histories(last_survey_year=2100):
    histories = cohort_histories(surveyed_by(us_observations(), last_survey_year), Settings())
    return histories[histories.is_default].assign(scenario="baseline")
