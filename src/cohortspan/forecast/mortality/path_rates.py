"""From a model's point estimate and its paths' departures, to death rates on every path."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import DTypeLike

from cohortspan.stats.base import Array

MAX_RATE = 1.0
"""Projected rates stop here, where covariates far outside their fitted range would run away."""

_LARGEST_DEPARTURE = 80


@dataclass(frozen=True)
class PathRates:
    """Rates over (path, sex, year, age), which are made when they are asked for."""

    central: Array
    """Over (sex, year, age)."""
    departures: Callable[[int, int], Array]
    """For a sex and a year, log ratios to those over (age, path). They are zero on path 0."""
    paths: int

    def point_estimate(self) -> Array:
        """Path 0 alone."""
        return np.minimum(self.central, MAX_RATE)[None]

    @np.errstate(over="ignore")
    def all_paths(self, precision: DTypeLike = float) -> Array:
        """In Fortran order.

        The departures' exponential is most of a forecast's cost. Single precision makes it several
        times cheaper, and is good to a millionth of a rate, while the point estimate stays exact.
        """
        rates = np.empty((self.paths, *self.central.shape), precision, order="F")
        central = np.minimum(self.central[..., None], np.finfo(rates.dtype).max).astype(precision)
        for sex, year in np.ndindex(central.shape[:2]):
            ratios = self.departures(sex, year).astype(np.float32, copy=False)
            if ratios.max() > _LARGEST_DEPARTURE:
                ratios = ratios.clip(max=_LARGEST_DEPARTURE)
            block = np.exp(ratios, out=ratios).astype(precision, copy=False)
            block *= central[sex, year]
            rates[:, sex, year] = (block.clip(max=MAX_RATE) if block.max() > MAX_RATE else block).T
        return rates
