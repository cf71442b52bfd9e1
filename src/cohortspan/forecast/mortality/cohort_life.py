"""Life expectancy along a cohort's own years: observed rates, then the default projection's."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.forecast.base import SEXES, DeathRates, grid_frame
from cohortspan.forecast.life_table import OPEN_AGE, years_remaining
from cohortspan.forecast.mortality.measures import HEADLINE_AGES
from cohortspan.forecast.mortality.window import AGES, Window
from cohortspan.forecast.paths import summarise
from cohortspan.stats.base import Array

_STEP_YEARS = 10
_PATHS_PER_BLOCK = 100


def whole_lives(window: Window) -> Window:
    """The window, continued a decade at a time until the last year's newborns are all dead."""
    later = np.arange(_STEP_YEARS, OPEN_AGE + 1, _STEP_YEARS) + window.future_years[-1]
    return replace(window, future_years=np.concatenate([window.future_years, later]))


def cohort_life_expectancy(observed: DeathRates, window: Window, paths: Array) -> pd.DataFrame:
    """From rates over (path, sex, year, age), projected for the years of a `whole_lives` window.

    Log rates run in straight lines between the years that are known.
    """
    is_new = ~np.isin(window.future_years, observed.years)
    known = np.concatenate([observed.years, window.future_years[is_new]])
    order = np.argsort(known)
    years = np.sort(known[known <= window.settings.last_projection_year])
    years = years[years >= window.past.years[0]]
    ages = np.unique([*HEADLINE_AGES, window.settings.start_age])
    births, cohort = np.unique(years[:, None] - ages, return_inverse=True)
    position = np.interp(births[:, None] + AGES, known[order], np.arange(len(known)))
    before, after = (order[f(position).astype(int)] for f in (np.floor, np.ceil))
    lived = []
    for block in np.array_split(paths, len(paths) // _PATHS_PER_BLOCK + 1):
        past = np.broadcast_to(observed.rates, (len(block), *observed.rates.shape))
        rates = np.concatenate([past, block[:, :, is_new]], axis=2, dtype=np.float32)
        diagonals = _between(rates, before, after, position % 1)
        by_cohort = years_remaining(diagonals, [(age, None) for age in ages])
        lived.append(by_cohort[:, :, cohort.reshape(len(years), -1), np.arange(len(ages))])
    axes = {"sex": SEXES, "year": years, "age": ages}
    return grid_frame(axes, **summarise(remaining_years=np.concatenate(lived).astype(float)))


def _between(
    rates: Array, before: NDArray[np.intp], after: NDArray[np.intp], share: Array
) -> Array:
    """Over (path, sex, cohort, age), from indices of years and shares over (cohort, age)."""
    by_cell = np.ascontiguousarray(rates.transpose(3, 2, 0, 1))
    logs = np.log(by_cell.clip(min=1e-12))
    first, second = (logs[AGES[:, None], index.T] for index in (before, after))
    first += (second - first) * share.T.astype(logs.dtype)[..., None, None]
    return np.exp(first, out=first).transpose(2, 3, 1, 0)
