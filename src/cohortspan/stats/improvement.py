"""Yearly changes in log death rates as a Gaussian process over age, period and cohort.

Every effect is random with mean zero, so each is shrunk by how little the data say about it, and
conditioning on the past gives the future's mean and its error together. General Gaussian process
libraries would rebuild, for every origin of a backtest, the one factorisation that is cached here.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cholesky, solve_triangular

from cohortspan.stats.base import Array

GROUP_EDGES = np.array([0, 1, *range(5, 101, 5)])
GROUP_AGES = (GROUP_EDGES[:-1] + GROUP_EDGES[1:] - 1) / 2
GROUPS = len(GROUP_AGES)

_AGE_GAPS = GROUP_AGES[:, None] - GROUP_AGES
_YOUTH = (70 - GROUP_AGES.clip(min=25)) / 30
_FRAILTY = (GROUP_AGES.clip(min=55) - 70) / 20
_COHORT_WEIGHT = np.interp(GROUP_AGES, [15, 40, 85, 105], [0, 1, 1, 0.3])
# About minus half the log of a group's deaths, relative to the group that has the most.
_SCARCITY = np.interp(
    GROUP_AGES,
    [0, 2, 10, 20, 35, 55, 75, 85, 92, 97],
    [1, 2.3, 2.5, 1.7, 1.3, 0.5, 0, 0, 0.6, 1.5],
)
# Far wider than any population's trend, so that the data alone set its level and slope in age.
_FREE_TREND = 0.05**2 * (1 + np.outer(GROUP_AGES - 70, GROUP_AGES - 70) / 50**2)


@dataclass(frozen=True)
class Variation:
    """How large each effect is, as a standard deviation in log rates at 70, and how far it extends.

    A `reach` is the span of ages or cohorts that move together, a `memory` the years over which an
    effect fades to 1/e, and a `tilt` the factor by which it is larger at 40 (for shocks, at 90).
    """

    trend: float
    """Lasts for ever. Zero leaves out the permanent trend altogether."""
    trend_reach: float
    period: float
    """Spells of faster or slower improvement."""
    period_reach: float
    period_memory: float
    period_tilt: float
    cohort: float
    cohort_reach: float
    cohort_memory: float
    quirk: float
    """Single cohorts that differ from their neighbours, such as that of 1919."""
    quirk_memory: float
    step: float
    """One year's change, which stays: the random walk of Lee-Carter."""
    step_reach: float
    step_tilt: float
    lone_step: float
    shock: float
    """One year's change, which is gone by the next, such as a hard winter's."""
    shock_reach: float
    shock_tilt: float
    noise: float
    noise_tilt: float


def _matern(distance: Array) -> Array:
    scaled = np.sqrt(3) * np.abs(distance)
    return (1 + scaled) * np.exp(-scaled)


def _across_ages(size: float | Array, reach: float) -> Array:
    return np.outer(size, size) * _matern(_AGE_GAPS / reach)


def autocovariance(v: Variation, longest_lag: int, count_variance: float = 0) -> Array:
    """The covariance of yearly changes, over (lag from -longest to longest, group, group).

    `count_variance` is the Poisson variance of the log rate in the group with the most deaths.
    """
    lag = np.arange(-longest_lag, longest_lag + 1)[:, None, None]
    apart, cohort_gaps = np.abs(lag), lag - _AGE_GAPS
    trend = _across_ages(v.trend, v.trend_reach) + (_FREE_TREND if v.trend else 0)
    period = _across_ages(v.period * v.period_tilt**_YOUTH, v.period_reach)
    cohort = v.cohort**2 * np.outer(_COHORT_WEIGHT, _COHORT_WEIGHT)
    step = _across_ages(v.step * v.step_tilt**_YOUTH, v.step_reach)
    step += np.diag((v.lone_step * v.step_tilt**_YOUTH) ** 2)
    passing = _across_ages(v.shock * v.shock_tilt**_FRAILTY, v.shock_reach)
    noise = (v.noise * v.noise_tilt**_SCARCITY) ** 2
    passing += np.diag(np.maximum(noise, count_variance * np.exp(2 * _SCARCITY)))
    return (
        trend
        + period * np.exp(-apart / v.period_memory)
        + cohort * _matern(cohort_gaps / v.cohort_reach) * np.exp(-apart / v.cohort_memory)
        + v.quirk**2 * _matern(cohort_gaps) * np.exp(-apart / v.quirk_memory)
        + step * (apart == 0)
        + passing * (2.0 * (apart == 0) - (apart == 1))
    )


def change_covariance(by_lag: Array, years: NDArray[np.int64]) -> Array:
    """The covariance of the changes between successive `years`, which may have gaps.

    Rows run through the groups within each change.
    """
    # Summed twice over lags, so that any two spans' covariance is a difference of four terms.
    summed = np.concatenate([np.zeros_like(by_lag[:1]), by_lag.cumsum(0).cumsum(0)])
    at_years = summed[(years[:, None] - years) + len(by_lag) // 2]
    changes = -np.diff(np.diff(at_years, axis=0), axis=1)
    return changes.transpose(0, 2, 1, 3).reshape(len(changes) * GROUPS, -1)


@lru_cache(maxsize=12)
def _root(variation: Variation, count_variance: float, years: tuple[int, ...]) -> Array:
    by_lag = autocovariance(variation, years[-1] - years[0], count_variance)
    # The transpose is the same matrix in LAPACK's order, so it is factorised in place.
    covariance = change_covariance(by_lag, np.array(years)).T
    return cholesky(covariance, overwrite_a=True, check_finite=False).T


class Process:
    """The process at a run of years: those observed, then those to forecast.

    It is held as the Cholesky root of the changes' covariance. The root's leading block is that of
    the earlier years alone, so one root forecasts from every origin without seeing past it.
    """

    def __init__(
        self, variation: Variation, years: NDArray[np.int64], count_variance: float = 0
    ) -> None:
        self._root = _root(variation, count_variance, tuple(years - years[0]))

    def surprises(self, levels: Array) -> Array:
        """Log rates over (series, the first years, group) as independent standard normal news."""
        changes = np.diff(levels, axis=1).reshape(len(levels), -1)
        known = changes.shape[1]
        block = self._root[:known, :known]
        return solve_triangular(block, changes.T, lower=True, check_finite=False).T

    def expected_change(self, surprises: Array, years_ahead: int) -> Array:
        """The change since the last year of `surprises`, over (series, following year, group)."""
        known = surprises.shape[1]
        changes = surprises @ self._root[known : known + years_ahead * GROUPS, :known].T
        return changes.reshape(len(surprises), -1, GROUPS).cumsum(axis=1)

    def unexpected_steps(self, news: Array) -> Array:
        """What standard normal `news` over (draw, the last years, group) adds to each change."""
        unknown = news.shape[1] * GROUPS
        steps = news.reshape(len(news), unknown) @ self._root[-unknown:, -unknown:].T
        return steps.reshape(news.shape)

    def contributions(self, weights: Array, changes: int) -> Array:
        """What each year's news adds to a weighted sum of the groups' log rates in each year.

        Over (year, year of the news, group of the news), for the first `changes` changes.
        """
        size = changes * GROUPS
        steps = weights @ self._root[:size, :size].reshape(changes, GROUPS, size)
        return steps.cumsum(axis=0).reshape(changes, changes, GROUPS)


def group_means(values: Array) -> Array:
    """Single ages from 0, along the last axis, averaged within each group."""
    sums = np.add.reduceat(values[..., : GROUP_EDGES[-1]], GROUP_EDGES[:-1], axis=-1)
    return sums / np.diff(GROUP_EDGES)
