"""Latin hypercube sampling along directions that need not be at right angles.

scipy's samplers spread each coordinate evenly, but a forecast's bounds depend on many overlapping
sums of thousands of coordinates.
"""

from __future__ import annotations

import numpy as np
from scipy.special import ndtri

from cohortspan.stats.base import Array

FEW_PATHS = 200
"""Up to this many are left as chance draws them. A backtest's luck averages out over its cases."""

_ROUNDS = 5
# Sums that are nearly alike could be evened out together only by distorting the draws.
_RESTRAINT = 0.1


def spread_evenly(draws: Array, sums: Array) -> Array:
    """Standard normal `draws`, nudged until each weighted sum lies on the normal's quantiles.

    Both are over (row, coordinate). A sum's nudge is about as small as the error that it removes.
    """
    directions = sums / np.linalg.norm(sums, axis=1, keepdims=True)
    overlaps, drawn = directions @ directions.T, directions @ draws.T
    gain = np.linalg.inv(overlaps + _RESTRAINT * np.eye(len(sums)))
    quantiles = ndtri((np.arange(len(draws)) + 0.5) / len(draws))
    nudges, goal = np.zeros((2, *drawn.shape))
    for _ in range(_ROUNDS):
        now = drawn + overlaps @ nudges
        np.put_along_axis(goal, now.argsort(axis=1), quantiles[None], axis=1)
        nudges += gain @ (goal - now)
    return draws + nudges.T @ directions
