"""Work on tall matrices a few rows at a time, which stays in cache and copies nothing large."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from cohortspan.stats.base import Array

_CELLS_PER_BLOCK = 40_000


def row_blocks(matrix: Array) -> Iterator[slice]:
    step = _CELLS_PER_BLOCK // (matrix.shape[1] + 1) + 1
    return (slice(start, start + step) for start in range(0, len(matrix), step))


def weighted_cross_product(matrix: Array, weights: Array) -> Array:
    """The sum over rows of weight, never negative, times the row's outer product with itself."""
    # A matrix times its own transpose takes half the work of any other product.
    roots = np.sqrt(weights.clip(min=0))
    total = np.zeros((matrix.shape[1], matrix.shape[1]))
    for rows in row_blocks(matrix):
        scaled = matrix[rows] * roots[rows, None]
        total += scaled.T @ scaled
    return total
