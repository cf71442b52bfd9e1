"""The five Lee-Carter specifications of Cao (2016), and their cohort covariates."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.forecast.base import BASELINE, SEXES
from cohortspan.forecast.cohort_histories import by_birth_years
from cohortspan.stats.base import Array

RISKS = ("smoking", "obesity")
SPECIFICATIONS = {
    "lee_carter": (),
    "smoking": ("smoking",),
    "obesity": ("obesity",),
    "smoking_obesity": ("smoking", "obesity"),
    "smoking_obesity_interaction": ("smoking", "obesity", "smoking_x_obesity"),
}


def scenario_histories(cohorts: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """One population's rows of `forecast_cohorts` by scenario. The baseline may be empty."""
    return {BASELINE: cohorts.iloc[:0]} | {str(k): rows for k, rows in cohorts.groupby("scenario")}


def baseline_histories(cohorts: pd.DataFrame, population: Hashable) -> pd.DataFrame:
    is_own = (cohorts.population == population) & (cohorts.scenario == BASELINE)
    return cohorts[is_own].reset_index(drop=True)


def available_models(histories: pd.DataFrame) -> list[str]:
    return [name for name, terms in SPECIFICATIONS.items() if len(histories) or not terms]


def cohort_risks(
    histories: pd.DataFrame, years: NDArray[np.int64], ages: NDArray[np.int64]
) -> Array:
    """Over (risk, sex, year, age): years smoked, and obesity in points. Zero without histories."""
    if histories.empty:
        return np.zeros((len(RISKS), len(SEXES), len(years), len(ages)))
    births = (years[:, None] - ages).astype(float)
    risks = by_birth_years(histories, ["years_smoked_before_40", "obesity_at_40"], births)
    risks[1] *= 100
    return risks


def model_terms(model: str, smoking: Array, obesity: Array) -> Array:
    """A specification's covariates, along a new last axis."""
    terms = {"smoking": smoking, "obesity": obesity, "smoking_x_obesity": smoking * obesity}
    used = [name in SPECIFICATIONS[model] for name in terms]
    return np.stack(list(terms.values()), axis=-1)[..., used]


def covariates(
    histories: pd.DataFrame, model: str, years: NDArray[np.int64], ages: NDArray[np.int64]
) -> Array:
    """Over (sex, year, age, term)."""
    if not SPECIFICATIONS[model]:
        return np.zeros((len(SEXES), len(years), len(ages), 0))
    return model_terms(model, *cohort_risks(histories, years, ages))


def is_beyond(seen: Array, ahead: Array) -> NDArray[np.bool_]:
    """Whether any term `ahead` lies outside the range `seen`. Both are (sex, year, age, term)."""
    lowest, highest = (f(seen, axis=(1, 2), keepdims=True) for f in (np.min, np.max))
    return np.any((ahead < lowest - 1e-9) | (ahead > highest + 1e-9), axis=-1)
