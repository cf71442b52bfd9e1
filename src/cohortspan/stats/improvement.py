"""Yearly changes in log death rates as a Gaussian process over age, period and cohort.

Every effect is random with mean zero, so each is shrunk by how little the data say about it, and
conditioning on the past gives the future's mean and its error together. General Gaussian process
libraries would rebuild, for every origin of a backtest, the one factorisation that is cached here.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cholesky
from scipy.linalg.lapack import dtrtrs

from cohortspan.stats.base import Array

GROUP_EDGES = np.array([0, 1, *range(5, 101, 5)])
GROUP_AGES = (GROUP_EDGES[:-1] + GROUP_EDGES[1:] - 1) / 2
GROUPS = len(GROUP_AGES)

_AGE_GAPS = GROUP_AGES[:, None] - GROUP_AGES
_YOUTH = (70 - GROUP_AGES.clip(min=25)) / 30
_FRAILTY = (GROUP_AGES.clip(min=55) - 70) / 20
_COHORT_WEIGHT = np.interp(GROUP_AGES, [15, 40, 85, 105], [0, 1, 1, 0.3])
_YOUNG_ADULTS = np.interp(GROUP_AGES, [7, 20, 35, 60], [0, 1, 1, 0])
# About minus half the log of a group's deaths, relative to the group that has the most.
SCARCITY = np.interp(
    GROUP_AGES,
    [0, 2, 10, 20, 35, 55, 75, 85, 92, 97],
    [1, 2.3, 2.5, 1.7, 1.3, 0.5, 0, 0, 0.6, 1.5],
)
_LINE_IN_AGE = 1 + np.outer(GROUP_AGES - 70, GROUP_AGES - 70) / 50**2


@dataclass(frozen=True)
class Variation:
    """How large each effect is, as a standard deviation in log rates at 70, and how far it extends.

    A `reach` is the span of ages or cohorts that move together, a `memory` the years over which an
    effect fades to 1/e, and a `tilt` the factor by which it is larger at 40 (for winters, at 90).
    """

    free_trend: float
    """A straight line in age that lasts for ever. If it is large, the data alone set the trend."""
    trend: float
    """A curve in age that lasts for ever."""
    trend_reach: float
    period: float
    """Spells of faster or slower improvement."""
    period_reach: float
    period_memory: float
    period_tilt: float
    wave: float
    """Young adults' rates rising and falling back, as with road deaths, AIDS and overdoses."""
    wave_reach: float
    wave_memory: float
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
    winter: float
    """One year's change, which is gone by the next, such as a hard winter's."""
    winter_reach: float
    winter_tilt: float


class Noise(NamedTuple):
    """The standard deviation that chance gives a log rate, as if in the group with most deaths."""

    young: float = 0
    old: float = 0

    @property
    def variances(self) -> Array:
        """By group."""
        youth = np.interp(GROUP_AGES, [35, 60], [1, 0])
        return (self.young**youth * self.old ** (1 - youth) * np.exp(SCARCITY)) ** 2


Term = tuple[Array, Array]
"""A covariance of log rates: the product of one over the years and one over the groups."""


def _matern(distance: Array) -> Array:
    scaled = np.sqrt(3) * np.abs(distance)
    return (1 + scaled) * np.exp(-scaled)


def across_ages(size: float | Array, reach: float) -> Array:
    return np.outer(size, size) * _matern(_AGE_GAPS / reach)


def autocovariance(v: Variation, longest_lag: int, noise: Noise) -> Array:
    """The covariance of yearly changes, over (lag from -longest to longest, group, group)."""
    lag = np.arange(-longest_lag, longest_lag + 1)[:, None, None]
    apart, cohort_gaps = np.abs(lag), lag - _AGE_GAPS
    trend = across_ages(v.trend, v.trend_reach) + v.free_trend**2 * _LINE_IN_AGE
    period = across_ages(v.period * v.period_tilt**_YOUTH, v.period_reach)
    wave = across_ages(v.wave * _YOUNG_ADULTS, v.wave_reach)
    before, now, after = (_matern((lag + shift) / v.wave_memory) for shift in (-1, 0, 1))
    cohort = v.cohort**2 * np.outer(_COHORT_WEIGHT, _COHORT_WEIGHT)
    step = across_ages(v.step * v.step_tilt**_YOUTH, v.step_reach)
    passing = across_ages(v.winter * v.winter_tilt**_FRAILTY, v.winter_reach)
    passing += np.diag(noise.variances)
    # Waves and passing effects belong to the rates themselves, so a change holds two of each.
    return (
        trend
        + period * np.exp(-apart / v.period_memory)
        + wave * (2 * now - before - after)
        + cohort * _matern(cohort_gaps / v.cohort_reach) * np.exp(-apart / v.cohort_memory)
        + v.quirk**2 * _matern(cohort_gaps) * np.exp(-apart / v.quirk_memory)
        + step * (apart == 0)
        + passing * (2.0 * (apart == 0) - (apart == 1))
    )


def change_covariance(by_lag: Array, years: NDArray[np.int64], lower_only: bool = False) -> Array:
    """The covariance of the changes between successive `years`, which may have gaps.

    Rows run through the groups within each change. Cholesky's method reads only the lower half.
    """
    # Summed twice over lags, so that any two spans' covariance is a difference of four terms.
    summed = np.concatenate([np.zeros_like(by_lag[:1]), by_lag.cumsum(0).cumsum(0)])
    summed, count = summed.swapaxes(0, 1).copy(), len(years) - 1
    changes = np.zeros((count, GROUPS, count, GROUPS))
    lags = years[:, None] - years + len(by_lag) // 2
    ends = np.arange(len(years)) + 2 if lower_only else np.full(len(years), len(years))
    rows = (np.diff(summed.take(lag[:end], 1), axis=1) for lag, end in zip(lags, ends, strict=True))
    for change, (before, after) in zip(changes, pairwise(rows), strict=True):
        np.subtract(before, after[:, : before.shape[1]], out=change[:, : before.shape[1]])
    return changes.reshape(count * GROUPS, -1)


def _root(
    variation: Variation, noise: Noise, years: tuple[int, ...], added: Sequence[Term] = ()
) -> Array:
    by_lag = autocovariance(variation, years[-1] - years[0], noise)
    covariance = change_covariance(by_lag, np.array(years), lower_only=True)
    if added:
        over_years, over_groups = map(np.array, zip(*added, strict=True))
        changes = np.diff(np.diff(over_years, axis=1), axis=2)
        rows = covariance.reshape(len(years) - 1, GROUPS, -1, GROUPS)
        for year in np.flatnonzero(changes.any(axis=(0, 2))):
            own = np.tensordot(changes[:, year, : year + 1], over_groups, (0, 0))
            rows[year, :, : year + 1] += own.swapaxes(0, 1)
    # The transpose is the same matrix in LAPACK's order, so it is factorised in place.
    return cholesky(covariance.T, overwrite_a=True, check_finite=False).T


# A backtest asks for the same few roots again and again. Each of these takes up to 12 MB.
_MOST_YEARS_KEPT = 60
_kept_root = lru_cache(maxsize=18)(_root)
_roots_in_use = WeakValueDictionary[Hashable, Array]()


class Process:
    """The process at a run of years: those observed, then those to forecast.

    It is held as the Cholesky root of the changes' covariance. The root's leading block is that of
    the earlier years alone, so one root forecasts from every origin without seeing past it.
    """

    def __init__(
        self,
        variation: Variation,
        years: NDArray[np.int64],
        noise: Noise,
        added: Sequence[Term] = (),
    ) -> None:
        """`added` holds what else moves the log rates in these years, such as a pandemic."""
        key = variation, noise, tuple(years - years[0])
        whole_key = (*key, *(matrix.tobytes() for term in added for matrix in term))
        if (root := _roots_in_use.get(whole_key)) is None:
            is_kept = not added and len(years) <= _MOST_YEARS_KEPT
            root = _roots_in_use[whole_key] = _kept_root(*key) if is_kept else _root(*key, added)
        self._root = root

    def surprises(self, levels: Array) -> Array:
        """Log rates over (series, the first years, group) as independent standard normal news."""
        changes = np.diff(levels, axis=1).reshape(len(levels), -1)
        # Given whole rows, LAPACK reads the leading block in place. scipy's wrapper would copy it.
        return dtrtrs(self._root[: changes.shape[1]].T, changes.T, trans=True)[0].T

    def expected_change(self, surprises: Array, years_ahead: int) -> Array:
        """The change since the last year of `surprises`, over (series, following year, group)."""
        known = surprises.shape[1]
        changes = surprises @ self._root[known : known + years_ahead * GROUPS, :known].T
        return changes.reshape(len(surprises), -1, GROUPS).cumsum(axis=1)

    def unexpected_steps(self, news: Array, known: int) -> Array:
        """What standard normal `news` adds to each change after the first `known` years.

        Both are over (draw, year, group).
        """
        if not news.any():
            return np.zeros(news.shape)
        return (news.reshape(len(news), -1) @ self._block(known, news.shape[1]).T).reshape(
            news.shape
        )

    def weights_on_news(self, weights: Array, known: int) -> Array:
        """Weights on those steps, over (sum, year, group), as weights on the news."""
        on_news = weights.reshape(len(weights), -1) @ self._block(known, weights.shape[1])
        return on_news.reshape(weights.shape)

    def _block(self, known: int, years: int) -> Array:
        span = slice((known - 1) * GROUPS, (known - 1 + years) * GROUPS)
        return self._root[span, span]

    def same_year_effects(self, changes: int) -> Array:
        """What each year's news adds to its own change, over (change, group, group of the news)."""
        size = changes * GROUPS
        return np.einsum("tgth->tgh", self._root[:size, :size].reshape(changes, GROUPS, -1, GROUPS))

    def contributions(self, weights: Array, changes: int) -> Array:
        """What each year's news adds to weighted sums of the groups' log rates in each year.

        Over (sum, year, year of the news, group of the news), for the first `changes` changes.
        """
        size = changes * GROUPS
        steps = weights @ self._root[:size, :size].reshape(changes, GROUPS, size)
        return steps.cumsum(axis=0).swapaxes(0, 1).reshape(-1, changes, changes, GROUPS)


def group_means(values: Array) -> Array:
    """Single ages from 0, along the last axis, averaged within each group."""
    sums = np.add.reduceat(values[..., : GROUP_EDGES[-1]], GROUP_EDGES[:-1], axis=-1)
    return sums / np.diff(GROUP_EDGES)
