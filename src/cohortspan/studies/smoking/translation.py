"""The factors from lung cancer to other-cause mortality (Preston, Glei and Wilmoth's model)."""

from __future__ import annotations

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortspan.forecast.base import SEXES
from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Fit, FitError
from cohortspan.stats.glm import fit_negative_binomial
from cohortspan.stats.survey import Design

FACTOR_AGES = np.arange(50, 85, 5)
CORRELATIONS = [f"correlation_{age}" for age in FACTOR_AGES]
MIN_AREAS = 10
MIN_YEARS = 3
_CENTRAL_YEAR = 2003

_FACTORS = Columns(
    variant=str,
    sex=str,
    age=int,
    factor=float,
    standard_error=float,
    **dict.fromkeys(CORRELATIONS, float),
)
_FAILURES = Columns(variant=str, reason=str)


def fit_factors(panel: pd.DataFrame) -> Fit:
    """For one sex, the change in log other-cause mortality per lung cancer death per 1,000.

    An area's years are far from independent, so errors are clustered by area.
    """
    panel = panel[panel.groupby("area").year.transform("nunique") >= MIN_YEARS]
    if panel.area.nunique() < MIN_AREAS or set(panel.age) != set(FACTOR_AGES):
        raise FitError(
            f"it needs {MIN_AREAS} areas with {MIN_YEARS} years each, and ages 50 to 84 by sex"
        )
    ages, years, areas = (pd.get_dummies(panel[n]).to_numpy(float) for n in ("age", "year", "area"))
    # The factors are those of 2003, or of the panel's nearest year.
    trend = panel[["year"]].to_numpy(float) - np.clip(
        _CENTRAL_YEAR, *panel.year.agg(["min", "max"])
    )
    lung = 1000 * (panel.lung_cancer_deaths / panel.exposure).to_numpy()[:, None]
    fit = fit_negative_binomial(
        np.hstack(
            [lung * ages, lung * trend, ages, years[:, 1:], areas[:, 1:], areas[:, 1:] * trend]
        ),
        panel.all_deaths - panel.lung_cancer_deaths,
        panel.exposure,
        Design.from_labels(np.zeros(len(panel)), panel.area),
    )
    kept = len(FACTOR_AGES)
    return Fit(fit.coefficients[:kept], fit.covariance[:kept, :kept])


def fit_translation(panels: pd.DataFrame) -> dict[str, pa.Table]:
    """The factors of each variant in the model `mortality_panels`."""
    factors, failures = [], []
    for variant, panel in panels.groupby("variant"):
        try:
            fits = {sex: fit_factors(panel[panel.sex == sex]) for sex in SEXES}
        except FitError as error:
            failures.append({"variant": variant, "reason": str(error)})
            continue
        for sex, fit in fits.items():
            errors = fit.standard_errors
            frame = pd.DataFrame(fit.covariance / np.outer(errors, errors), columns=CORRELATIONS)
            labels = {"variant": variant, "sex": sex, "age": FACTOR_AGES}
            factors.append(frame.assign(**labels, factor=fit.coefficients, standard_error=errors))
    return {"factors": _FACTORS.table(*factors), "failures": _FAILURES.table(failures)}
