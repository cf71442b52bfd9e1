"""Lung cancer mortality by age and cohort: the paper's equations 1 and 2."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cohortspan.stats.base import Array, FitError
from cohortspan.stats.glm import NegativeBinomialFit, fit_negative_binomial
from cohortspan.stats.survey import Design
from cohortspan.studies.base import MAIN
from cohortspan.studies.smoking.age_groups import AGE_STARTS, OPEN_GROUP, years_smoked

SMOKING_TERM = "log_years_smoked"
MIN_YEARS = 10
MIN_COHORTS = 8
_PAPERS_LAST_YEAR = 2009
_FITTED_AGES = AGE_STARTS[:-1]


@dataclass(frozen=True)
class LungCancerModel:
    terms: list[str]
    fit: NegativeBinomialFit

    def coefficient(self, term: str) -> float:
        return self.fit.coefficients[self.terms.index(term)] if term in self.terms else np.nan

    def _age_effects(self, age: ArrayLike) -> Array:
        """Ages 85 and over take the coefficient of 80-84, as in the paper."""
        return np.array([self.coefficient(f"age_{a}") for a in np.minimum(age, _FITTED_AGES[-1])])

    def rates_from_smoking(self, history: pd.DataFrame, year: ArrayLike, age: ArrayLike) -> Array:
        smoked = years_smoked(history, year, age)
        return np.exp(self._age_effects(age)) * smoked ** self.coefficient(SMOKING_TERM)

    def rates_from_cohorts(self, birth_cohort: ArrayLike, age: ArrayLike) -> Array:
        """NaN for a cohort that the model has not seen."""
        effects = [self.coefficient(f"cohort_{cohort}") for cohort in np.asarray(birth_cohort)]
        return np.exp(self._age_effects(age) + effects)

    def as_frame(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "term": [*self.terms, "dispersion"],
                "coefficient": [*self.fit.coefficients, self.fit.dispersion],
                "standard_error": [*self.fit.standard_errors, np.nan],
            }
        )


def _cohort_cells(deaths: pd.DataFrame) -> pd.DataFrame:
    closed = deaths[deaths.age < OPEN_GROUP]
    if closed.year.nunique() < MIN_YEARS:
        raise FitError(f"it needs lung cancer deaths for {MIN_YEARS} years")
    if closed.birth_cohort.nunique() < MIN_COHORTS or set(closed.age) != set(_FITTED_AGES):
        raise FitError(f"it needs ages 40 to 84, and the smoking of {MIN_COHORTS} cohorts")
    return closed.groupby(["birth_cohort", "age"], as_index=False).agg(
        deaths=("deaths", "sum"),
        exposure=("exposure", "sum"),
        smoked=("years_smoked_before_40", "first"),
    )


def _fit(cells: pd.DataFrame, others: pd.DataFrame, design: Design | None) -> LungCancerModel:
    x = pd.concat([pd.get_dummies(cells.age, prefix="age"), others], axis=1)
    return LungCancerModel(list(x), fit_negative_binomial(x, cells.deaths, cells.exposure, design))


def fit_smoking_model(deaths: pd.DataFrame, keep_placeholders: bool = False) -> LungCancerModel:
    """Equation 1, for one sex. Smoking varies only between cohorts, so errors cluster by cohort."""
    usable = (deaths.years_smoked_before_40 > 0) & (keep_placeholders | ~deaths.is_placeholder)
    cells = _cohort_cells(deaths[usable])
    design = Design.from_labels(np.zeros(len(cells)), cells.birth_cohort)
    model = _fit(cells, pd.DataFrame({SMOKING_TERM: np.log(cells.smoked)}), design)
    if model.coefficient(SMOKING_TERM) <= 0:
        raise FitError("lung cancer does not rise with cohort smoking in these data")
    return model


def fit_cohort_model(deaths: pd.DataFrame) -> LungCancerModel:
    """Equation 2, for one sex. The reference is the cohort with the most deaths."""
    cells = _cohort_cells(deaths)
    reference = f"cohort_{cells.groupby('birth_cohort').deaths.sum().idxmax()}"
    dummies = pd.get_dummies(cells.birth_cohort, prefix="cohort").drop(columns=reference)
    model = _fit(cells, dummies, None)
    fit = model.fit
    with_reference = NegativeBinomialFit(
        np.pad(fit.coefficients, (0, 1)), np.pad(fit.covariance, (0, 1)), fit.dispersion
    )
    return LungCancerModel([*model.terms, reference], with_reference)


def fit_variants(deaths: pd.DataFrame) -> Iterator[tuple[str, LungCancerModel | FitError]]:
    """Each model of one sex's deaths, or the reason why it cannot be fitted."""
    fits = {
        MAIN: lambda: fit_smoking_model(deaths),
        "all_cohorts": lambda: fit_smoking_model(deaths, keep_placeholders=True),
        "fitted_to_2009": lambda: fit_smoking_model(deaths[deaths.year <= _PAPERS_LAST_YEAR]),
        "cohort_effects": lambda: fit_cohort_model(deaths),
    }
    for variant, fit in fits.items():
        try:
            yield variant, fit()
        except FitError as error:
            yield variant, error
