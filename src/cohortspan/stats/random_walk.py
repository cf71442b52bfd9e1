"""Several series as one random walk with drift.

statsmodels' VAR takes no gaps in the years, and its paths leave out the error in the drift.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from cohortspan.stats.base import Array, draw_normal


def drift(years: NDArray[np.int64], series: Array) -> Array:
    """The yearly change of series whose last axis runs over `years`, which may have gaps."""
    return (series[..., -1] - series[..., 0]) / (years[-1] - years[0])


def step_covariance(years: NDArray[np.int64], series: Array, lag: int = 1) -> Array:
    """Unbiased covariance of a year's steps, one series per row, from changes over `lag` points.

    Smoothing hides the noise of single years, so a smoothed series needs a longer lag.
    """
    gaps, span = years[lag:] - years[:-lag], years[-1] - years[0]
    surprises = series[:, lag:] - series[:, :-lag] - drift(years, series)[:, None] * gaps
    return (surprises / gaps) @ surprises.T / np.sum(1 - gaps / span)


def simulate_departures(
    years: NDArray[np.int64], covariance: Array, horizon: int, count: int, rng: np.random.Generator
) -> Array:
    """Departures from the drift over (series, path, year ahead): steps and the drift's own error.

    Years are drawn in order, so a longer horizon leaves the earlier ones as they were.
    """
    draws = draw_normal(covariance, (horizon + 1) * count, rng)
    draws = draws.reshape(horizon + 1, count, len(covariance))
    drift_error = draws[0] / np.sqrt(years[-1] - years[0])
    return np.cumsum(draws[1:] + drift_error, axis=0).T
