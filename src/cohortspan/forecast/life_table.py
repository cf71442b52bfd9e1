"""The life table. Every expectancy in the project is made of `through_age`.

Ages run along the last axis, and any axes before it (path, sex, year) are carried through. Large
arrays are several times faster in Fortran order, where each age's tables lie together.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from cohortspan.stats.base import Array

OPEN_AGE = 110
AGES = np.arange(OPEN_AGE + 1)
_TABLES_PER_BLOCK = 16_384
_TABLES_PER_COPY = 256


def through_interval(rate: Array, width: float, share: Array | float) -> tuple[Array, Array]:
    """For one person who starts an interval of age: the chance to end it, and the years lived.

    Those who die live `share` of it. However high the rate, a trace survives, to have a logarithm.
    """
    highest = (1 - 1e-6) / (share * width)
    # Looking for such a rate is far quicker than capping every one.
    if not (isinstance(highest, float) and np.maximum.reduce(rate, None, initial=0) <= highest):
        rate = np.minimum(rate, highest)
    lived = (1 / (1 - share)) / (rate + 1 / (width * (1 - share)))
    surviving = lived * (1 / (width * (1 - share)))
    surviving -= share / (1 - share)
    return surviving, lived


def through_age(rate: Array, age: int) -> tuple[Array, Array]:
    """The same for a single age. Deaths fall in mid-year, as in HMD's tables, except infants'."""
    if age == OPEN_AGE:
        return np.zeros_like(rate), 1 / rate
    if age:
        return through_interval(rate, 1, 0.5)
    surviving, lived = through_interval(rate, 1, infant_share(rate))
    # Rounding could leave a trace more than all alive where no infant dies.
    return np.minimum(surviving, 1), lived


def through_ages(death_rates: Array, first_age: int = 0) -> tuple[Array, Array]:
    """`through_age` at every age at once."""
    surviving, lived = through_interval(death_rates, 1, 0.5)
    for age in (0, OPEN_AGE):
        if 0 <= (at := age - first_age) < death_rates.shape[-1]:
            surviving[..., at], lived[..., at] = through_age(death_rates[..., at], age)
    return surviving, lived


def through_groups(death_rates: Array, starts: NDArray[np.int64]) -> tuple[Array, Array]:
    """The same for age groups, of which the last is open.

    In a wide group, those who die live Greville's share of it, for rates that rise by 9% a year of
    age. Children of 1 to 4, whose rates fall, live Coale and Demeny's year and a half.
    """
    surviving, lived = np.zeros_like(death_rates), 1 / death_rates.clip(min=1e-300)
    for at, (age, width) in enumerate(zip(starts, np.diff(starts), strict=False)):
        rate = death_rates[..., at]
        share: Array | float = (0.5 - width * (rate - 0.09) / 12).clip(0.25, 0.75)
        if age == 0:
            # Five in six of the deaths under 5 are infants'.
            share = infant_share(rate) if width == 1 else 0.4 / width
        elif width == 1 or age < 5:
            share = 0.5 if width == 1 else 1.5 / 4
        surviving[..., at], lived[..., at] = through_interval(rate, float(width), share)
    return surviving, lived


def infant_share(rate: Array) -> Array:
    """The part of their year that infants who die live: Coale and Demeny's rule for both sexes."""
    return np.minimum(0.049 + 2.742 * rate, 0.34)


def work_forward(surviving: Array, lived: Array) -> tuple[Array, Array]:
    """Survivors to each age, from 1 at the first, and the years that they live in it."""
    survivors = np.ones_like(surviving)
    if surviving.strides[-1] > _TABLES_PER_COPY * surviving.itemsize:
        # cumprod would leap through memory along each table in turn.
        for at in range(1, survivors.shape[-1]):
            np.multiply(survivors[..., at - 1], surviving[..., at - 1], out=survivors[..., at])
    else:
        np.cumprod(surviving[..., :-1], axis=-1, out=survivors[..., 1:])
    return survivors, survivors * lived


def work_back(surviving: Array, gains: Array) -> Array:
    """At each age, what someone alive can expect of the `gains` at that age and all later ones."""
    surviving, gains = np.broadcast_arrays(surviving, gains)
    remaining = np.empty_like(gains, order="F")
    remaining[..., -1] = gains[..., -1]
    for at in range(remaining.shape[-1] - 2, -1, -1):
        later = np.multiply(surviving[..., at], remaining[..., at + 1], out=remaining[..., at])
        later += gains[..., at]
    return remaining


def person_years(death_rates: Array, first_age: int = 0) -> tuple[Array, Array]:
    """Survivors and years lived, from death rates by single age."""
    return work_forward(*through_ages(death_rates, first_age))


def expectancies(death_rates: Array, first_age: int = 0, weights: Array | None = None) -> Array:
    """At each age, the years expected until the last age of the table is over.

    Rates through 110 give life expectancy. Rates for 55 to 84 give the years lived before 85.
    With the share in good health as `weights`, they are Sullivan's healthy years.
    """
    surviving, lived = through_ages(death_rates, first_age)
    return work_back(surviving, lived if weights is None else lived * weights)


def sullivan_years(death_rates: Array, prevalence: Array, first_age: int) -> tuple[Array, Array]:
    """Healthy and total years at the first age, given the share unhealthy at each."""
    _, lived = person_years(death_rates, first_age)
    total = np.sum(lived, axis=-1)
    return total - np.einsum("...a,...a->...", lived, prevalence), total


def years_remaining(death_rates: Array, spans: Sequence[tuple[int, int | None]]) -> Array:
    """From rates for ages 0 to 110, the years lived in each span of exact ages, on a last axis.

    A span with no end runs to death. This keeps only the ages that are asked for, and so is
    several times faster than `expectancies` on a backtest's millions of tables.
    """
    if death_rates[..., 0].size <= _TABLES_PER_COPY:
        return _in_few_spans(death_rates, spans)
    is_by_age = death_rates.flags.f_contiguous
    order: Literal["C", "F"] = "F" if is_by_age else "C"
    tables = death_rates.reshape(-1, OPEN_AGE + 1, order=order)
    blocks = np.array_split(tables, len(tables) // _TABLES_PER_BLOCK + 1)
    lived = np.concatenate([_in_spans(b if is_by_age else by_age(b), spans) for b in blocks])
    return lived.reshape(*death_rates.shape[:-1], len(spans), order=order)


def by_age(tables: Array) -> Array:
    """In Fortran order. Any copy is made in pieces that stay in the processor's cache."""
    if tables.flags.f_contiguous:
        return tables
    copy = np.empty(tables.shape, tables.dtype, order="F")
    step = max(_TABLES_PER_COPY * tables.shape[-1] // tables[0].size, 16)
    for first in range(0, len(tables), step):
        copy[first : first + step] = tables[first : first + step]
    return copy


def _in_few_spans(death_rates: Array, spans: Sequence[tuple[int, int | None]]) -> Array:
    """With few tables, what takes the time is the number of steps."""
    surviving, lived = through_ages(death_rates)
    within = np.array([(age <= AGES) & ((end or OPEN_AGE + 1) > AGES) for age, end in spans])
    _, years = work_forward(np.where(within, surviving[..., None, :], 1), lived[..., None, :])
    return np.where(within.any(axis=1), np.sum(years, axis=-1, where=within), np.nan)


def _in_spans(tables: Array, spans: Sequence[tuple[int, int | None]]) -> Array:
    found = np.full((len(spans), len(tables)), np.nan, tables.dtype)
    youngest = {end: min(age for age, own in spans if own == end) for _, end in spans}
    remaining = {end: np.zeros_like(found[0]) for end in youngest}
    for age in range(OPEN_AGE, min(youngest.values()) - 1, -1):
        surviving, lived = through_age(tables[:, age], age)
        for end, first in youngest.items():
            if first <= age < (end or OPEN_AGE + 1):
                remaining[end] *= surviving
                remaining[end] += lived
                if (age, end) in spans:
                    found[spans.index((age, end))] = remaining[end]
    return found.T
