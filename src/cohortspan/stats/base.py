"""What the estimators share: their array type, their result and their failure."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]

Z_95 = 1.959963984540054


class FitError(Exception):
    """The data cannot support a model. A study reports the reason in place of a number."""


@dataclass(frozen=True)
class Fit:
    coefficients: Array
    covariance: Array

    @property
    def standard_errors(self) -> Array:
        return np.sqrt(np.diag(self.covariance))


def draw_normal(covariance: Array, count: int, rng: np.random.Generator) -> Array:
    """Centred normal draws, one per row, from a covariance that may be singular.

    The symmetric root is unique, so a rounding error in the covariance cannot reshuffle the draws.
    """
    values, vectors = np.linalg.eigh(covariance)
    root = (vectors * np.sqrt(values.clip(min=0))) @ vectors.T
    return rng.standard_normal((count, len(covariance))) @ root


def interval(draws: Array, level: float = 0.95) -> tuple[Array, Array]:
    """The central interval of draws that run along the first axis."""
    # A full sort is vectorised, and several times faster than np.quantile's selection.
    ordered = np.sort(np.moveaxis(draws, 0, -1), axis=-1)
    position = (len(draws) - 1) * (1 - level) / 2
    index, share = int(position), position % 1
    lower = ordered[..., index] * (1 - share) + ordered[..., index + 1] * share
    upper = ordered[..., -1 - index] * (1 - share) + ordered[..., -2 - index] * share
    return lower, upper
