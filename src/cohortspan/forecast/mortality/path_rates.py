"""From a model's point estimate and its paths' departures, to death rates on every path."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

import numpy as np

from cohortspan.stats.base import Array

MAX_RATE = 1.0
"""Projected rates stop here, where covariates far outside their fitted range would run away."""

_LARGEST_DEPARTURE = 80


def path_rates(
    central: Array,
    departures: Callable[[int, int], Array],
    paths: int,
    order: Literal["C", "F"] = "F",
) -> Array:
    """Over (path, sex, year, age), from `central` rates over (sex, year, age).

    `departures(sex, year)` gives log ratios to those, over (age, path), and zero on path 0. Their
    exponential is most of a forecast's cost. Single precision makes it several times cheaper, and
    is good to a millionth of a rate, while the point estimate stays exact.
    """
    rates = np.empty((paths, *central.shape), order=order)
    for sex, year in np.ndindex(central.shape[:2]):
        ratios = departures(sex, year).astype(np.float32, copy=False)
        if ratios.max() > _LARGEST_DEPARTURE:
            ratios = ratios.clip(max=_LARGEST_DEPARTURE)
        block = rates[:, sex, year].T
        np.multiply(np.exp(ratios, out=ratios), central[sex, year, :, None], out=block)
        if block.max() > MAX_RATE:
            np.minimum(block, MAX_RATE, out=block)
    return rates
