"""What every model of all-cause mortality is given, and what it answers."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.config.settings import MIN_FIT_YEARS, Settings
from cohortspan.forecast.base import DeathRates, fit_years, random_stream
from cohortspan.forecast.mortality.path_rates import PathRates
from cohortspan.stats.base import Array, FitError

ALL_YEARS = slice(None)


@dataclass(frozen=True)
class Window:
    """All that a model may see. It holds no death rate from after `last_fit_year`."""

    past: DeathRates
    """The fit years, which leave out `shock_years`."""
    histories: pd.DataFrame
    """The baseline's cohort histories, or no rows."""
    future_years: NDArray[np.int64]
    settings: Settings
    with_shocks: DeathRates
    """The fit years, and the shock years among and after them."""

    @classmethod
    def cut(cls, rates: DeathRates, histories: pd.DataFrame, settings: Settings) -> Window:
        years = fit_years(rates.years, settings)
        if len(years) < MIN_FIT_YEARS:
            raise FitError(f"it needs {MIN_FIT_YEARS} years of death rates and has {len(years)}")
        future_years = np.arange(years[-1] + 1, settings.last_projection_year + 1)
        if not len(future_years):
            raise FitError("last_projection_year does not come after the years that are fitted")
        seen = rates.years[(rates.years >= years[0]) & (rates.years <= settings.fit_limit)]
        return cls(rates.only(years), histories, future_years, settings, rates.only(seen))

    def since(self, year: int) -> Window:
        past, seen = (r.only(r.years[r.years >= year]) for r in (self.past, self.with_shocks))
        return replace(self, past=past, with_shocks=seen)

    @property
    def horizons(self) -> NDArray[np.int64]:
        return self.future_years - self.past.years[-1]

    def random_stream(self, model: str) -> np.random.Generator:
        """Each origin has its own draws, so that their luck averages out over a backtest."""
        purpose = ("mortality", self.past.population, model, int(self.past.years[-1]))
        return random_stream(self.settings, *purpose)

    def describe(self, model: str) -> dict[str, pd.DataFrame]:
        """The row of `model_fit_statistics` for a model that is not fitted by least squares."""
        row = {
            "population": self.past.population,
            "outcome": "death",
            "model": model,
            "first_year": self.past.years[0],
            "last_year": self.past.years[-1],
            "jump_off": self.settings.jump_off,
        }
        return {"fit_statistics": pd.DataFrame([row])}


class Forecast(Protocol):
    """A fitted model with its random draws. Every scenario's histories meet the same draws."""

    def death_rates(self, histories: pd.DataFrame, years: slice = ALL_YEARS) -> Array:
        """Over (path, sex, those future years, age). Path 0 is the point estimate."""
        return self.path_rates(histories, years).all_paths()

    def path_rates(self, histories: pd.DataFrame, years: slice = ALL_YEARS) -> PathRates:
        """The same, not yet made."""

    def covariates(self, histories: pd.DataFrame, years: slice = ALL_YEARS) -> Array:
        """All that those years' rates take from the histories."""

    def risks(self, histories: pd.DataFrame, years: NDArray[np.int64]) -> Array:
        """Smoking and obesity as the model reads them, over (risk, sex, year, age)."""

    def risk_effect(self, smoking: Array, obesity: Array) -> Array:
        """What these values of `risks` add to log rates, all over (sex, year, age)."""

    def is_outside_fitted_range(self, histories: pd.DataFrame) -> NDArray[np.bool_]:
        """Over (sex, future year): whether a covariate lies beyond any that the fit saw."""

    def describe(self) -> dict[str, pd.DataFrame]:
        """Rows for the tables of coefficients, fit statistics and terms."""


def without_zeros(rates: Array) -> Array:
    """Rates over (sex, year, age) that have a logarithm.

    A cell with no deaths takes half the lowest rate of its sex and age, or failing that of all.
    """
    positive = np.where(rates > 0, rates, np.inf)
    lowest = positive.min(axis=1, keepdims=True)
    return np.where(rates > 0, rates, np.where(np.isfinite(lowest), lowest, positive.min()) / 2)
