"""Logistic regression with penalised splines, whose smoothness is estimated from the data.

statsmodels' GLMGam takes neither effective sample sizes with estimated penalties nor the mix of
splines and plain random effects that a prevalence surface needs.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline
from scipy.special import expit

from cohortspan.stats.base import Array, Fit, FitError

_MAX_ITERATIONS = 200


@dataclass(frozen=True)
class Block:
    """Columns whose coefficients share a normal prior.

    Its standard deviation is `spread`, or with `is_estimated` whatever the data support above it.
    """

    columns: Array
    spread: float
    is_estimated: bool = False


def curvature_basis(values: Array, low: float, high: float, spacing: float) -> Array:
    """Cubic P-splines on a range, with one column for each second difference of their weights.

    Straight lines are left out, so an independent prior on these columns is the usual penalty.
    """
    segments = max(int(np.ceil((high - low) / spacing)), 1)
    knots = (low + high) / 2 + spacing * (np.arange(-3, segments + 4) - segments / 2)
    splines = BSpline.design_matrix(values, knots, 3, extrapolate=True)
    return splines @ np.linalg.pinv(np.diff(np.eye(segments + 3), n=2, axis=0))


def fit_penalised_logit(blocks: Sequence[Block], shares: Array, sizes: Array) -> Fit:
    """Coefficients and their posterior covariance, which allows for the bias of smoothing.

    `sizes` are effective sample sizes. Spreads are estimated by Schall's (1991) iteration.
    """
    design = np.hstack([block.columns for block in blocks])
    member = np.repeat(np.arange(len(blocks)), [block.columns.shape[1] for block in blocks])
    floors = np.array([block.spread for block in blocks]) ** 2
    is_estimated = np.array([block.is_estimated for block in blocks])
    variances = np.where(is_estimated, np.maximum(floors, 0.1**2), floors)
    start = (shares * sizes + 0.5) / (sizes + 1)
    predictor = np.log(start / (1 - start))
    for _ in range(_MAX_ITERATIONS):
        fitted = expit(predictor)
        weights = sizes * fitted * (1 - fitted)
        information = (design.T * weights) @ design
        score = design.T @ (weights * predictor + sizes * (shares - fitted))
        # The spreads settle slowly, but cheaply while the weights are held.
        for _ in range(5):
            covariance = np.linalg.inv(information + np.diag(1 / variances[member]))
            coefficients = covariance @ score
            freedom = np.bincount(member, 1 - np.diag(covariance) / variances[member], len(blocks))
            estimates = np.bincount(member, coefficients**2, len(blocks)) / freedom.clip(min=1e-9)
            variances = np.where(is_estimated, np.maximum(estimates, floors), floors)
        previous, predictor = predictor, design @ coefficients
        if np.abs(predictor - previous).max() < 1e-5:
            return Fit(coefficients, (covariance + covariance.T) / 2)
    raise FitError(f"smoothing did not converge in {_MAX_ITERATIONS} iterations")
