"""Negative binomial regression (variance = mean + dispersion x mean²), dispersion estimated.

statsmodels' GLM needs the dispersion to be given, and its discrete model searches for it with
general optimisers that take no account of the boundary at zero. This follows R's MASS::glm.nb.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import digamma

from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.newton import Derivatives, maximise, orthonormal_basis
from cohortspan.stats.survey import Design

_MAX_ROUNDS = 50
# Below this the score is lost in rounding, and the counts are as good as Poisson.
_SMALLEST_DISPERSION = 1e-6
_LARGEST_DISPERSION = 1e4


@dataclass(frozen=True)
class NegativeBinomialFit(Fit):
    dispersion: float
    """1 / theta in R's terms. Zero where the counts vary no more than Poisson counts."""


def fit_negative_binomial(
    covariates: ArrayLike, counts: ArrayLike, exposure: ArrayLike, design: Design | None = None
) -> NegativeBinomialFit:
    """Log rate ratios for the columns of `covariates`, which must include any intercept.

    The covariance is clustered where a design is given, and else the inverse expected information.
    """
    x, y, size = (np.asarray(values, dtype=float) for values in (covariates, counts, exposure))
    if not (all(np.isfinite(a).all() for a in (x, y, size)) and (y >= 0).all() & (size > 0).all()):
        raise ValueError("every row needs its covariates, a count and a positive exposure")
    basis = orthonormal_basis(x, np.ones(len(x)))
    z, offset = x @ basis, np.log(size)
    parameters = (np.log(y + 0.5) - offset) @ z / len(z)
    dispersion = 0.0

    def evaluate(trial: Array) -> Derivatives:
        predictor = z @ trial + offset
        mean = np.exp(predictor)
        inflation = 1 + dispersion * mean
        penalty = (y + 1 / dispersion) * np.log1p(dispersion * mean) if dispersion else mean
        curvature = mean * (1 + dispersion * y) / inflation**2
        return Derivatives(
            float(y @ predictor - penalty.sum()),
            ((y - mean) / inflation) @ z,
            (z * curvature[:, None]).T @ z,
        )

    for _ in range(_MAX_ROUNDS):
        parameters = maximise(evaluate, parameters)
        mean = np.exp(z @ parameters + offset)
        previous, dispersion = dispersion, _best_dispersion(y, mean)
        if abs(dispersion - previous) <= 1e-7 * dispersion:
            break
    else:
        raise FitError("the negative binomial's dispersion did not converge")

    inflation = 1 + dispersion * mean
    information = (z * (mean / inflation)[:, None]).T @ z
    if design is None:
        covariance = np.linalg.inv(information)
    else:
        covariance = design.sandwich(information, z * ((y - mean) / inflation)[:, None])
    return NegativeBinomialFit(basis @ parameters, basis @ covariance @ basis.T, dispersion)


def _best_dispersion(y: Array, mean: Array) -> float:
    def score(log_dispersion: float) -> float:
        """The log likelihood's slope in theta, which has the opposite sign to that in 1 / theta."""
        theta = np.exp(-log_dispersion)
        terms = digamma(y + theta) - digamma(theta) - np.log1p(mean / theta)
        return float(np.sum(terms + (mean - y) / (mean + theta)))

    lowest, highest = np.log([_SMALLEST_DISPERSION, _LARGEST_DISPERSION])
    if score(lowest) >= 0:
        return 0.0
    if score(highest) <= 0:
        raise FitError("the counts are too uneven for a negative binomial model")
    return float(np.exp(brentq(score, lowest, highest, xtol=1e-10)))
