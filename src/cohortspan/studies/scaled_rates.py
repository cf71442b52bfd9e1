"""One year's death rates under many sets of multipliers, without holding every age's at once."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from cohortspan.forecast.life_table import OPEN_AGE, person_years, through_age, through_interval
from cohortspan.stats.base import Array


def scaled_expectancy(
    death_rates: Array, ratios: Array, group_of_age: NDArray[np.intp], quality: Array | None = None
) -> Array:
    """Expectancy at the first of the adult ages in `death_rates`, whose last age is open.

    `ratios` multiply the rates, and `quality` weights the years. Both have the groups that
    `group_of_age` names on their last axis.
    """
    remaining = np.zeros(())
    ages = np.arange(len(death_rates)) + OPEN_AGE + 1 - len(death_rates)
    for group in np.unique(group_of_age)[::-1]:
        own = ratios[..., group].copy(order="K")
        # A group that nothing moves, as obesity leaves the oldest, has one table for all.
        own = np.asarray(own.flat[0]) if own.min() == own.max() else own
        last, *earlier = np.flatnonzero(group_of_age == group)[::-1]
        through, years = through_age(death_rates[last] * own, ages[last])
        for at in earlier:
            surviving, lived = through_age(death_rates[at] * own, ages[at])
            years *= surviving
            years += lived
            through *= surviving
        remaining = through * remaining + (
            years if quality is None else years * quality[..., group]
        )
    return np.broadcast_to(remaining, np.broadcast_shapes(remaining.shape, ratios.shape[:-1]))


def scaled_survival(death_rates: Array, ratios: Array, group_of_age: NDArray[np.intp]) -> Array:
    """The chance of living through all the ages in `death_rates`, with `ratios` as above."""
    by_group = np.ascontiguousarray(np.moveaxis(ratios, -1, 0))
    surviving = np.ones(by_group.shape[1:])
    for rate, group in zip(death_rates, group_of_age, strict=True):
        surviving *= through_interval(rate * by_group[group], 1, 0.5)[0]
    return surviving


def means_over_years_lived(
    values: Array, death_rates: Array, group_of_age: NDArray[np.intp]
) -> Array:
    """Each group's mean of values by single age, in a life table whose last age is open."""
    _, lived = person_years(death_rates, OPEN_AGE + 1 - len(death_rates))
    return np.bincount(group_of_age, values * lived) / np.bincount(group_of_age, lived)
