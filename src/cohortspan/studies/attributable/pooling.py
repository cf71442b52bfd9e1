"""Joining neighbouring age groups or cohorts that have too few events for a term of their own."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

MIN_CELL_DEATHS = 10


def pool_sparse(counts: NDArray[np.number], minimum: int) -> NDArray[np.intp]:
    """Number the runs of neighbouring rows whose totals reach `minimum` in every column."""
    pools, total, pool = np.empty(len(counts), dtype=np.intp), np.zeros(counts.shape[1]), 0
    for row, count in enumerate(counts):
        pools[row], total = pool, total + count
        if (total >= minimum).all():
            pool, total = pool + 1, 0 * total
    return np.minimum(pools, max(pool - 1, 0))


def cohort_pools(
    cohorts: NDArray[np.integer], counts: NDArray[np.number], minimum: int
) -> tuple[NDArray[np.intp], list[str], int]:
    """Each row's pool of five-year cohorts, the pools' names, and how many cohorts were joined."""
    distinct, index = np.unique(cohorts, return_inverse=True)
    totals = np.column_stack([np.bincount(index, column) for column in counts.T])
    pools = pool_sparse(totals, minimum)
    members = (distinct[pools == pool] for pool in range(pools[-1] + 1))
    names = [f"cohort_{years[0]}_{years[-1] + 4}" for years in members]
    return pools[index], names, len(distinct) - len(names)
