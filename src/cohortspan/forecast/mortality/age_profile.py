"""From single ages to the groups that the age-period-cohort model sees, and back."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from cohortspan.forecast.life_table import AGES, person_years
from cohortspan.forecast.mortality.window import without_zeros
from cohortspan.stats.base import Array
from cohortspan.stats.improvement import GROUP_AGES, GROUPS, group_means

_AGE_WITHOUT_CHANGE = 115
TO_SINGLE_AGES = np.stack(
    [np.interp(AGES, [*GROUP_AGES, _AGE_WITHOUT_CHANGE], [*row, 0]) for row in np.eye(GROUPS)]
)

_SHAPE_YEARS = 10
_QUIRK_KEPT_PER_YEAR = 0.8
# Below this, the Poisson noise is no more than that of the populations that set the priors.
_NEGLIGIBLE_COUNT_VARIANCE = 0.004**2


def count_variance(rates: Array) -> float:
    """The Poisson variance of the log rate in the group with most deaths, both sexes together.

    It is read from the roughness of the rates, so that it needs no exposures, and rounded to a
    power of two, so that neighbouring origins share one factorisation.
    """
    _, lived = person_years(rates.mean(axis=1, keepdims=True))
    deaths = rates * lived
    # The root of a Poisson count has variance 1/4; these differences multiply it by 2 x 6.
    rough = np.diff(np.diff(np.sqrt(deaths[..., 40:90]), axis=1), n=2)
    per_birth = (np.median(np.abs(rough)) / 0.6745) ** 2 / 3
    variance = per_birth / (2 * 5 * deaths.mean(axis=(0, 1)).max())
    return float(2 ** np.round(np.log2(variance))) if variance > _NEGLIGIBLE_COUNT_VARIANCE else 0


def log_group_rates(rates: Array) -> Array:
    """Over (sex, year, group). A group without deaths counts half its lowest rate with any."""
    return np.log(without_zeros(group_means(rates)))


def _smoother() -> Array:
    """Whittaker's graduation, light where the curve bends sharply: childhood and adolescence."""
    third_differences = np.diff(np.eye(len(AGES)), n=3, axis=0)
    stiffness = np.interp(AGES[:-3], [0, 1, 20, 30], [0, 1, 1, 300])
    return np.linalg.inv(np.eye(len(AGES)) + third_differences.T * stiffness @ third_differences)


_SMOOTHER = _smoother()


def jump_off_rates(rates: Array, horizons: NDArray[np.int64], observed: bool) -> Array:
    """What the changes at each horizon multiply, over (sex, horizon, age).

    The last year's level is kept in each group, on the smooth shape of recent years. An observed
    jump-off starts from each single age's own rate, and lets its departure from that shape fade.
    """
    recent = without_zeros(rates[:, -_SHAPE_YEARS:].mean(axis=1, keepdims=True))
    shape = np.exp(np.log(recent) @ _SMOOTHER)
    level = log_group_rates(rates)[:, -1:] - log_group_rates(shape)
    smooth = shape * np.exp(level @ TO_SINGLE_AGES)
    kept = observed * _QUIRK_KEPT_PER_YEAR ** horizons[:, None]
    return smooth + kept * (rates[:, -1:] - smooth)
