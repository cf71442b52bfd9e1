"""Newton's method for concave likelihoods, on covariates made orthonormal.

scipy's optimisers stop quietly where a likelihood rises for ever, and this reports it.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from cohortspan.stats.base import Array, FitError
from cohortspan.stats.blocks import weighted_cross_product

_MAX_ITERATIONS = 50
_MAX_HALVINGS = 30


@dataclass(frozen=True)
class Derivatives:
    log_likelihood: float
    gradient: Array
    information: Array


State = TypeVar("State", bound=Derivatives)


def orthonormal_basis(x: Array, weights: Array) -> Array:
    """The matrix B for which the columns of x @ B are orthonormal under the weights.

    Tolerances then mean the same whatever the covariates' units. B @ b undoes the change.
    """
    if len(x) == 0:
        raise FitError("there are no rows to fit")
    products = weighted_cross_product(x, weights) / weights.sum()
    size = np.sqrt(np.diag(products))
    if size.all():
        values, vectors = np.linalg.eigh(products / np.outer(size, size))
        if (values > 1e-12).all():
            return vectors / np.sqrt(values) / size[:, None]
    raise FitError("a covariate never varies, or is a combination of the others")


def step_uphill(
    evaluate: Callable[[Array], State], parameters: Array, step: Array, state: State
) -> tuple[Array, State] | None:
    """Halve a step until the likelihood does not fall. Gives the new parameters and their state."""
    floor = state.log_likelihood - 1e-11 * abs(state.log_likelihood)
    for _ in range(_MAX_HALVINGS):
        trial = evaluate(parameters + step)
        if floor <= trial.log_likelihood < np.inf:
            return parameters + step, trial
        step = step / 2
    return None


def maximise(evaluate: Callable[[Array], Derivatives], start: Array) -> Array:
    """The parameters at the maximum. A likelihood that rises for ever is an error."""
    parameters, state = start, evaluate(start)
    flat = 1e-12 * np.linalg.eigvalsh(state.information)[-1]
    with np.errstate(all="ignore"):
        for _ in range(_MAX_ITERATIONS):
            if not np.linalg.eigvalsh(state.information)[0] > flat:
                break
            step = np.linalg.solve(state.information, state.gradient)
            if np.abs(step).max() < 1e-7:
                return parameters + step
            if (found := step_uphill(evaluate, parameters, step, state)) is None:
                break
            parameters, state = found
    raise FitError("the model did not converge: in some group the outcome never varies")
