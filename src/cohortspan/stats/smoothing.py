"""Logistic regression with penalised splines, whose smoothness is estimated from the data.

statsmodels' GLMGam takes neither effective sample sizes with estimated penalties nor the mix of
splines and plain random effects that a prevalence surface needs.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dsyrk
from scipy.linalg.lapack import dlauum, dpotrf, dtrtri
from scipy.special import expit

from cohortspan.stats.base import Array, Fit, FitError

_MAX_ITERATIONS = 200
_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Block:
    """Columns whose coefficients share a normal prior, of standard deviation `spread`.

    With a finite `trust` the spread is estimated, and the one given counts as that many cases.
    """

    columns: Array
    spread: float
    trust: float = np.inf


def curvature_basis(values: Array, low: float, high: float, spacing: float) -> Array:
    """Cubic P-splines of values in a range, with a column for each second difference of weights.

    Straight lines are left out, so an independent prior on these columns is the usual penalty.
    """
    segments = max(int(np.ceil((high - low) / spacing)), 1)
    peaks = (low + high) / 2 + spacing * (np.arange(-1, segments + 2) - segments / 2)
    # Evenly spaced, they have a closed form. scipy's would take a third of a second to load.
    nearness = (2 - np.abs(values[:, None] - peaks) / spacing).clip(min=0)
    splines = (nearness**3 - 4 * (nearness - 1).clip(min=0) ** 3) / 6
    return splines @ np.linalg.pinv(np.diff(np.eye(segments + 3), n=2, axis=0))


def fit_penalised_logit(
    blocks: Sequence[Block],
    shares: Array,
    sizes: Array,
    prior_means: Array | None = None,
    cell_noise: float = 0,
    bend: Callable[[Array, Array], Array] | None = None,
) -> tuple[Fit, Array]:
    """Coefficients with their posterior covariance, and each block's spread.

    `sizes` are effective sample sizes, and `cell_noise` is how far a cell's log odds stray beyond
    them. `bend` turns the coefficients and the linear predictor into log odds, where those differ
    a little. Spreads are estimated by Schall's (1991) iteration.
    """
    design = np.hstack([block.columns for block in blocks])
    member = np.repeat(np.arange(len(blocks)), [block.columns.shape[1] for block in blocks])
    means = np.zeros(len(member)) if prior_means is None else prior_means
    variances = guesses = np.array([block.spread for block in blocks]) ** 2
    doubt = 1 / np.array([block.trust for block in blocks])
    start = (shares * sizes + 0.5) / (sizes + 1)
    linear = log_odds = np.log(start / (1 - start))
    for _ in range(_MAX_ITERATIONS):
        fitted = expit(log_odds).clip(1e-6, 1 - 1e-6)
        spread = fitted * (1 - fitted)
        root = np.sqrt(1 / (1 / (sizes * spread) + cell_noise**2))
        weighted = design * root[:, None]
        precision = dsyrk(1, weighted.T)
        precision[np.diag_indices(len(member))] += 1 / variances[member]
        factor = _root_of_inverse(precision)
        working = linear + (shares - fitted) / spread - design @ means
        departures = factor @ ((root * working) @ weighted @ factor)
        linear = design @ (means + departures)
        previous, log_odds = log_odds, bend(means + departures, linear) if bend else linear
        if np.abs(log_odds - previous).max() < _TOLERANCE:
            upper = dlauum(factor)[0]
            return Fit(means + departures, upper + np.triu(upper, 1).T), np.sqrt(variances)
        posterior = np.einsum("ij,ij->i", factor, factor)
        freedom = np.bincount(member, 1 - posterior / variances[member], len(blocks))
        squares = np.bincount(member, departures**2, len(blocks))
        # Each step falls short of where they settle, so taking it half as far again saves a third.
        estimates = (guesses + doubt * squares) / (1 + doubt * freedom)
        variances = estimates * np.sqrt(estimates / variances).clip(0.5, 2)
    raise FitError(f"smoothing did not converge in {_MAX_ITERATIONS} iterations")


def _root_of_inverse(precision: Array) -> Array:
    """From the upper half of a matrix. Only the last iteration needs the inverse itself."""
    factor, failed = dpotrf(precision, overwrite_a=True)
    if failed:
        raise FitError("the survey's figures are too extreme to smooth")
    return dtrtri(factor, overwrite_c=True)[0]
