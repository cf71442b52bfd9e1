"""Logits for survey respondents pooled into cells, with fixed or crossed random effects.

statsmodels' binomial mixed model is Bayesian and takes no weights.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.special import expit

from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.glm import fit_glm
from cohortspan.stats.newton import Derivatives, maximise
from cohortspan.stats.survey import Design

_FIRST_DEVIATION = 0.1


class Cells:
    """Weighted counts by cell, with the sampling units that they came from.

    Weights are scaled to add up to Kish's effective sample size, since a random effect is shrunk
    by the amount of data behind it.
    """

    def __init__(
        self, cell_of_row: ArrayLike, outcome: ArrayLike, weights: ArrayLike, design: Design
    ) -> None:
        cell, weight = np.asarray(cell_of_row), np.asarray(weights, dtype=float)
        weight = weight * weight.sum() / (weight @ weight)
        shape = (len(design.stratum_of_unit), cell.max() + 1)
        self._unit_trials, self._unit_cases = (
            sparse.csr_array((values, (design.unit_of_row, cell)), shape)
            for values in (weight, weight * np.asarray(outcome))
        )
        self._design = design
        self.trials: Array = self._unit_trials.sum(axis=0)
        self.cases: Array = self._unit_cases.sum(axis=0)

    def information(self, columns: Array, predictor: Array) -> Array:
        return (columns.T * (self.trials * expit(predictor) * expit(-predictor))) @ columns

    def score_covariance(self, columns: Array, predictor: Array) -> Array:
        expected = self._unit_trials @ (columns * expit(predictor)[:, None])
        return self._design.covariance_of_units(self._unit_cases @ columns - expected)


@dataclass(frozen=True)
class MixedLogit(Fit):
    """Coefficients run: the fixed effects, then each grouping's conditional modes."""

    standard_deviations: Array


def fit_fixed_logit(covariates: Array, cells: Cells) -> Fit:
    """One row of covariates per cell, intercept included. The covariance is design-based."""
    coefficients = _plain_logit(covariates, cells).coefficients
    predictor = covariates @ coefficients
    bread = np.linalg.inv(cells.information(covariates, predictor))
    return Fit(coefficients, bread @ cells.score_covariance(covariates, predictor) @ bread)


def fit_mixed_logit(
    covariates: Array, groupings: Sequence[NDArray[np.intp]], cells: Cells
) -> MixedLogit:
    """A random intercept for each grouping of the cells, by Laplace's approximation as in lme4.

    Groups are numbered from 0. The covariance is that of prediction error: design-based sampling
    error plus what shrinkage adds, with the standard deviations taken as known.
    """
    from scipy.optimize import minimize

    model = _Laplace(covariates, groupings, cells)
    fixed_count = covariates.shape[1]
    deviations = np.full(len(groupings), _FIRST_DEVIATION)
    start = np.concatenate([_plain_logit(covariates, cells).coefficients, deviations])
    # Measured in rough standard errors, the parameters all suit one tolerance.
    scale = np.eye(len(start)) * _FIRST_DEVIATION / 5
    scale[:fixed_count, :fixed_count] = np.linalg.cholesky(
        model.joint(start)[-1][:fixed_count, :fixed_count]
    )

    def objective(shift: Array) -> tuple[float, Array]:
        value, gradient = model.evaluate(start + scale @ shift)
        return -value, -gradient @ scale

    result = minimize(objective, 0 * start, jac=True, method="BFGS", options={"gtol": 1e-6})
    if not np.abs(result.jac).max() < 1e-2:
        raise FitError("the random-effects logit did not converge")
    best = start + scale @ result.x
    columns, coefficients, prior, bread = model.joint(best)
    meat = cells.score_covariance(columns, columns @ coefficients) + prior
    units = np.concatenate([np.ones(fixed_count), best[fixed_count:][model.grouping_of_effect]])
    return MixedLogit(
        coefficients * units,
        bread @ meat @ bread * np.outer(units, units),
        np.abs(best[fixed_count:]),
    )


def _plain_logit(covariates: Array, cells: Cells) -> Fit:
    return fit_glm(covariates, (cells.cases / cells.trials).clip(0, 1), "logit", cells.trials)


class _Laplace:
    """The marginal likelihood of the fixed effects followed by the standard deviations."""

    def __init__(self, x: Array, groupings: Sequence[NDArray[np.intp]], cells: Cells) -> None:
        self.x, self.cells = x, cells
        sizes = [groups.max() + 1 for groups in groupings]
        self.z = np.hstack([np.eye(n)[groups] for n, groups in zip(sizes, groupings, strict=True)])
        self.grouping_of_effect = np.repeat(np.arange(len(sizes)), sizes)
        self._last_modes: Array = np.zeros(sum(sizes))

    def _modes(self, parameters: Array) -> tuple[Array, Array, Derivatives]:
        """The standardised random effects' columns, their modes, and the likelihood there."""
        fixed, deviations = np.split(parameters, [self.x.shape[1]])
        columns, offset = self.z * deviations[self.grouping_of_effect], self.x @ fixed
        cases, trials = self.cells.cases, self.cells.trials

        def penalised(modes: Array) -> Derivatives:
            predictor = offset + columns @ modes
            return Derivatives(
                float(cases @ predictor - trials @ np.logaddexp(0, predictor) - modes @ modes / 2),
                (cases - trials * expit(predictor)) @ columns - modes,
                self.cells.information(columns, predictor) + np.eye(len(modes)),
            )

        self._last_modes = maximise(penalised, self._last_modes)
        return columns, self._last_modes, penalised(self._last_modes)

    def evaluate(self, parameters: Array) -> tuple[float, Array]:
        """The value and its gradient, which allows for the modes' moving with the parameters."""
        columns, modes, at_mode = self._modes(parameters)
        fixed_count = self.x.shape[1]
        share = expit(self.x @ parameters[:fixed_count] + columns @ modes)
        residual = self.cells.cases - self.cells.trials * share
        variance = self.cells.trials * share * (1 - share)
        solved = columns @ np.linalg.inv(at_mode.information)
        # The slope of the determinant's term in each cell's predictor.
        tilt = -(solved * columns).sum(axis=1) * variance * (1 - 2 * share) / 2
        pull = tilt @ solved
        per_cell = residual + tilt - variance * (columns @ pull)
        per_effect = (
            per_cell @ self.z * modes + residual @ self.z * pull - variance @ (solved * self.z)
        )
        return (
            at_mode.log_likelihood - np.linalg.slogdet(at_mode.information)[1] / 2,
            np.concatenate([per_cell @ self.x, np.bincount(self.grouping_of_effect, per_effect)]),
        )

    def joint(self, parameters: Array) -> tuple[Array, Array, Array, Array]:
        """For all effects together: columns, values, prior precision and inverse Hessian."""
        random_columns, modes, _ = self._modes(parameters)
        fixed_count = self.x.shape[1]
        columns = np.hstack([self.x, random_columns])
        coefficients = np.concatenate([parameters[:fixed_count], modes])
        prior = np.diag((np.arange(len(coefficients)) >= fixed_count).astype(float))
        information = self.cells.information(columns, columns @ coefficients) + prior
        return columns, coefficients, prior, np.linalg.inv(information)
