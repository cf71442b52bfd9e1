"""The paper's specifications for all-cause mortality, extended from its ages to a whole life."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.settings import MIN_FIT_YEARS, Settings
from cohortspan.stats.base import Array, FitError
from cohortspan.stats.life_table import OPEN_AGE
from cohortspan.studies.base import DeathRates, fit_years, random_stream
from cohortspan.studies.specifications import RateModel, covariates, walk

AGES = np.arange(OPEN_AGE + 1)
_FADE_YEARS = 20


@dataclass(frozen=True)
class CohortLeeCarter:
    rate_model: RateModel
    future_years: NDArray[np.int64]
    index_change: Array
    settings: Settings

    @classmethod
    def fit(
        cls,
        model: str,
        rates: DeathRates,
        histories: pd.DataFrame,
        settings: Settings,
        simulations: int,
    ) -> CohortLeeCarter:
        """Fit to the years that the settings allow, and draw `simulations` futures."""
        years = fit_years(rates.years, settings)
        if len(years) < MIN_FIT_YEARS:
            raise FitError(f"it needs {MIN_FIT_YEARS} years of death rates and has {len(years)}")
        future_years = np.arange(years[-1] + 1, settings.last_projection_year + 1)
        rng = random_stream(settings, "mortality", rates.population, model)
        log_rates = np.log(without_zeros(rates.only(years).rates))[None]
        terms = _faded_covariates(histories, model, years, settings)
        fitted = RateModel.estimate(
            model, log_rates, terms, years, AGES, settings, simulations, rng
        )
        change = walk(years, [fitted.index], len(future_years), rng)[0]
        return cls(fitted, future_years, change, settings)

    def death_rates(self, histories: pd.DataFrame) -> Array:
        """Over (path, sex, future year, age). Every scenario's histories meet the same draws."""
        return self.rate_model.project(self.index_change, self._future_covariates(histories))

    def is_outside_fitted_range(self, histories: pd.DataFrame) -> NDArray[np.bool_]:
        """Over (sex, future year)."""
        terms = self._future_covariates(histories)
        return np.any(self.rate_model.is_outside_fitted_range(terms, self.settings), axis=-1)

    def _future_covariates(self, histories: pd.DataFrame) -> Array:
        return _faded_covariates(histories, self.rate_model.model, self.future_years, self.settings)


def without_zeros(rates: Array) -> Array:
    """Rates over (sex, year, age) that have a logarithm.

    A cell with no deaths takes half the lowest rate of its sex and age, or failing that of all.
    """
    positive = np.where(rates > 0, rates, np.inf)
    lowest = positive.min(axis=1, keepdims=True)
    return np.where(rates > 0, rates, np.where(np.isfinite(lowest), lowest, positive.min()) / 2)


def _faded_covariates(
    histories: pd.DataFrame, model: str, years: NDArray[np.int64], settings: Settings
) -> Array:
    """Cohort effects hold at the ages that they are fitted on, and fade to nothing beyond them."""
    beyond = np.maximum(settings.start_age - AGES, AGES - (settings.end_age - 1)).clip(min=0)
    fade = (1 - beyond / _FADE_YEARS).clip(min=0)
    return covariates(histories, model, years, AGES) * fade[:, None]
