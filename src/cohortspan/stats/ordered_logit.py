"""Proportional-odds regression with weights and design-based errors.

statsmodels' OrderedModel takes no weights.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import expit, logit

from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.newton import Derivatives, maximise, orthonormal_basis
from cohortspan.stats.survey import Design


def fit_ordered_logit(
    covariates: ArrayLike,
    level: ArrayLike,
    level_count: int,
    weights: ArrayLike | None = None,
    design: Design | None = None,
) -> Fit:
    """The slopes, then the cutpoints, of logit P(level <= k) = cutpoint[k] - x @ slopes.

    Levels count from 0, and `covariates` hold no intercept. The covariance is design-based where
    a design is given, and else the inverse information.
    """
    x, y = np.asarray(covariates, dtype=float), np.asarray(level, dtype=np.intp)
    weight = np.ones(len(x)) if weights is None else np.asarray(weights, dtype=float)
    if not (np.isfinite(x).all() and (weight > 0).all() and ((y >= 0) & (y < level_count)).all()):
        raise ValueError("every row needs its covariates, a known level and a positive weight")
    totals = np.bincount(y, weight, level_count)
    if not totals.all():
        raise FitError("some level of the outcome never occurs")
    centre = np.average(x, axis=0, weights=weight)
    basis = orthonormal_basis(x - centre, weight)
    likelihood = _Likelihood((x - centre) @ basis, y, level_count, weight)
    cutpoints = logit(np.cumsum(totals)[:-1] / totals.sum())
    parameters = maximise(likelihood.evaluate, np.r_[np.zeros(len(basis)), cutpoints])

    information = likelihood.evaluate(parameters).information
    if design is None:
        covariance = np.linalg.inv(information)
    else:
        covariance = design.sandwich(information, likelihood.terms(parameters)[1] * weight[:, None])
    undo = np.eye(len(parameters))
    undo[: len(basis), : len(basis)] = basis
    undo[len(basis) :, : len(basis)] = centre @ basis
    return Fit(undo @ parameters, undo @ covariance @ undo.T)


def level_probabilities(log_odds_at_or_below: Array) -> Array:
    """Each level's probability, from cumulative log odds along the last axis."""
    return np.diff(expit(log_odds_at_or_below), prepend=0, append=1)


class _Likelihood:
    """A row's probability is F(upper) - F(lower), and both bounds are linear in the parameters."""

    def __init__(self, x: Array, level: NDArray[np.intp], level_count: int, weight: Array) -> None:
        indicators = np.eye(level_count)[level]
        self.upper = np.hstack([-x, indicators[:, :-1]])
        self.lower = np.hstack([-x, indicators[:, 1:]])
        self.is_lowest, self.is_highest = level == 0, level == level_count - 1
        self.weight = weight

    def terms(self, parameters: Array) -> tuple[Array, Array, Array, Array]:
        """Each row's probability and score, and the curvature at its upper and lower bound."""
        upper = np.where(self.is_highest, np.inf, self.upper @ parameters)
        lower = np.where(self.is_lowest, -np.inf, self.lower @ parameters)
        probability = expit(upper) * expit(-lower) * -np.expm1(lower - upper)
        rise, fall = (expit(bound) * expit(-bound) / probability for bound in (upper, lower))
        score = self.upper * rise[:, None] - self.lower * fall[:, None]
        return probability, score, rise * np.tanh(upper / 2), fall * np.tanh(lower / 2)

    def evaluate(self, parameters: Array) -> Derivatives:
        probability, score, at_upper, at_lower = self.terms(parameters)
        weight = self.weight
        information = (
            (score.T * weight) @ score
            + (self.upper.T * weight * at_upper) @ self.upper
            - (self.lower.T * weight * at_lower) @ self.lower
        )
        return Derivatives(float(weight @ np.log(probability)), weight @ score, information)
