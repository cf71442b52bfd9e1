"""statsmodels' regressions, with design-based errors and checks that the data support them.

statsmodels alone returns numbers for collinear or separated data. It takes a second to import, so
it is loaded only when there is something to fit.
"""

from __future__ import annotations

import warnings
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import logit

from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.newton import orthonormal_basis
from cohortspan.stats.survey import Design

# Below this the score is lost in rounding, and the counts are as good as Poisson.
_SMALLEST_DISPERSION = 1e-6
_LARGEST_DISPERSION = 1e4
_MAX_ROUNDS = 50


@dataclass(frozen=True)
class NegativeBinomialFit(Fit):
    dispersion: float
    """1 / theta in R's terms. Zero where the counts vary no more than Poisson counts."""


def fit_glm(
    covariates: ArrayLike,
    outcome: ArrayLike,
    family: Literal["linear", "logit"],
    weights: ArrayLike | None = None,
    design: Design | None = None,
) -> Fit:
    """Coefficients for the columns of `covariates`, which must include any intercept.

    The covariance is design-based where a design is given, as in R's svyglm. Otherwise it is the
    model's own, with weights read as precisions, as in R's glm. A logit's outcome may be a share.
    """
    from statsmodels.genmod.families import Binomial, Gaussian
    from statsmodels.genmod.generalized_linear_model import GLM
    from statsmodels.regression.linear_model import WLS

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
    distribution = Gaussian() if family == "linear" else Binomial()
    # `hasconst` only spares it a search for the intercept.
    model = GLM(y, z, distribution, var_weights=weight, hasconst=True)
    if family == "linear":
        parameters = WLS(y, z, weight, hasconst=True).fit().params
    else:
        mean = np.average(y, weights=weight).clip(1e-6, 1 - 1e-6)
        parameters = _maximise(model, logit(mean) * weight @ z / weight.sum())
    return Fit(*_estimates(model, parameters, basis, design))


def fit_negative_binomial(
    covariates: ArrayLike, counts: ArrayLike, exposure: ArrayLike, design: Design | None = None
) -> NegativeBinomialFit:
    """Log rate ratios, where the variance is mean + dispersion x mean², as in R's MASS::glm.nb.

    The covariance is clustered where a design is given, and else the inverse expected information.
    """
    from statsmodels.genmod.families import NegativeBinomial, Poisson
    from statsmodels.genmod.generalized_linear_model import GLM

    x, y, size = (np.asarray(values, dtype=float) for values in (covariates, counts, exposure))
    if not (all(np.isfinite(a).all() for a in (x, y, size)) and (y >= 0).all() & (size > 0).all()):
        raise ValueError("every row needs its covariates, a count and a positive exposure")
    basis = orthonormal_basis(x, np.ones(len(x)))
    z = x @ basis
    model, dispersion = GLM(y, z, Poisson(), exposure=size, hasconst=True), 0.0
    parameters = np.log((y + 0.5) / size) @ z / len(z)
    for _ in range(_MAX_ROUNDS):
        parameters = _maximise(model, parameters)
        previous, dispersion = dispersion, _best_dispersion(y, model.predict(parameters))
        if abs(dispersion - previous) <= 1e-7 * dispersion:
            return NegativeBinomialFit(*_estimates(model, parameters, basis, design), dispersion)
        model.family = NegativeBinomial(alpha=dispersion) if dispersion else Poisson()
    raise FitError("the negative binomial's dispersion did not converge")


def _best_dispersion(y: Array, mean: Array) -> float:
    """statsmodels' own search takes no account of the boundary at zero, so this brackets a root."""
    from scipy.optimize import brentq
    from statsmodels.discrete.discrete_model import NegativeBinomialP

    model = NegativeBinomialP(y, np.ones(len(y)), exposure=mean)

    def slope(log_dispersion: float) -> float:
        return model.score(np.array([0, np.exp(log_dispersion)]))[-1]

    lowest, highest = np.log([_SMALLEST_DISPERSION, _LARGEST_DISPERSION])
    if slope(lowest) <= 0:
        return 0.0
    if slope(highest) >= 0:
        raise FitError("the counts are too uneven for a negative binomial model")
    return float(np.exp(brentq(slope, lowest, highest, xtol=1e-10)))


def _maximise(model: Any, start: Array) -> Array:
    """The default of `fit`, reweighted least squares, is several times slower on large samples."""
    options = {"min_method": "trust-exact", "gtol": 1e-10 * model.iweights.mean()}
    # Separated data make the likelihood overflow or go flat, or leave one more long step to take.
    with warnings.catch_warnings(action="ignore"), suppress(ValueError, np.linalg.LinAlgError):
        parameters = model.fit(start, method="minimize", max_start_irls=0, **options).params
        information = -model.hessian(parameters, scale=1)
        step = np.linalg.solve(information, model.score(parameters, scale=1))
        is_flat = np.linalg.eigvalsh(information)[0] < 1e-12 * model.iweights.sum()
        if np.abs(step).max() < 1e-4 and not is_flat:
            return parameters + step
    raise FitError("the model did not converge: in some group the outcome never varies")


def _estimates(
    model: Any, parameters: Array, basis: Array, design: Design | None
) -> tuple[Array, Array]:
    information = -model.hessian(parameters, scale=1, observed=False)
    if design is None:
        covariance = model.estimate_scale(model.predict(parameters)) * np.linalg.inv(information)
    else:
        covariance = design.sandwich(information, model.score_obs(parameters, scale=1))
    return basis @ parameters, basis @ covariance @ basis.T
