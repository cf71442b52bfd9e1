"""Healthy years from the default forecast of mortality and a damped trend in prevalence.

Projected years then pass through the same equations as observed ones, so the series has no seam,
and its deaths are those of the default life expectancy, path by path.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit, logit

from cohortspan.forecast.base import random_stream
from cohortspan.forecast.mortality.models import fit_model
from cohortspan.forecast.mortality.selection import PREVALENCE_TREND
from cohortspan.forecast.mortality.specifications import RISKS, is_beyond
from cohortspan.forecast.mortality.window import Forecast, Window, without_zeros
from cohortspan.forecast.paths import draw_paths
from cohortspan.forecast.steady_risks import steady_risks
from cohortspan.stats.base import Array, Fit, draw_normal
from cohortspan.studies.health.forecast import FittingWindow
from cohortspan.studies.health.series import HealthPaths, table_ages

# In log odds of poor health, for a year smoked before 40 and a point of obesity: what odds ratios
# of about 1.7 and 2 imply, give or take half.
_RISK_MEANS = np.array([0.025, 0.007])
_LAG = 5
_MIN_COHORT_SPREAD = 0.05
_DAMPING = 0.95
_OWN_DRIFT_SHARE = 0.5
_PACE_KEPT = 0.85


@dataclass(frozen=True)
class PrevalenceTrend:
    window: FittingWindow
    mortality_window: Window
    mortality: Forecast
    coefficients: Array
    """Over (path, risk)."""
    remainder: Array
    """Log odds less the risks' part, over (path, sex, each future 1 January, exact age)."""

    @classmethod
    def fit(
        cls, window: FittingWindow, mortality_model: str, histories: pd.DataFrame
    ) -> PrevalenceTrend:
        series, settings, simulations = window.series, window.settings, window.simulations
        mortality_window = Window.cut(series.deaths, histories, settings)
        mortality = fit_model(mortality_model, mortality_window, simulations)

        years, ages = window.past.years, _exact_ages(window)
        times = np.arange(years[0], years[-1] + 2)
        log_odds = logit(series.surface(settings, simulations).at(times, ages))
        risks = steady_risks(histories, histories, times, ages)
        purpose = (*series.labels.values(), PREVALENCE_TREND, str(years[-1]))
        rng = random_stream(settings, "health", *purpose)
        coefficients = np.zeros((simulations + 1, len(RISKS)))
        if len(histories):
            fit = _risk_coefficients(log_odds, risks, times[:, None] - ages)
            drawn = draw_paths(fit.coefficients, fit.covariance, simulations, rng)
            coefficients = drawn.clip(min=0)
        remainder = log_odds - np.tensordot(coefficients, risks, 1)
        projected = _project(remainder, len(window.future_years), rng)
        return cls(window, mortality_window, mortality, coefficients, projected)

    def project(self, histories: pd.DataFrame) -> HealthPaths:
        """Every scenario's histories meet the same draws."""
        window, grid = self.window, self.prevalence(histories)
        return window.series.carry(
            window.future_years,
            grid[:, :, :-1, :-1],
            grid[:, :, 1:, 1:],
            self._death_rates(histories),
            window.settings,
            window.simulations,
        )

    def prevalence(self, histories: pd.DataFrame) -> Array:
        """Over (path, sex, each future 1 January, exact age)."""
        times = self.window.future_years[0] + np.arange(self.remainder.shape[2])
        return expit(
            self.remainder + np.tensordot(self.coefficients, self.risks(histories, times), 1)
        )

    def risks(self, histories: pd.DataFrame, times: NDArray[np.int64]) -> Array:
        """Over (risk, sex, time, exact age)."""
        baseline = self.mortality_window.histories
        return steady_risks(baseline, histories, times, _exact_ages(self.window))

    def is_outside_fitted_range(self, histories: pd.DataFrame) -> NDArray[np.bool_]:
        """Over (sex, future year, age)."""
        seen = self.risks(self.mortality_window.histories, self.window.past.years)
        ahead = self.risks(histories, self.window.future_years)
        return is_beyond(np.moveaxis(seen, 0, -1), np.moveaxis(ahead, 0, -1))[..., :-1]

    def _death_rates(self, histories: pd.DataFrame) -> Array:
        """Observed rates as far as they go, or to `last_fit_year`, and then the projection's."""
        settings, deaths = self.window.settings, self.window.series.deaths
        years, ages = self.window.future_years, table_ages(settings)
        rows = np.searchsorted(self.mortality_window.future_years, years)
        rates = self.mortality.death_rates(histories)[..., ages[0] : ages[-1] + 1][:, :, rows]
        known = np.isin(years, deaths.years) & (years <= settings.fit_limit)
        if known.any():
            rates[:, :, known] = without_zeros(deaths.only(years[known]).rates[..., ages])
        return rates


def _exact_ages(window: FittingWindow) -> NDArray[np.int64]:
    return np.arange(window.settings.start_age, window.settings.end_age + 1)


def _risk_coefficients(log_odds: Array, risks: Array, births: NDArray[np.int64]) -> Fit:
    """The prior, updated by how each five-year cohort's health changed beside other cohorts'.

    Errors run along cohorts, so each sex and cohort counts once, however many cells it has.
    """
    stacked = np.concatenate([log_odds[:1], risks])
    changes = stacked[:, :, _LAG:] - stacked[:, :, :-_LAG]
    changes -= changes.mean(axis=-1, keepdims=True)
    cohorts = births[_LAG:] // 5
    by_cohort = np.hstack(
        [changes[..., cohorts == one].mean(axis=-1) for one in np.unique(cohorts)]
    )
    outcome, terms = by_cohort[0], by_cohort[1:]
    variance = max(np.mean((outcome - _RISK_MEANS @ terms) ** 2), _MIN_COHORT_SPREAD**2)
    prior = np.diag((2 / _RISK_MEANS) ** 2)
    covariance = np.linalg.inv(prior + terms @ terms.T / variance)
    return Fit(covariance @ (prior @ _RISK_MEANS + terms @ outcome / variance), covariance)


def _project(remainder: Array, horizon: int, rng: np.random.Generator) -> Array:
    """From the last 1 January on. Each path has its own draw of the surveys' sampling error.

    A period table responds to the pace at which prevalence changes as well as to its level, so
    the pace must not jump: it starts as the last year's, and fades to a damped long-run drift.
    """
    paces = np.diff(remainder, axis=2)
    own = paces.mean(axis=2, keepdims=True)
    common = own.mean(axis=(1, 3), keepdims=True)
    drift = common + _OWN_DRIFT_SHARE * (own - common)
    ahead = np.arange(1, horizon + 1)[:, None]
    future = drift * _DAMPING**ahead + (paces[:, :, -1:] - drift) * _PACE_KEPT**ahead
    future[1:] += _pace_noise((paces - own).mean(axis=-1), horizon, rng)[..., None]
    return np.concatenate([remainder[:, :, -1:], future], axis=2).cumsum(axis=2)


def _pace_noise(departures: Array, horizon: int, rng: np.random.Generator) -> Array:
    """Future spells like the past `departures` over (path, sex, year), and the drift's own error.

    The point estimate is smoother than the truth, so their size is taken from all the paths.
    """
    paths, sexes, years = departures.shape
    covariance = np.einsum("pst,pzt->sz", departures, departures) / (paths * years)
    draws = draw_normal(covariance, (horizon + 1) * (paths - 1), rng)
    draws = draws.reshape(horizon + 1, paths - 1, sexes)
    lags = np.subtract.outer(np.arange(horizon), np.arange(horizon))
    spells = np.tensordot(np.tril(_PACE_KEPT ** np.abs(lags)), draws[1:], 1)
    spells *= np.sqrt(1 - _PACE_KEPT**2)
    independent_spells = max(years * (1 - _PACE_KEPT) / (1 + _PACE_KEPT), 1)
    settled = 1 - _PACE_KEPT ** np.arange(1, horizon + 1)
    drift_error = settled[:, None, None] * draws[0] / np.sqrt(independent_spells)
    return (spells + drift_error).transpose(1, 2, 0)
