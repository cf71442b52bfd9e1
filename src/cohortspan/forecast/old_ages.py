"""Death rates at the oldest ages, where few are left to count: Kannisto's logistic curve."""

from __future__ import annotations

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray
from scipy.special import expit, logit

from cohortspan.forecast.base import SEXES, grid_frame
from cohortspan.forecast.life_table import AGES, OPEN_AGE, expectancies
from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Array

CURVE_AGE = 100
"""From here the curve stands in for the supplied rates, unless they are smooth already."""
FRAIL_AGE = 90
"""From here it also stands in from the first rate that is missing, zero or absurd."""
COMPLETED = Columns(
    population=str,
    sex=str,
    year=int,
    age=int,
    is_modelled=bool,
    death_rate=float,
    exposure=float,
    input_origin=str,
)
_FIRST_FIT_AGE = 80
_FEWEST_FIT_AGES = 10
# The yearly rise in the log odds. Large populations lie well inside; the lower end is what keeps
# a small one's curve from falling.
_SLOPES = (0.05, 0.25)
_ROUNDS = 25
_OUTLIER_MEDIANS = 8


def completed_death_rates(supplied: pd.DataFrame) -> pa.Table:
    """Ages 0 to 110, in each population's years in which both sexes have every rate below 90.

    An open group that starts earlier, such as 85+, stands for all of its ages.
    """
    completed = []
    for (population, origin), rows in supplied.groupby(["population", "input_origin"]):
        rows = rows[rows.age <= OPEN_AGE]
        years, year = np.unique(rows.year, return_inverse=True)
        rates, exposures = np.full((2, len(SEXES), len(years), len(AGES)), np.nan)
        cells = ((rows.sex == SEXES[1]).to_numpy(int), year, rows.age.to_numpy(int))
        rates[cells], exposures[cells] = rows.death_rate, rows.exposure
        is_open = np.zeros(rates.shape, bool)
        is_open[cells] = rows.get("is_open_group", False)
        is_open = np.logical_or.accumulate(is_open & (AGES < CURVE_AGE), axis=-1)
        exposures[is_open] = np.nan
        is_whole = (np.isfinite(rates) | is_open)[..., :FRAIL_AGE].all(axis=(0, 2))
        rates, is_modelled = _closed(*(cell[:, is_whole] for cell in (rates, exposures, is_open)))
        frame = grid_frame(
            {"sex": SEXES, "year": years[is_whole], "age": AGES},
            is_modelled=is_modelled,
            death_rate=rates,
            exposure=exposures[:, is_whole],
        )
        completed.append(frame.assign(population=population, input_origin=origin))
    return COMPLETED.table(*completed)


def _closed(
    rates: Array, exposures: Array, is_open: NDArray[np.bool_]
) -> tuple[Array, NDArray[np.bool_]]:
    """As `close_tables`, where some tables may end in an open group below the curve's own age."""
    closed, is_modelled = close_tables(rates, exposures)
    starts = is_open.argmax(axis=-1)
    for age in np.unique(starts[starts > 0]):
        own = starts == age
        curves, is_modelled[own] = close_tables(rates[own], exposures[own], age - 1)
        closed[own] = spread_open_group(curves, age, rates[own][:, age])
    return closed, is_modelled


def close_tables(
    rates: Array, exposures: Array, last_age: int = OPEN_AGE
) -> tuple[Array, NDArray[np.bool_]]:
    """Rates for ages 0 to 110 with the curve in place, and where it is. NaN is an unknown cell.

    The curve also stands in above `last_age`, the last that was supplied.
    """
    end = min(last_age + 1, CURVE_AGE)
    ages = AGES[min(_FIRST_FIT_AGE, end - _FEWEST_FIT_AGES) : end]
    curve, trust = _fit(rates[..., ages], exposures[..., ages], ages)
    is_absurd = np.zeros(rates.shape, bool)
    is_absurd[..., ages] = trust == 0
    is_absurd &= (rates < curve / 2) | (rates > curve * 2)
    is_unusable = (is_absurd | ~(rates > 0)) & (AGES >= FRAIL_AGE)
    # A producer's life table has its own curve there already, which no raw rates would match.
    oldest = rates[..., CURVE_AGE - 1 :]
    is_smooth = (oldest[..., 1:] > oldest[..., :-1]) & (oldest[..., 1:] < 1.12 * oldest[..., :-1])
    is_unusable[..., end:] = ~is_smooth.all(axis=-1, keepdims=True)
    is_modelled = np.logical_or.accumulate(is_unusable, axis=-1)
    return np.where(is_modelled, curve, rates), is_modelled


def spread_open_group(rates: Array, open_age: int, open_rates: Array) -> Array:
    """Closed tables, with the curve from `open_age` bent to give that open group's own rate."""
    start, rise = logit(rates[..., open_age, None]), np.arange(OPEN_AGE + 1 - open_age)
    low, high = np.zeros_like(start), np.ones_like(start)
    for _ in range(40):
        slope = (low + high) / 2
        spread = expit(start + slope * rise)
        is_too_long = expectancies(spread, open_age)[..., :1] * open_rates[..., None] > 1
        low, high = np.where(is_too_long, slope, low), np.where(is_too_long, high, slope)
    return np.concatenate([rates[..., :open_age], spread], axis=-1)


def _fit(rates: Array, exposures: Array, ages: NDArray[np.int64]) -> tuple[Array, Array]:
    """Every table's curve at all ages, by Poisson likelihood, and how far each rate was trusted.

    Without exposures, the curve's own survivors weight the ages, and a zero may mean that nobody
    was there, so it is left out. Tukey's weights keep a wild rate from bending the curve. A GLM
    library would fit the thousands of tables one at a time.
    """
    has_exposures = np.all(np.isfinite(exposures) | np.isnan(rates), axis=-1, keepdims=True)
    is_known = np.where(has_exposures, (exposures > 0) & (rates >= 0), rates > 0)
    rates, exposures = np.where(is_known, rates, 0), np.nan_to_num(exposures)
    span = ages - ages[0]
    level, slope = np.full_like(rates[..., :1], -2.7), np.full_like(rates[..., :1], 0.1)
    trust = np.ones_like(rates)
    for step in range(_ROUNDS):
        curve = expit(level + slope * span)
        people = np.where(has_exposures, exposures, np.exp(-curve.cumsum(axis=-1))) * is_known
        if step >= _ROUNDS // 3:
            trust = _tukey(np.abs(rates - curve) * np.sqrt(people / curve), is_known)
        weights = trust * people * curve * (1 - curve) ** 2 + 1e-12
        target = logit(curve) + ((rates - curve) * is_known / (curve * (1 - curve))).clip(-3, 3)
        weights /= weights.sum(axis=-1, keepdims=True)
        middle = np.sum(weights * span, axis=-1, keepdims=True)
        spread = np.sum(weights * (span - middle) ** 2, axis=-1, keepdims=True)
        slope = np.sum(weights * (span - middle) * target, axis=-1, keepdims=True) / spread
        slope = slope.clip(*_SLOPES)
        level = (np.sum(weights * target, axis=-1, keepdims=True) - slope * middle).clip(-6, 1)
    return expit(level + slope * (AGES - ages[0])), trust


def _tukey(residuals: Array, is_known: NDArray[np.bool_]) -> Array:
    ordered = np.sort(np.where(is_known, residuals, np.inf), axis=-1)
    median = np.take_along_axis(ordered, is_known.sum(axis=-1, keepdims=True) // 2, axis=-1)
    return (1 - (residuals / (_OUTLIER_MEDIANS * median + 1e-12)) ** 2).clip(min=0) ** 2
