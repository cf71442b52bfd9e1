"""Changes in an expectancy since a base year, by age group and driver."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from cohortspan.forecast.base import SEXES
from cohortspan.forecast.mortality.specifications import RISKS
from cohortspan.runtime.grid import Grid
from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Array
from cohortspan.stats.decomposition import decompose

CHANGES = Columns(
    population=str,
    measure=str,
    health_measure=str,
    age=int,
    model=str,
    scenario=str,
    sex=str,
    base_year=int,
    year=int,
    age_start=int,
    age_end=int,
    driver=str,
    change_years=float,
)
_GROUP_STARTS = (1, 15, 25, 35, 45, 55, 65, 75, 85)


def risk_changes(effect: Callable[[Array, Array], Array], before: Array, after: Array) -> Array:
    """What smoking and obesity each add to `effect`. They share any interaction equally."""
    before = np.broadcast_to(before, after.shape)
    start, end = effect(*before), effect(*after)
    smoking_first = effect(after[0], before[1]) - start
    smoking_last = end - effect(before[0], after[1])
    smoking = (smoking_first + smoking_last) / 2
    return np.array([smoking, end - start - smoking])


def change_rows(
    summary: Callable[[Array], Array],
    before: Array,
    after: Array,
    log_effects: Array,
    years: NDArray[np.int64],
    ages: NDArray[np.int64],
) -> Grid:
    """The parts of a summary over (sex, year), of inputs that end in (sex, year, age)."""
    starts = np.array([ages[0], *(age for age in _GROUP_STARTS if ages[0] < age <= ages[-1])])
    groups = np.searchsorted(starts, ages, side="right") - 1
    parts = decompose(summary, np.broadcast_to(before, after.shape), after, log_effects, groups)
    axes = {"age_start": starts, "driver": [*RISKS, "trend"], "sex": SEXES, "year": years}
    ends = np.append(starts[1:] - 1, ages[-1])
    return Grid(axes, change_years=parts, age_end=ends.repeat(parts[0].size))
