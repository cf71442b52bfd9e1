"""Age-period-cohort models under several priors, weighted by how they forecast the fit years."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.mortality.age_period_cohort import AgePeriodCohort, Evidence
from cohortspan.forecast.mortality.age_profile import (
    TO_SINGLE_AGES,
    count_variance,
    jump_off_rates,
    log_group_rates,
)
from cohortspan.forecast.mortality.rate_model import MAX_RATE
from cohortspan.forecast.mortality.specifications import RISKS, cohort_risks, is_beyond
from cohortspan.forecast.mortality.window import ALL_YEARS, Window
from cohortspan.forecast.paths import draw_paths, path_blocks
from cohortspan.forecast.steady_risks import steady_risks
from cohortspan.stats.base import Array, Fit
from cohortspan.stats.improvement import GROUPS, group_means

COMBINATION = "combination"
PRIORS = {"age_period_cohort": ("pooled",), COMBINATION: ("us", "uk", "pooled")}

# In log rates, for a year smoked before 40 and a point of obesity: what relative risks of about
# 2 and 1.5 imply, give or take half. Cohort covariates mimic age and period, so data alone cannot
# pin these down.
_RISK_MEANS = np.array([0.03, 0.004])
_RISK_BY_AGE = np.interp(AGES, [30, 50, 75, 100], [0, 1, 1, 0.3])
# Older years say little of today's trend, and the cost grows with the cube of their number.
_MOST_YEARS = 50


@dataclass(frozen=True)
class Combination:
    """Each path follows one member, and members have paths in proportion to their weights."""

    model: str
    window: Window
    weights: Array
    coefficients: Array
    """Over (path, risk). There are no risks where the model or the population has none."""
    remainder: Array
    """The change in log rates that the risks leave, over (path, sex, future year, group)."""

    @classmethod
    def fit(cls, model: str, window: Window, simulations: int) -> Combination:
        window = replace(window, past=window.past.only(window.past.years[-_MOST_YEARS:]))
        past = window.past
        drivers = len(RISKS) if model == COMBINATION and len(window.histories) else 0
        means = _RISK_MEANS[:drivers]
        evidence = Evidence(
            np.concatenate([past.years, window.future_years]),
            log_group_rates(past.rates),
            group_means(_weighted_risks(window, window.histories, past.years)[:drivers]),
            Fit(means, np.diag((means / 2) ** 2)),
            count_variance(past.rates),
        )
        members = [AgePeriodCohort(evidence, prior) for prior in PRIORS[model]]
        weights = np.array([1 / member.track_record.mean_squared_error for member in members])
        weights /= weights.sum()
        paths = _simulate(members, weights, window, simulations, window.random_stream(model))
        return cls(model, window, weights, *paths)

    def death_rates(self, histories: pd.DataFrame, years: slice = ALL_YEARS) -> Array:
        window, past = self.window, self.window.past
        now = _weighted_risks(window, window.histories, past.years[-1:])
        risks = _weighted_risks(window, histories, window.future_years[years]) - now
        risks = risks[: self.coefficients.shape[1]]
        start = jump_off_rates(
            past.rates, window.horizons[years], window.settings.jump_off == "observed"
        )
        rates = np.empty((len(self.remainder), *start.shape))
        for paths in path_blocks(len(rates)):
            block = rates[paths]
            changes = self.remainder[paths, :, years].reshape(-1, GROUPS)
            np.matmul(changes, TO_SINGLE_AGES, block.reshape(-1, len(AGES)))
            block += np.tensordot(self.coefficients[paths], risks, 1)
            np.exp(block, out=block)
            block *= start
            np.minimum(block, MAX_RATE, out=block)
        return rates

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
        return self.window.describe(self.model) | {"coefficients": terms}


def _weighted_risks(window: Window, histories: pd.DataFrame, years: NDArray[np.int64]) -> Array:
    return steady_risks(window.histories, histories, years, AGES) * _RISK_BY_AGE


def _simulate(
    members: list[AgePeriodCohort],
    weights: Array,
    window: Window,
    simulations: int,
    rng: np.random.Generator,
) -> tuple[Array, Array]:
    """Coefficients and remainders. Neither risk can be protective, so coefficients stop at zero."""
    follows = np.searchsorted(weights.cumsum(), (np.arange(simulations) + 0.5) / simulations)
    coefficients, remainders = [], []
    for number, (member, own) in enumerate(zip(members, rng.spawn(len(members)), strict=True)):
        fit, count = member.coefficients(), int(np.sum(follows == number))
        drawn = draw_paths(fit.coefficients, fit.covariance, count, own)
        coefficients.append(drawn.clip(min=0))
        remainders.append(member.remainder(coefficients[-1]))
        # Years are drawn in order, so a longer projection leaves the earlier ones as they were.
        news = own.standard_normal((len(window.future_years), count, 2, GROUPS))
        remainders[-1][1:] += member.departures(news.transpose(1, 2, 0, 3))
    return _pool(coefficients, weights), _pool(remainders, weights)


def _pool(by_member: list[Array], weights: Array) -> Array:
    """The weighted mean of the members' point estimates, then all of their draws."""
    centre = np.tensordot(weights, [paths[:1] for paths in by_member], 1)
    return np.concatenate([centre, *(paths[1:] for paths in by_member)])
