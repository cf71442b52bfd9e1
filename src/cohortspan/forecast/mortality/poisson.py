"""Lee-Carter by Poisson likelihood for each sex, with the two indices on one random walk."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.forecast.base import SEXES
from cohortspan.forecast.life_table import AGES, person_years
from cohortspan.forecast.mortality.path_rates import PathRates
from cohortspan.forecast.mortality.specifications import cohort_risks
from cohortspan.forecast.mortality.window import ALL_YEARS, Forecast, Window, without_zeros
from cohortspan.forecast.paths import walk
from cohortspan.stats.base import Array
from cohortspan.stats.poisson_lee_carter import fit_poisson_lee_carter


@dataclass(frozen=True)
class PoissonForecast(Forecast):
    model: str
    window: Window
    jump_off: Array
    loading: Array
    index_change: Array
    """Over (path, sex, future year)."""

    @classmethod
    def fit(cls, model: str, window: Window, simulations: int) -> PoissonForecast:
        past = window.past
        rates = without_zeros(past.rates)
        # Only relative weights matter, so a life table's population can stand in for exposures.
        exposures = np.where(past.exposures > 0, past.exposures, 1.0)
        if np.isnan(past.exposures[..., :90]).any():
            _, exposures = person_years(rates)
        fits = [
            fit_poisson_lee_carter(*one) for one in zip(rates * exposures, exposures, strict=True)
        ]
        jump_off = np.log(rates[:, -1])
        if window.settings.jump_off == "fitted":
            jump_off = np.array([fit.log_rates[-1] for fit in fits])
        indices = [np.tile(fit.index, (simulations + 1, 1)) for fit in fits]
        change = walk(past.years, indices, window.horizons[-1], window.random_stream(model))
        loading = np.array([fit.loading for fit in fits])
        return cls(
            model, window, jump_off, loading, change[..., window.horizons - 1].swapaxes(0, 1)
        )

    def covariates(self, histories: pd.DataFrame, years: slice = ALL_YEARS) -> Array:
        return np.zeros(0)

    def path_rates(self, histories: pd.DataFrame, years: slice = ALL_YEARS) -> PathRates:
        index = self.index_change[..., years]
        central = np.exp(self.jump_off[:, None] + index[0, ..., None] * self.loading[:, None])
        loading, moved = self.loading.astype(np.float32), (index - index[0]).astype(np.float32, "F")
        return PathRates(
            central, lambda sex, year: np.outer(loading[sex], moved[:, sex, year]), len(index)
        )

    def risks(self, histories: pd.DataFrame, years: NDArray[np.int64]) -> Array:
        return cohort_risks(histories, years, AGES)

    def risk_effect(self, smoking: Array, obesity: Array) -> Array:
        return np.zeros_like(smoking)

    def is_outside_fitted_range(self, histories: pd.DataFrame) -> NDArray[np.bool_]:
        return np.zeros((len(SEXES), len(self.window.future_years)), bool)

    def describe(self) -> dict[str, pd.DataFrame]:
        return self.window.describe(self.model)
