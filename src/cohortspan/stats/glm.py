"""Weighted linear and logistic regression with design-based errors.

statsmodels' GLM has no stratified variance, and returns numbers for collinear or separated data.
"""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.newton import Derivatives, maximise, orthonormal_basis
from cohortspan.stats.survey import Design

Family = Literal["linear", "logit"]


def fit_glm(
    covariates: ArrayLike,
    outcome: ArrayLike,
    family: Family,
    weights: ArrayLike | None = None,
    design: Design | None = None,
) -> Fit:
    """Coefficients for the columns of `covariates`, which must include any intercept.

    The covariance is design-based where a design is given, as in R's svyglm. Otherwise it is the
    model's own, with weights read as precisions, as in R's glm. A logit's outcome may be a share.
    """
    x, y = np.asarray(covariates, dtype=float), np.asarray(outcome, dtype=float)
    weight = np.ones(len(x)) if weights is None else np.asarray(weights, dtype=float)
    if not (all(np.isfinite(a).all() for a in (x, y, weight)) and (weight > 0).all()):
        raise ValueError("every row needs its outcome, its covariates and a positive weight")
    if family == "logit" and ((y < 0) | (y > 1)).any():
        raise ValueError("a logit's outcome must lie between 0 and 1")
    basis = orthonormal_basis(x, weight)
    if family == "linear" and len(x) <= len(basis):
        raise FitError("there are no more rows than coefficients")
    z = x @ basis

    def evaluate(parameters: Array) -> Derivatives:
        log_likelihood, residual, variance = _terms(family, y, z @ parameters)
        information = (z * (weight * variance)[:, None]).T @ z
        return Derivatives(float(weight @ log_likelihood), (weight * residual) @ z, information)

    # A logit starts from the mean. A linear model's start is its solution.
    mean = np.clip(np.average(y, weights=weight), 1e-6, 1 - 1e-6)
    target = logit(mean) if family == "logit" else y
    parameters = np.linalg.solve((z * weight[:, None]).T @ z, (weight * target) @ z)
    if family == "logit":
        parameters = maximise(evaluate, parameters)

    information = evaluate(parameters).information
    residual = _terms(family, y, z @ parameters)[1]
    if design is not None:
        covariance = design.sandwich(information, z * (weight * residual)[:, None])
    else:
        dispersion = weight @ residual**2 / (len(x) - len(basis)) if family == "linear" else 1.0
        covariance = dispersion * np.linalg.inv(information)
    return Fit(basis @ parameters, basis @ covariance @ basis.T)


def _terms(family: Family, y: Array, predictor: Array) -> tuple[Array, Array, Array]:
    """Each row's log likelihood, residual and variance."""
    if family == "linear":
        return -((y - predictor) ** 2) / 2, y - predictor, np.ones_like(y)
    # Both tails are computed, or a probability that rounds to 1 would pass for convergence.
    yes, no = expit(predictor), expit(-predictor)
    return y * predictor - np.logaddexp(0, predictor), y * no - (1 - y) * yes, yes * no
