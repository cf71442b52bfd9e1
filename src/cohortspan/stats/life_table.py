"""Single-decrement life tables by single age, over any leading axes (sex, year, simulation)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cohortspan.stats.base import Array

OPEN_AGE = 110


def person_years(death_rates: Array, first_age: int = 0) -> tuple[Array, Array]:
    """Survivors to each age, from 1 at `first_age`, and the years that they live in it.

    Ages run along the last axis. Age 110, if reached, is the open interval. Those who die live half
    of their last year, as in HMD's tables, except infants.
    """
    lived_by_dying = np.full(death_rates.shape[-1], 0.5)
    if first_age == 0:
        lived_by_dying = np.broadcast_to(lived_by_dying, death_rates.shape).copy()
        # Coale and Demeny's rule, averaged over the sexes.
        lived_by_dying[..., 0] = np.minimum(0.049 + 2.742 * death_rates[..., 0], 0.34)
    dying = np.minimum(death_rates / (1 + (1 - lived_by_dying) * death_rates), 1 - 1e-9)
    survivors = np.ones_like(dying)
    np.cumprod(1 - dying[..., :-1], axis=-1, out=survivors[..., 1:])
    years = survivors * (1 - (1 - lived_by_dying) * dying)
    if first_age + death_rates.shape[-1] - 1 == OPEN_AGE:
        years[..., -1] = survivors[..., -1] / death_rates[..., -1]
    return survivors, years


def expectancies(death_rates: Array, first_age: int = 0) -> Array:
    """At each age, the years expected until the last age of the table is over.

    Rates through 110 give life expectancy. Rates for 55 to 84 give the years lived before 85.
    """
    survivors, years = person_years(death_rates, first_age)
    return np.cumsum(years[..., ::-1], axis=-1)[..., ::-1] / survivors


def years_between(death_rates: Array, from_ages: NDArray[np.int64], to_ages: ArrayLike) -> Array:
    """From rates that start at birth, the years lived between each pair of exact ages."""
    survivors, years = person_years(death_rates)
    ages = np.arange(years.shape[-1])[:, None]
    within = ((ages >= from_ages) & (ages < np.asarray(to_ages))).astype(years.dtype)
    return years @ within / survivors[..., from_ages]
