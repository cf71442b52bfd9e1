"""Stabilised inverse-probability weights (Robins, Hernán and Brumback 2000), and their checks.

statsmodels' treatment effects take only one binary treatment, at one time.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cohortspan.stats.base import Array
from cohortspan.stats.multinomial import WEAK_PENALTY, fit_multinomial

_NO_SUPPORT = 1e-3


@dataclass(frozen=True)
class Stabilised:
    ratios: Array
    """Per row, the probability of its level without the confounders over that with them."""
    unsupported: Array
    """Per level, in sorted order: the share of its expected rows whose confounders rule it out."""


def stabilise(without_confounders: Array, with_confounders: Array, level: ArrayLike) -> Stabilised:
    """One time step's weights for a treatment, or for staying in a study."""
    levels, codes = np.unique(np.asarray(level), return_inverse=True)
    if with_confounders.shape == without_confounders.shape:
        return Stabilised(np.ones(len(codes)), np.zeros(len(levels)))
    numerator, denominator = (
        fit_multinomial(x, codes, penalty=WEAK_PENALTY).probabilities
        for x in (without_confounders, with_confounders)
    )
    rows = np.arange(len(codes))
    ruled_out = denominator < _NO_SUPPORT * numerator
    return Stabilised(
        numerator[rows, codes] / denominator[rows, codes],
        (numerator * ruled_out).sum(axis=0) / numerator.sum(axis=0),
    )


def truncate(weights: Array, share: float) -> Array:
    """The weights with that share of each tail drawn in to its quantile."""
    return weights.clip(*np.quantile(weights, [share, 1 - share]))


def standardised_differences(x: Array, confounders: Array, weights: Array) -> Array:
    """Each confounder's weighted regression on `x`, in units of its unweighted deviation.

    Stabilised weights balance confounders only given the numerator's covariates, so `x` holds
    those as well as the treatment. The result has a row per column of `x`.
    """
    weighted = (x * weights[:, None]).T
    return np.linalg.solve(weighted @ x, weighted @ confounders) / confounders.std(axis=0)
