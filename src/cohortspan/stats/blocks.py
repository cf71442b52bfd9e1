"""Work on tall matrices a few rows at a time, which stays in cache and copies nothing large."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cohortspan.stats.base import Array
from cohortspan.stats.survey import group_sums

_CELLS_PER_BLOCK = 40_000


@dataclass(frozen=True)
class LazyMatrix:
    """A matrix too large to hold, whose rows are made when they are asked for."""

    shape: tuple[int, int]
    make: Callable[[slice], Array]

    def __getitem__(self, rows: slice) -> Array:
        return self.make(rows)


def row_blocks(matrix: Array | LazyMatrix, at_least: int = 1) -> Iterator[slice]:
    step = _CELLS_PER_BLOCK // (matrix.shape[1] + 1) + at_least
    return (slice(start, start + step) for start in range(0, matrix.shape[0], step))


def add_by_group(totals: Array, group_of_row: NDArray[np.intp], values: Array) -> None:
    """Add a block's rows to their groups' totals, at a cost that does not grow with the groups."""
    present, index = np.unique(group_of_row, return_inverse=True)
    totals[present] += group_sums(index, len(present)) @ values


def weighted_cross_product(matrix: Array, weights: Array) -> Array:
    """The sum over rows of weight, never negative, times the row's outer product with itself."""
    # A matrix times its own transpose takes half the work of any other product.
    roots = np.sqrt(weights.clip(min=0))
    total = np.zeros((matrix.shape[1], matrix.shape[1]))
    for rows in row_blocks(matrix):
        scaled = matrix[rows] * roots[rows, None]
        total += scaled.T @ scaled
    return total
