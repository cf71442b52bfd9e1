"""Single-decrement life tables by single age, over any leading axes (sex, year, simulation)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cohortspan.stats.base import Array

OPEN_AGE = 110
_TABLES_PER_BLOCK = 8192
_TABLES_PER_COPY = 256


def person_years(death_rates: Array, first_age: int = 0) -> tuple[Array, Array]:
    """Survivors to each age, from 1 at `first_age`, and the years that they live in it.

    Ages run along the last axis. Age 110, if reached, is the open interval. Those who die live half
    of their last year, as in HMD's tables, except infants.
    """
    lived_by_dying = np.full(death_rates.shape[-1], 0.5)
    if first_age == 0:
        lived_by_dying = np.broadcast_to(lived_by_dying, death_rates.shape).copy()
        lived_by_dying[..., 0] = _infant_share(death_rates[..., 0])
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


def sullivan_years(death_rates: Array, prevalence: Array, first_age: int) -> tuple[Array, Array]:
    """Healthy and total years, from the all-cause table and the share unhealthy in each age."""
    _, lived = person_years(death_rates, first_age)
    return np.sum(lived * (1 - prevalence), axis=-1), np.sum(lived, axis=-1)


def years_remaining(death_rates: Array, spans: Sequence[tuple[int, int | None]]) -> Array:
    """From rates for ages 0 to 110, the years lived in each span of exact ages, on a last axis.

    A span with no end runs to death. The result is that of `expectancies`, but working back one
    age at a time through many tables is several times faster than cumulating along each.
    """
    tables = death_rates.reshape(-1, OPEN_AGE + 1)
    blocks = np.array_split(tables, len(tables) // _TABLES_PER_BLOCK + 1)
    lived = np.concatenate([_work_back(_by_age(block), spans) for block in blocks])
    return lived.reshape(*death_rates.shape[:-1], len(spans))


def _by_age(tables: Array) -> Array:
    """The transpose, copied in pieces that stay in the processor's cache."""
    by_age = np.empty(tables.shape[::-1], tables.dtype)
    for first in range(0, len(tables), _TABLES_PER_COPY):
        piece = slice(first, first + _TABLES_PER_COPY)
        by_age[:, piece] = tables[piece].T
    return by_age


def _work_back(by_age: Array, spans: Sequence[tuple[int, int | None]]) -> Array:
    lived = np.full((len(spans), by_age.shape[1]), np.nan)
    youngest = {end: min(age for age, own in spans if own == end) for _, end in spans}
    # Counted from half a year earlier, a year of age adds 1 to its survivors' share of the next.
    counts = {end: np.full(by_age.shape[1], 0.5) for end in youngest}
    counts[None] = 0.5 + 1 / by_age[OPEN_AGE]
    for age in range(OPEN_AGE - 1, min(youngest.values()) - 1, -1):
        rate = by_age[age]
        share = _infant_share(rate) if age == 0 else 0.5
        surviving = np.minimum(rate, 1 / share)
        surviving += 1 / (1 - share)
        np.divide((1 - share) ** -2, surviving, out=surviving)
        surviving -= share / (1 - share)
        for end, first in youngest.items():
            if first <= age < (end or OPEN_AGE):
                counts[end] *= surviving
                counts[end] += 1 if age else 1 - (0.5 - share) * (1 - surviving)
                if (age, end) in spans:
                    lived[spans.index((age, end))] = counts[end] - 0.5
    return lived.T


def _infant_share(rate: Array) -> Array:
    """The part of their year that infants who die live: Coale and Demeny's rule for both sexes."""
    return np.minimum(0.049 + 2.742 * rate, 0.34)
