"""Multinomial logistic regression, with an optional ridge penalty and design-based errors.

statsmodels' MNLogit has no ridge penalty, and returns numbers for separated data.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from cohortspan.stats.base import Array, Fit
from cohortspan.stats.blocks import weighted_cross_product
from cohortspan.stats.newton import Derivatives, maximise, orthonormal_basis
from cohortspan.stats.survey import Design

WEAK_PENALTY = 0.01
"""Too weak to move a probability, but a rare category with an empty cell no longer stops a fit."""


@dataclass(frozen=True)
class MultinomialFit(Fit):
    """Coefficients run through the covariates for level 1, then for level 2, and so on."""

    probabilities: Array
    """A row per observation and a column per level."""
    log_likelihood: float


def fit_multinomial(
    x: Array, level: NDArray[np.integer], design: Design | None = None, penalty: float = 0.0
) -> MultinomialFit:
    """Log odds of levels 1, 2, ... against level 0. `x` must include any intercept.

    `penalty` is the precision of a normal prior on the coefficients of `x` made orthonormal.
    Without one, separated data raise FitError.
    """
    basis = orthonormal_basis(x, np.ones(len(x)))
    z, others, width = x @ basis, int(level.max()), x.shape[1]
    observed = np.arange(others + 1)[:, None] == level

    def log_probabilities(parameters: Array) -> Array:
        predictor = np.vstack([np.zeros(len(z)), parameters.reshape(others, width) @ z.T])
        predictor -= predictor.max(axis=0)
        return predictor - np.log(np.exp(predictor).sum(axis=0))

    def evaluate(parameters: Array) -> Derivatives:
        logs = log_probabilities(parameters)
        fitted = np.exp(logs[1:])
        information = np.empty((others, width, others, width))
        for a, b in combinations_with_replacement(range(others), 2):
            if a == b:
                block = weighted_cross_product(z, fitted[a] * (1 - fitted[a]))
            else:
                block = -weighted_cross_product(z, fitted[a] * fitted[b])
            information[a, :, b], information[b, :, a] = block, block
        return Derivatives(
            float(logs[observed].sum() - penalty * parameters @ parameters / 2),
            ((observed[1:] - fitted) @ z).ravel() - penalty * parameters,
            information.reshape(len(parameters), -1) + penalty * np.eye(len(parameters)),
        )

    counts = observed.sum(axis=1) + 0.5
    parameters = maximise(evaluate, np.outer(np.log(counts[1:] / counts[0]), z.mean(0)).ravel())
    logs, information = log_probabilities(parameters), evaluate(parameters).information
    if design is None:
        covariance = np.linalg.inv(information)
    else:
        residuals = observed[1:] - np.exp(logs[1:])
        covariance = design.sandwich(information, np.hstack([z * r[:, None] for r in residuals]))
    undo = np.kron(np.eye(others), basis)
    return MultinomialFit(
        undo @ parameters, undo @ covariance @ undo.T, np.exp(logs.T), float(logs[observed].sum())
    )
