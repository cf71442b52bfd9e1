"""Joining neighbouring ages, years or cohorts that have too few events for a term of their own."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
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


class Levels(NamedTuple):
    of_row: NDArray[np.intp]
    names: list[str]
    pooled_count: int


def pooled_levels(values: pd.Series, events: pd.DataFrame, minimum: int) -> Levels:
    """A level for each run of values with enough of every event, named for its first and last."""
    distinct, index = np.unique(values, return_inverse=True)
    totals = np.column_stack([np.bincount(index, events[name]) for name in events])
    pools = pool_sparse(totals, minimum)
    ends = (np.unique(distinct[pools == pool][[0, -1]]) for pool in range(pools[-1] + 1))
    names = ["_".join(map(str, [values.name, *own])) for own in ends]
    return Levels(pools[index], names, len(distinct) - len(names))
