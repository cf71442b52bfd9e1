"""One population's death rates, observed and then forecast on every path. All else builds on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import DeathRates
from cohortspan.forecast.both_sexes import female_share
from cohortspan.forecast.life_table import OPEN_AGE, by_age
from cohortspan.forecast.mortality.models import fit_model
from cohortspan.forecast.mortality.selection import default_model
from cohortspan.forecast.mortality.specifications import baseline_histories
from cohortspan.forecast.mortality.window import Forecast, Window
from cohortspan.forecast.paths import year_slabs
from cohortspan.runtime.cache import shared_within_build
from cohortspan.stats.base import Array, FitError

Years = NDArray[np.int64]
_STEP_YEARS = 10
_MOST_PATH_YEARS_HELD = 100_000


@dataclass(frozen=True)
class Outlook:
    """Paths are read a slab of years at a time, since they may not all fit in memory."""

    observed: DeathRates
    settings: Settings
    model: str | None = None
    window: Window | None = None
    fitted: Forecast | None = None
    """None for a population that cannot be forecast, which has its observed years alone."""
    ratios: Callable[[Years], Array] | None = None
    """A scenario's multipliers of the projected rates, over (path, sex, those years, age)."""
    baseline: Outlook | None = None

    @classmethod
    def fit(
        cls, model: str, observed: DeathRates, histories: pd.DataFrame, settings: Settings
    ) -> Outlook:
        """The forecast goes on, a decade at a time, until the last year's newborns are all dead."""
        window = Window.cut(observed, histories, settings)
        later = np.arange(_STEP_YEARS, OPEN_AGE + 1, _STEP_YEARS) + window.future_years[-1]
        window = replace(window, future_years=np.concatenate([window.future_years, later]))
        inputs = model, window, settings.simulations
        fitted = shared_within_build(inputs, partial(fit_model, *inputs))
        return cls(observed, settings, model, window, fitted)

    @classmethod
    def default(cls, observed: DeathRates, cohorts: pd.DataFrame, settings: Settings) -> Outlook:
        """A build's own, from the rows of `forecast_cohorts`. It may have no forecast."""
        histories = baseline_histories(cohorts, observed.population)
        try:
            return cls.fit(default_model(settings), observed, histories, settings)
        except FitError:
            return cls(observed, settings)

    def scaled(self, ratios: Callable[[Years], Array]) -> Outlook:
        """The same paths under a scenario. The sexes keep the baseline's weights."""
        return replace(self, ratios=ratios, baseline=self)

    @property
    def inputs(self) -> Outlook:
        """Without the fit and the paths, which follow from the rest."""
        return replace(self, fitted=None)

    @cached_property
    def lifetime_years(self) -> Years:
        """Every year that is forecast and not observed, with the decades beyond the last."""
        ahead = self.window.future_years if self.window else self.observed.years
        return np.setdiff1d(ahead, self.observed.years)

    @property
    def projected_years(self) -> Years:
        return self.lifetime_years[self.lifetime_years <= self.settings.last_projection_year]

    @property
    def years(self) -> Years:
        """The years of the period tables."""
        return np.union1d(self.observed.years, self.projected_years)

    def death_rates(self, years: Years) -> Array:
        """Over (path, sex, year, age), for some `lifetime_years`. Path 0 is the point estimate."""
        if self.baseline and self.ratios:
            return self.baseline.death_rates(years) * self.ratios(years)
        rows = np.searchsorted(self.lifetime_years, years)
        span = slice(rows[0], rows[-1] + 1)
        held = self._all_paths
        rates = self._simulate(self.lifetime_years[span]) if held is None else held[:, :, span]
        return rates if rates.shape[2] == len(years) else rates[:, :, rows - rows[0]]

    @cached_property
    def _all_paths(self) -> Array | None:
        """Made once and kept, where they are few enough."""
        if self.settings.simulations * len(self.lifetime_years) > _MOST_PATH_YEARS_HELD:
            return None
        rates = self._simulate(self.lifetime_years)
        rates.flags.writeable = False
        return rates

    def _simulate(self, years: Years) -> Array:
        if not (self.fitted and self.window):
            raise FitError(f"{self.observed.population} has no forecast")
        rows = np.searchsorted(self.window.future_years, years)
        rates = self.fitted.death_rates(self.window.histories, slice(rows[0], rows[-1] + 1))
        return by_age(rates if rates.shape[2] == len(years) else rates[:, :, rows - rows[0]])

    def slabs(self, years: Years | None = None) -> Iterator[tuple[Years, Array]]:
        """Some years, or all the projected ones, a few at a time with their `death_rates`."""
        years = self.projected_years if years is None else years
        for slab in year_slabs(len(years), self.settings.simulations):
            yield years[slab], self.death_rates(years[slab])

    @cached_property
    def central(self) -> DeathRates:
        """The observed rates and the point forecast, in all of `years`."""
        observed, years = self.observed, self.years
        rates, exposures = np.full((2, len(observed.rates), len(years), OPEN_AGE + 1), np.nan)
        is_observed = np.isin(years, observed.years)
        rates[:, is_observed], exposures[:, is_observed] = observed.rates, observed.exposures
        for slab, paths in self.slabs():
            rates[:, np.searchsorted(years, slab)] = paths[0]
        return DeathRates(observed.population, years, rates, exposures)

    def female_share(self, years: Years) -> Array:
        """The weight of women in `both`, over (year, age), for some of `years`."""
        return (self.baseline or self)._female_share[np.searchsorted(self.years, years)]

    @cached_property
    def _female_share(self) -> Array:
        return female_share(self.years, self.central.rates, self.central.exposures)
