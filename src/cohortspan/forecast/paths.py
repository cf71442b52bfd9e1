"""Simulated arrays. Paths run along the first axis, and path 0 is the point estimate."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from cohortspan.stats.base import Array, draw_normal, interval
from cohortspan.stats.random_walk import drift, simulate_departures, step_covariance

_PATH_YEARS_PER_SLAB = 4000


def year_slabs(year_count: int, simulations: int) -> list[slice]:
    """Runs of years whose paths take a few megabytes, however many paths and years there are."""
    step = max(_PATH_YEARS_PER_SLAB // max(simulations, 1), 1)
    return [slice(first, min(first + step, year_count)) for first in range(0, year_count, step)]


def with_point_estimate(noise: Array) -> Array:
    """Simulated noise, after a first path that has none."""
    return np.concatenate([np.zeros((1, *noise.shape[1:])), noise])


def draw_paths(estimates: Array, covariance: Array, count: int, rng: np.random.Generator) -> Array:
    """The estimates, then `count` draws around them."""
    return estimates + with_point_estimate(draw_normal(covariance, count, rng))


def draw_shares(shares: Array, sizes: Array, count: int, rng: np.random.Generator) -> Array:
    """Shares over (cell, class), then draws from a Dirichlet with each cell's sampling variance.

    `sizes` are effective sample sizes. The draws are amounts, which the caller scales to sum to 1.
    """
    concentration = shares * np.maximum(sizes - 1, 1)[:, None]
    return np.concatenate([shares[None], rng.standard_gamma(concentration, (count, *shares.shape))])


def summarise(**paths: Array) -> dict[str, Array]:
    """Each quantity's point estimate and, if it was simulated, its 95% interval."""
    columns = {}
    for name, values in paths.items():
        columns[name] = values[0]
        if len(values) > 1:
            columns[f"{name}_lower"], columns[f"{name}_upper"] = interval(values[1:])
    return columns


class ScenarioChange:
    """Differences from the baseline, path by path. The first paths given are the baseline's."""

    def __init__(self) -> None:
        self._baseline: Array | None = None

    def of(self, paths: Array) -> Array:
        if self._baseline is None:
            self._baseline = paths
        return paths - self._baseline


def walk(
    years: NDArray[np.int64],
    series: list[Array],
    horizon: int,
    rng: np.random.Generator,
    lag: int = 1,
) -> Array:
    """Series over (path, year), walked on together: their changes over (series, path, year)."""
    stacked = np.array(series)
    covariance = step_covariance(years, stacked[:, 0], lag)
    noise = simulate_departures(years, covariance, horizon, stacked.shape[1] - 1, rng)
    trend = drift(years, stacked)[..., None] * np.arange(1, horizon + 1)
    return trend + np.array([with_point_estimate(one) for one in noise])
