"""From single ages to the groups that the age-period-cohort model sees, and back."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from cohortspan.forecast.life_table import AGES, person_years
from cohortspan.forecast.mortality.window import without_zeros
from cohortspan.stats.base import Array
from cohortspan.stats.improvement import GROUP_AGES, GROUPS, SCARCITY, Noise, group_means

_AGE_WITHOUT_CHANGE = 115
TO_SINGLE_AGES = np.stack(
    [np.interp(AGES, [*GROUP_AGES, _AGE_WITHOUT_CHANGE], [*row, 0]) for row in np.eye(GROUPS)]
)
_BANDS = np.array([(low < GROUP_AGES) & (high > GROUP_AGES) for low, high in ((15, 50), (50, 90))])
BAND_MEANS = _BANDS / _BANDS.sum(axis=1, keepdims=True)
"""Weights over (band, group) that average the young adults' groups, and the old's."""

_SHAPE_YEARS = 10
_QUIRK_KEPT_PER_YEAR = 0.8
_LEAST_NOISE = 0.001
_IS_YOUNG = GROUP_AGES < 45


def level_and_gap(by_sex: Array) -> Array:
    """The sexes' mean, and half of men's excess over women."""
    female, male = by_sex
    return np.stack([male + female, male - female]) / 2


def chance_noise(log_rates: Array) -> Noise:
    """From log rates over (sex, year, group), so that it needs no exposures.

    What is real moves both sexes alike or moves slowly, so the gap's roughness over time is chance.
    It is rounded, so that neighbouring origins share one factorisation.
    """
    _, gap = level_and_gap(log_rates)
    rough = np.abs(np.diff(gap, n=2, axis=0)) / np.exp(SCARCITY)
    # A second difference has 6 times the variance, and a normal's mean size is the root of 2 / pi.
    sizes = [rough[:, ages].mean() * np.sqrt(np.pi / 12) for ages in (_IS_YOUNG, ~_IS_YOUNG)]
    return Noise(*2 ** (np.round(2 * np.log2(np.maximum(sizes, _LEAST_NOISE))) / 2))


def log_group_rates(rates: Array) -> Array:
    """Over (sex, year, group). A group without deaths counts half its lowest rate with any."""
    return np.log(without_zeros(group_means(rates)))


def _smoother() -> Array:
    """Whittaker's graduation, light where the curve bends sharply: childhood and adolescence."""
    third_differences = np.diff(np.eye(len(AGES)), n=3, axis=0)
    stiffness = np.interp(AGES[:-3], [0, 1, 20, 30], [0, 1, 1, 300])
    return np.linalg.inv(np.eye(len(AGES)) + third_differences.T * stiffness @ third_differences)


_SMOOTHER = _smoother()


def jump_off_rates(rates: Array, calm: Array, horizons: NDArray[np.int64], observed: bool) -> Array:
    """What the changes at each horizon multiply, over (sex, horizon, age).

    The last year's level is kept in each group, on the smooth shape of recent `calm` years. An
    observed jump-off starts from each single age's own rate, and lets its departure fade.
    """
    recent = without_zeros(calm[:, -_SHAPE_YEARS:].mean(axis=1, keepdims=True))
    shape = np.exp(np.log(recent) @ _SMOOTHER)
    level = log_group_rates(rates)[:, -1:] - log_group_rates(shape)
    smooth = shape * np.exp(level @ TO_SINGLE_AGES)
    kept = observed * _QUIRK_KEPT_PER_YEAR ** horizons[:, None]
    return smooth + kept * (rates[:, -1:] - smooth)


def years_at_stake(rates: Array, first_ages: NDArray[np.int64]) -> Array:
    """For tables over (table, age), the years from a first age that a rise in each group costs."""
    _, lived = person_years(rates)
    ahead = np.cumsum(lived[:, ::-1], axis=1)[:, ::-1] - lived / 2
    return (rates * ahead * (first_ages[:, None] <= AGES)) @ TO_SINGLE_AGES.T
