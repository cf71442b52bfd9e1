"""What the estimators share: their array type, their result and their failure."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]

Z_95 = 1.959963984540054
_DRAWS_PER_BLOCK = 65_536
# numpy sorts this many bytes in the processor's registers, at twice the pace of a longer run.
_BYTES_PER_RUN = 2048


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
    """The central interval of draws that run along the first axis.

    It is np.quantile's, found faster: only the ends of short sorted runs are merged.
    """
    count, position = len(draws), (len(draws) - 1) * (1 - level) / 2
    index, share = int(position), position % 1
    runs, kept = -(-count * draws.itemsize // _BYTES_PER_RUN), index + 2
    if count % runs or 4 * kept * runs > count:
        runs = 1
    order: Literal["C", "F"] = "F" if draws.strides[0] == draws.itemsize else "C"
    cells, step = draws.reshape(count, -1, order=order).T, max(_DRAWS_PER_BLOCK // count, 1)
    ends, places = np.empty((len(cells), 4), draws.dtype), [index, -1 - index, index + 1, -kept]
    for first in range(0, len(cells), step):
        block = cells[first : first + step].copy().reshape(-1, runs, count // runs)
        block.sort()
        if runs > 1:
            block = np.concatenate([block[..., :kept], block[..., -kept:]], axis=-1)
            block = block.reshape(len(block), 1, -1)
            block.sort()
        ends[first : first + step] = block[:, 0, places]
    lower, upper = (ends[:, :2] * (1 - share) + ends[:, 2:] * share).T
    return lower.reshape(draws.shape[1:], order=order), upper.reshape(draws.shape[1:], order=order)
