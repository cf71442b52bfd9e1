"""Age-period-cohort models under several priors, weighted by how they forecast the fit years."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.forecast.base import quality_part
from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.mortality.age_period_cohort import AgePeriodCohort, Evidence, named_prior
from cohortspan.forecast.mortality.age_profile import (
    TO_SINGLE_AGES,
    jump_off_rates,
    log_group_rates,
)
from cohortspan.forecast.mortality.member_paths import draw_members, even_years
from cohortspan.forecast.mortality.path_rates import PathRates
from cohortspan.forecast.mortality.specifications import RISKS, cohort_risks, is_beyond
from cohortspan.forecast.mortality.window import ALL_YEARS, Forecast, Window
from cohortspan.forecast.steady_risks import steady_risks
from cohortspan.stats.base import Array, Fit
from cohortspan.stats.improvement import group_means

COMBINATION = "combination"
PRIORS = {"age_period_cohort": ("pooled",), COMBINATION: ("us", "converging", "pooled")}

# In log rates, for a year smoked before 40 and a point of obesity: what relative risks of about
# 2 and 1.5 imply, give or take half. Cohort covariates mimic age and period, so data alone cannot
# pin these down.
_RISK_MEANS = np.array([0.03, 0.004])
_RISK_BY_AGE = np.interp(AGES, [30, 50, 75, 100], [0, 1, 1, 0.3])
# Older years say little of today's trend, and the cost grows with the cube of their number.
_MOST_YEARS = 50


@dataclass(frozen=True)
class Combination(Forecast):
    """Each path follows one member, and members have paths in proportion to their weights."""

    model: str
    window: Window
    unlisted_shocks: NDArray[np.int64]
    """The years that were treated as shocks though `shock_years` does not name them."""
    weights: Array
    coefficients: Array
    """Over (path, risk). There are no risks where the model or the population has none."""
    remainder: Array
    """The change in log rates that the risks leave, over (sex, future year, group).

    It runs from the last observed year. Shock years up to then keep their observed rates.
    """
    departures: Array
    """What each path adds to that, over (sex, future year, group, path)."""

    @classmethod
    def fit(cls, model: str, window: Window, simulations: int) -> Combination:
        window = window.since(window.past.years[-_MOST_YEARS:][0])
        seen = window.with_shocks
        ahead = np.union1d(
            window.future_years[window.future_years > seen.years[-1]],
            seen.years[-1] + np.arange(1, max(even_years(simulations), 1) + 1),
        )
        years = np.concatenate([seen.years, ahead])
        drivers = len(RISKS) if model == COMBINATION and len(window.histories) else 0
        means, listed = _RISK_MEANS[:drivers], window.settings.shock_years
        evidence = Evidence.gather(
            years,
            log_group_rates(seen.rates),
            listed,
            group_means(_weighted_risks(window, window.histories, years)[:drivers]),
            Fit(means, np.diag((means / 2) ** 2)),
        )
        members = [AgePeriodCohort(evidence, named_prior(name)) for name in PRIORS[model]]
        weights = np.array([1 / member.track_record.mean_squared_error for member in members])
        weights /= weights.sum()
        paths = draw_members(members, weights, window, simulations, window.random_stream(model))
        unlisted = np.setdiff1d(seen.years[evidence.shocks.is_shock], listed)
        return cls(model, window, unlisted, weights, *paths)

    def covariates(self, histories: pd.DataFrame, years: slice = ALL_YEARS) -> Array:
        window, last = self.window, self.window.with_shocks.years[-1:]
        asked = window.future_years[years]
        risks = _weighted_risks(window, histories, asked)
        risks -= _weighted_risks(window, window.histories, last)
        return risks[: self.coefficients.shape[1]] * (asked > last)[:, None]

    def path_rates(self, histories: pd.DataFrame, years: slice = ALL_YEARS) -> PathRates:
        risks = self.covariates(histories, years)
        change = self.remainder[:, years] @ TO_SINGLE_AGES
        change += np.tensordot(self.coefficients[0], risks, 1)
        drawn = self.departures[:, years]
        shifts = (self.coefficients - self.coefficients[0]).T.astype(np.float32)

        def departures(sex: int, year: int) -> Array:
            loadings = np.concatenate([TO_SINGLE_AGES, risks[:, sex, year]], dtype=np.float32)
            return loadings.T @ np.concatenate([drawn[sex, year], shifts])

        central = self._start[:, years] * np.exp(change)
        return PathRates(central, departures, len(self.coefficients))

    @cached_property
    def _start(self) -> Array:
        """What the changes multiply, over (sex, future year, age)."""
        window, seen = self.window, self.window.with_shocks
        calm = window.past.only(np.setdiff1d(window.past.years, self.unlisted_shocks))
        horizons = window.future_years - seen.years[-1]
        is_observed = window.settings.jump_off == "observed"
        start = jump_off_rates(seen.rates, calm.rates, horizons, is_observed)
        # A shock year that the data lack takes the rates of the next that they have.
        shocks = window.future_years[horizons <= 0]
        start[:, horizons <= 0] = seen.rates[:, np.searchsorted(seen.years, shocks)]
        return start

    def risks(self, histories: pd.DataFrame, years: NDArray[np.int64]) -> Array:
        return steady_risks(self.window.histories, histories, years, AGES)

    def risk_effect(self, smoking: Array, obesity: Array) -> Array:
        risks = np.array([smoking, obesity])[: self.coefficients.shape[1]]
        return np.tensordot(self.coefficients[0], risks * _RISK_BY_AGE, 1)

    def is_outside_fitted_range(self, histories: pd.DataFrame) -> NDArray[np.bool_]:
        window, drivers = self.window, self.coefficients.shape[1]
        ages = AGES[window.settings.start_age : window.settings.end_age]
        seen = cohort_risks(window.histories, window.past.years, ages)[:drivers]
        ahead = cohort_risks(histories, window.future_years, ages)[:drivers]
        return np.any(is_beyond(np.moveaxis(seen, 0, -1), np.moveaxis(ahead, 0, -1)), axis=-1)

    def describe(self) -> dict[str, pd.DataFrame]:
        risks = {
            "term": RISKS[: self.coefficients.shape[1]],
            "coefficient": self.coefficients[0],
            "standard_error": self.coefficients[1:].std(axis=0),
        }
        weights = {
            "term": [f"weight_of_{prior}_prior" for prior in PRIORS[self.model]],
            "coefficient": self.weights,
        }
        terms = pd.concat([pd.DataFrame(risks), pd.DataFrame(weights)]).assign(
            population=self.window.past.population, model=self.model, outcome="death", sex="both"
        )
        tables = self.window.describe(self.model) | {"coefficients": terms}
        return tables | {"quality": self._shock_notes()} if self.model == COMBINATION else tables

    def _shock_notes(self) -> pd.DataFrame:
        found, last = self.unlisted_shocks, self.window.with_shocks.years[-1]
        years = ", ".join(map(str, found)) or "none"
        notes = {
            "unlisted_shock_years": (
                len(found),
                f"Years outside shock_years that the combination found to be shocks: {years}.",
            ),
            "forecast_starts_in_a_shock": (
                int(last in found or last in self.window.settings.shock_years),
                "Whether the last fitted year is a shock. The forecast then expects a recovery, "
                "and has been too hopeful where the shock went on.",
            ),
        }
        population = self.window.past.population
        return pd.concat(quality_part(population, name, *note)[1] for name, note in notes.items())


def _weighted_risks(window: Window, histories: pd.DataFrame, years: NDArray[np.int64]) -> Array:
    return steady_risks(window.histories, histories, years, AGES) * _RISK_BY_AGE
