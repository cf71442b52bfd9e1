"""The paper's specifications for all-cause mortality, extended from its ages to a whole life."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.mortality.path_rates import PathRates
from cohortspan.forecast.mortality.rate_model import RateModel
from cohortspan.forecast.mortality.specifications import cohort_risks, covariates, model_terms
from cohortspan.forecast.mortality.window import ALL_YEARS, Forecast, Window, without_zeros
from cohortspan.forecast.paths import walk
from cohortspan.stats.base import Array

_FADE_YEARS = 20


@dataclass(frozen=True)
class CohortLeeCarter(Forecast):
    window: Window
    rate_model: RateModel
    index_change: Array

    @classmethod
    def fit(cls, model: str, window: Window, simulations: int) -> CohortLeeCarter:
        years, rng = window.past.years, window.random_stream(model)
        log_rates = np.log(without_zeros(window.past.rates))[None]
        terms = covariates(window.histories, model, years, AGES) * _fade(window)
        fitted = RateModel.estimate(
            model, log_rates, terms, years, AGES, window.settings, simulations, rng
        )
        change = walk(years, [fitted.index], window.horizons[-1], rng)[0]
        return cls(window, fitted, change[:, window.horizons - 1])

    def path_rates(self, histories: pd.DataFrame, years: slice = ALL_YEARS) -> PathRates:
        terms = self.covariates(histories, years)
        return self.rate_model.project(self.index_change[:, years], terms)

    def risks(self, histories: pd.DataFrame, years: NDArray[np.int64]) -> Array:
        return cohort_risks(histories, years, AGES)

    def risk_effect(self, smoking: Array, obesity: Array) -> Array:
        terms = model_terms(self.rate_model.model, smoking, obesity) * _fade(self.window)
        return np.einsum("stxj,sj->stx", terms, self.rate_model.coefficients[0])

    def is_outside_fitted_range(self, histories: pd.DataFrame) -> NDArray[np.bool_]:
        terms = self.covariates(histories)
        return np.any(self.rate_model.is_outside_fitted_range(terms, self.window.settings), axis=-1)

    def describe(self) -> dict[str, pd.DataFrame]:
        population = self.window.past.population
        return self.rate_model.describe(
            self.window.settings, population=population, outcome="death"
        )

    def covariates(self, histories: pd.DataFrame, years: slice = ALL_YEARS) -> Array:
        terms = covariates(histories, self.rate_model.model, self.window.future_years[years], AGES)
        return terms * _fade(self.window)


def _fade(window: Window) -> Array:
    """Cohort effects hold at the ages that they are fitted on, and fade to nothing beyond them."""
    first, last = window.settings.start_age, window.settings.end_age - 1
    beyond = np.maximum(first - AGES, AGES - last).clip(min=0)
    return (1 - beyond / _FADE_YEARS).clip(min=0)[:, None]
