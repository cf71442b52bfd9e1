"""Equation 1 of Masters et al., with errors by the delta method."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortspan.stats.base import Z_95, Array
from cohortspan.studies.attributable.base import (
    CLASSES_ABOVE_NORMAL,
    ERROR_COLUMNS,
    OBESITY_CLASSES,
    SHARE_AGES,
)

REPORTED_CLASSES = (*OBESITY_CLASSES, "all")
_REPORTED = np.array([[0, 1, 0], [0, 0, 1], [0, 1, 1]])


@dataclass(frozen=True)
class Ratios:
    """Hazard ratios over (age, class above normal weight), and their logs' error loadings."""

    values: Array
    loadings: Array
    has_overweight: bool = False

    @classmethod
    def from_rows(cls, rows: pd.DataFrame) -> Ratios:
        """A class with no rows is part of the reference."""
        rows = rows[rows.age.isin(SHARE_AGES)]
        shape = (len(SHARE_AGES), len(CLASSES_ABOVE_NORMAL))
        values, loadings = np.ones(shape), np.zeros((*shape, len(ERROR_COLUMNS)))
        place = (
            np.searchsorted(SHARE_AGES, rows.age),
            [CLASSES_ABOVE_NORMAL.index(name) for name in rows.obesity_class],
        )
        values[place], loadings[place] = rows.hazard_ratio, rows[ERROR_COLUMNS]
        return cls(values, loadings, "overweight" in set(rows.obesity_class))


@dataclass(frozen=True)
class Shares:
    """Attributable shares, whose last axis is REPORTED_CLASSES, with their error loadings."""

    values: Array
    loadings: Array

    def average(self, weights: Array) -> Shares:
        """Over cohort and age, the last two axes of `weights`."""
        return Shares(np.tensordot(weights, self.values), np.tensordot(weights, self.loadings))

    def columns(self) -> dict[str, Array]:
        """The interval is symmetric in log(1 - share), as a share cannot pass 1."""
        error, rest = np.linalg.norm(self.loadings, axis=-1), 1 - self.values
        spread = np.exp(Z_95 * error / rest)
        return {
            "attributable_share": self.values.ravel(),
            "attributable_share_lower": (1 - rest * spread).ravel(),
            "attributable_share_upper": (1 - rest / spread).ravel(),
            "standard_error": error.ravel(),
        }


def attributable_shares(prevalence: Array, prevalence_error: Array, ratios: Ratios) -> Shares:
    """A class's share of deaths times (HR - 1) / HR, for prevalence over (cohort, age, class).

    All errors in prevalence are taken to move together, which overstates their small part.
    """
    excess = prevalence * (ratios.values - 1)
    mean_ratio = 1 + excess.sum(axis=-1, keepdims=True)
    shares = excess / mean_ratio
    excess_loadings = np.concatenate(
        [
            (prevalence * ratios.values)[..., None] * ratios.loadings,
            (prevalence_error * (ratios.values - 1))[..., None],
        ],
        axis=-1,
    )
    loadings = excess_loadings - shares[..., None] * excess_loadings.sum(axis=-2, keepdims=True)
    return Shares(shares @ _REPORTED.T, _REPORTED @ (loadings / mean_ratio[..., None]))


def reported(by_class: Array) -> Array:
    """Shares of the classes above normal weight, as shares of REPORTED_CLASSES."""
    return by_class @ _REPORTED.T


def prevalence_behind(death_shares: Array, ratios: Ratios) -> Array:
    """The prevalence at which these ratios give each class this share of deaths."""
    relative = death_shares / ratios.values
    return relative / (1 + (relative - death_shares).sum(axis=-1, keepdims=True))
