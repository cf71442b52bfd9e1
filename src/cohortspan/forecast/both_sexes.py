"""How women and men are weighted in a table for both. Arrays are over (sex, year, age)."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from cohortspan.forecast.base import SEXES
from cohortspan.forecast.life_table import through_ages, work_forward
from cohortspan.stats.base import Array

BOTH = "both"
WITH_BOTH = (*SEXES, BOTH)
_BOYS_PER_GIRL = 1.05
_SHORTEST_RUN = 256


def share_of_survivors(surviving: Array, lived: Array) -> Array:
    """Women's share of the years lived at each age in the two sexes' own life tables."""
    female, male = work_forward(surviving, lived)[1].clip(min=1e-300)
    return female / (female + _BOYS_PER_GIRL * male)


def share_along_cohorts(rates: Array, exposures: Array) -> Array:
    """Women's share of the exposure in successive years.

    Where that is unknown, as in every projected year, each cohort keeps the people that it had a
    year before, less their deaths. So the share leaves the observed years with no step.
    """
    surviving, lived = through_ages(rates)
    with np.errstate(divide="ignore", invalid="ignore"):
        odds = np.log(exposures[0] / exposures[1])
    female, male = np.log(surviving[:, :-1, :-1] * lived[:, 1:, 1:] / lived[:, :-1, :-1])
    first = share_of_survivors(surviving[:, 0], lived[:, 0]).clip(1e-9, 1 - 1e-9)
    carried = np.log(first / (1 - first))
    for year, known in enumerate(odds):
        if year:
            carried = np.append(odds[year - 1, 0], odds[year - 1, :-1] + (female - male)[year - 1])
        odds[year] = np.where(np.isfinite(known), known, carried)
    return expit(odds)


def female_share(years: NDArray[np.int64], rates: Array, exposures: Array) -> Array:
    """The weight of women in period tables: by exposures if there are any, else by survivors."""
    if not np.any(exposures > 0):
        return share_of_survivors(*through_ages(rates))
    every_year = np.arange(years[0], years[-1] + 1)
    nearest = np.searchsorted(years, every_year)
    exposures = np.where((years[nearest] == every_year)[:, None], exposures[:, nearest], np.nan)
    return share_along_cohorts(rates[:, nearest], exposures)[years - years[0]]


def with_both(values: Array, share: Array) -> Array:
    """Values over (path, sex, ...), with their mean for both as a third sex, in Fortran order."""
    joined = np.empty((len(values), len(WITH_BOTH), *values.shape[2:]), values.dtype, order="F")
    joined[:, :2] = values
    with np.errstate():
        # numpy would copy runs of paths that are shorter than its buffer, at twice the cost.
        np.setbufsize(_SHORTEST_RUN)
        np.subtract(joined[:, 0], joined[:, 1], out=joined[:, 2])
        joined[:, 2] *= share
        joined[:, 2] += joined[:, 1]
    return joined
