"""Design-based variance for stratified, clustered samples, which statsmodels lacks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from cohortspan.stats.base import Array


@dataclass(frozen=True)
class Design:
    """The sampling unit of each analysed row, and the stratum of each unit."""

    unit_of_row: NDArray[np.intp]
    stratum_of_unit: NDArray[np.intp]

    @classmethod
    def from_labels(cls, stratum: ArrayLike, psu: ArrayLike) -> Design:
        """PSU labels are nested in strata. For plain clustering, give one constant stratum."""
        strata = pd.factorize(np.asarray(stratum), use_na_sentinel=False)[0]
        psus = pd.factorize(np.asarray(psu), use_na_sentinel=False)[0]
        width = psus.max(initial=0) + 1
        unit_of_row, units = pd.factorize(strata * width + psus)
        return cls(unit_of_row, units // width)

    def subset(self, rows: ArrayLike) -> Design:
        """Some rows, by mask or index. Units left with no row still count, as in R's survey."""
        return Design(self.unit_of_row[np.asarray(rows)], self.stratum_of_unit)

    def unit_totals(self, values: Array) -> Array:
        return group_sums(self.unit_of_row, len(self.stratum_of_unit)) @ values

    def covariance_of_total(self, values: Array) -> Array:
        """Covariance of the column totals of weighted `values`, one row per analysed row."""
        return self.covariance_of_units(self.unit_totals(values))

    def covariance_of_units(self, totals: Array) -> Array:
        """The same from one row per sampling unit.

        A stratum's only unit is measured against zero, as with survey.lonely.psu = "adjust".
        """
        sizes = np.bincount(self.stratum_of_unit)
        means = group_sums(self.stratum_of_unit, len(sizes)) @ totals / sizes[:, None]
        size = sizes[self.stratum_of_unit][:, None]
        deviations = np.where(size > 1, totals - means[self.stratum_of_unit], totals)
        return (deviations * size / np.maximum(size - 1, 1)).T @ deviations

    def sandwich(self, information: Array, weighted_scores: Array) -> Array:
        """Covariance of the estimates that set the weighted scores' total to zero."""
        bread = np.linalg.inv(information)
        return bread @ self.covariance_of_total(weighted_scores) @ bread.T


def effective_share(weights: Array) -> float:
    """Kish's effective sample size, as a share of the rows."""
    return float(weights.mean() ** 2 / (weights**2).mean())


def group_sums(
    group_of_row: NDArray[np.intp], group_count: int, weights: Array | None = None
) -> sparse.csc_array:
    """A matrix that, multiplied by a table, adds up its rows by group."""
    rows = len(group_of_row)
    values = np.ones(rows) if weights is None else weights
    return sparse.csc_array((values, group_of_row, np.arange(rows + 1)), shape=(group_count, rows))
