"""What the estimators share: their array type, their result and their failure."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]

Z_95 = 1.959963984540054
_CELLS_PER_SORT = 64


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
    position = (len(draws) - 1) * (1 - level) / 2
    index, share = int(position), position % 1
    if draws.strides[0] == draws.itemsize:
        ends = np.sort(draws.T)[..., [index, -1 - index, index + 1, -2 - index]].T
        lower, upper = ends[:2] * (1 - share) + ends[2:] * share
        return lower, upper
    cells = draws.reshape(len(draws), -1)
    ends = np.empty((cells.shape[1], 4), draws.dtype)
    # A full sort of a block that stays in cache is several times faster than np.quantile.
    for first in range(0, len(ends), _CELLS_PER_SORT):
        block = cells[:, first : first + _CELLS_PER_SORT].T.copy()
        block.sort()
        ends[first : first + _CELLS_PER_SORT] = block[:, [index, -1 - index, index + 1, -2 - index]]
    lower, upper = (ends[:, :2] * (1 - share) + ends[:, 2:] * share).T.reshape(2, *draws.shape[1:])
    return lower, upper
