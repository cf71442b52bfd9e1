"""Least-squares Lee-Carter with covariates and one period index for all groups.

Equation 1 of Cao (2016). Rates run over (group, year, age), and covariates add a last axis. Each
group has coefficients of its own. statsmodels has no bilinear models.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigh

from cohortspan.stats.base import Array, FitError

_MAX_ITERATIONS = 500
_TOLERANCE = 1e-9


@dataclass(frozen=True)
class LeeCarter:
    sensitivity: Array
    """By group and age, with length 1."""
    index: Array
    coefficients: Array
    """By group and covariate."""
    residuals: Array
    free_covariates: Array
    """One row per cell: the part of each covariate that the age and period terms cannot mimic."""
    total_squares: float
    """Around each group and age's mean."""

    @property
    def parameter_count(self) -> int:
        return 2 * self.sensitivity.size + self.index.size - 2 + self.coefficients.size

    @property
    def adjusted_r_squared(self) -> float:
        cells = self.residuals.size
        unexplained = np.sum(self.residuals**2) / (cells - self.parameter_count)
        return float(1 - unexplained * (cells - self.sensitivity.size) / self.total_squares)

    def coefficient_shifts(self, changes: Array) -> Array:
        """To first order, how each change in the log rates (first axis) moves the coefficients."""
        weights = np.linalg.pinv(self.free_covariates).reshape(-1, *self.residuals.shape)
        return np.tensordot(weights.T, changes.T, ([0, 1, 2], [0, 1, 2])).T

    def clustered_covariance(self, clusters: NDArray[np.int64]) -> Array:
        """The flattened coefficients' jackknife covariance, leaving out a cluster at a time."""
        labels = np.broadcast_to(clusters, self.residuals.shape).ravel()
        free, residuals = self.free_covariates, self.residuals.ravel()
        kept = (labels != np.unique(labels)[:, None])[:, None] * free.T
        shifts = (np.linalg.pinv(kept @ free, hermitian=True) @ (kept @ residuals)[..., None])[
            ..., 0
        ]
        return shifts.T @ shifts


def fit_lee_carter(log_rates: Array, covariates: Array) -> LeeCarter:
    """Gauss-Newton on the coefficients, with the other terms solved exactly at each step.

    Alternating between the two crawls, because cohort covariates are nearly collinear with them.
    """
    rates = log_rates - log_rates.mean(axis=1, keepdims=True)
    terms = covariates - covariates.mean(axis=1, keepdims=True)
    fit = _profile(rates, terms, np.zeros((len(rates), terms.shape[-1])))
    if not terms.size:
        return fit
    scales = np.sqrt(np.sum(covariates**2, axis=(1, 2))).ravel().clip(min=1e-100)
    for _ in range(_MAX_ITERATIONS):
        free = fit.free_covariates / scales
        products = free.T @ free
        if np.linalg.eigvalsh(products)[0] < 1e-13:
            raise FitError("the covariates cannot be told apart from age, period and each other")
        step = np.linalg.solve(products, free.T @ fit.residuals.ravel()) / scales
        squares = np.sum(fit.residuals**2)
        # A gain below the sum's own rounding error could never be confirmed.
        gain = np.sum((fit.free_covariates @ step) ** 2)
        if gain <= _TOLERANCE**2 * fit.total_squares + 1e-13 * squares:
            return fit
        for length in 0.5 ** np.arange(30):
            trial = _profile(rates, terms, fit.coefficients + length * step.reshape(len(rates), -1))
            # A step twice too long still gains a little, and would zigzag for ever.
            if np.sum(trial.residuals**2) < squares - length * gain / 2:
                break
        else:
            return fit  # Nothing is left to gain within rounding error.
        fit = trial
    raise FitError(f"the fit did not converge in {_MAX_ITERATIONS} iterations")


def _profile(rates: Array, terms: Array, coefficients: Array) -> LeeCarter:
    adjusted = rates - np.einsum("gtxj,gj->gtx", terms, coefficients)
    groups, years, _ = rates.shape
    # Only the first singular vectors are needed, which is far quicker than a whole decomposition.
    by_year = np.hstack(list(adjusted))
    period = eigh(by_year @ by_year.T, subset_by_index=[years - 1, years - 1])[1][:, 0]
    period *= np.copysign(1, np.sum(period @ by_year))
    size = np.linalg.norm(period @ by_year)
    if not size:
        raise FitError("the rates never change")
    sensitivity = period @ adjusted / size
    residuals = adjusted - size * period[:, None] * sensitivity[:, None]

    own = np.moveaxis(terms, -1, 1)
    own = own - period[:, None] * (period @ own)[:, :, None]
    along = own @ sensitivity[:, None, :, None]
    free = -along[:, :, None] * sensitivity[:, None]
    for group in range(groups):
        free[group, :, group] += own[group]
    return LeeCarter(
        sensitivity,
        size * period,
        coefficients,
        residuals,
        free.reshape(coefficients.size, rates.size).T,
        float(np.sum(rates**2)),
    )
