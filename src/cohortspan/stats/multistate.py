"""The healthy-unhealthy-dead model, by the linear method of Cao's (2015) appendix 1.

Ages run along the last axis. Any axes before it (path, sex, year) are carried through.
Its closed form is ten times as fast as numpy's general solver.
"""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Literal

import numpy as np

from cohortspan.stats.base import Array

_TABLES_PER_BLOCK = 8192


@dataclass(frozen=True)
class Transitions:
    """Rates per person-year. Where recovery is zero, onset is net of it."""

    onset: Array
    healthy_death: Array
    unhealthy_death: Array
    recovery: Array


def transitions_from_prevalence(
    before: Array,
    after: Array,
    death_rates: Array,
    hazard_ratio: Array,
    recovery: Array | float = 0.0,
    min_onset: float = -np.inf,
) -> Transitions:
    """The rates that take a cohort from one prevalence to the next in a year.

    This solves the dissertation's equations 1 to 3 in closed form. Where onset would fall below
    `min_onset` it is held there, and recovery rises so that the net flow stays what it was.
    """
    inputs = np.broadcast_arrays(before, after, death_rates, hazard_ratio, recovery)
    if inputs[0].size <= _TABLES_PER_BLOCK:
        return Transitions(*_implied(min_onset, *inputs))
    # One age at a time stays in the processor's cache.
    rates = [np.empty(inputs[0].shape, order="F") for _ in fields(Transitions)]
    for age in range(inputs[0].shape[-1]):
        at_age = (np.asfortranarray(values[..., age]) for values in inputs)
        for rate, implied in zip(rates, _implied(min_onset, *at_age), strict=True):
            rate[..., age] = implied
    return Transitions(*rates)


def _implied(
    min_onset: float, before: Array, after: Array, deaths: Array, ratio: Array, recovery: Array
) -> tuple[Array, ...]:
    extra = ratio - 1
    healthy_death = deaths / (1 + extra * (before + after) / 2)
    excess = healthy_death * extra
    survival = (2 - healthy_death - excess * before) / (2 + healthy_death + excess * after)
    healthy_before, unhealthy_after = 1 - before, survival * after
    healthy_after = survival - unhealthy_after
    healthy_years = (healthy_before + healthy_after) / 2
    unhealthy_years = (before + unhealthy_after) / 2
    leaving = (healthy_before - healthy_after + recovery * unhealthy_years) / healthy_years
    needed = leaving - healthy_death
    onset = np.maximum(needed, min_onset)
    recovery = recovery + (onset - needed) * healthy_years / unhealthy_years
    return onset, healthy_death, healthy_death + excess, recovery


def advance(healthy: Array, unhealthy: Array, rates: Transitions) -> tuple[Array, Array]:
    """Survivors in each state a year on: (I + M/2)^-1 (I - M/2) times those at the start."""
    leave_healthy = rates.onset + rates.healthy_death + 2
    leave_unhealthy = rates.recovery + rates.unhealthy_death + 2
    scale = 4 / (leave_healthy * leave_unhealthy - rates.onset * rates.recovery)
    return (
        scale * (leave_unhealthy * healthy + rates.recovery * unhealthy) - healthy,
        scale * (leave_healthy * unhealthy + rates.onset * healthy) - unhealthy,
    )


def state_years(start_prevalence: Array, rates: Transitions) -> tuple[Array, Array]:
    """Healthy and unhealthy years lived through the table, per person alive at its first age."""
    arrays = np.broadcast_arrays(
        rates.onset, rates.healthy_death, rates.unhealthy_death, rates.recovery
    )
    *shape, ages = arrays[0].shape
    order: Literal["C", "F"] = "F" if np.isfortran(arrays[0]) else "C"
    tables = [array.reshape(-1, ages, order=order) for array in arrays]
    start = np.broadcast_to(start_prevalence, shape).ravel(order)
    years = np.empty((2, len(start)))
    # Blocks that fit in the processor's cache are several times faster than whole arrays.
    for first in range(0, len(start), _TABLES_PER_BLOCK):
        block = slice(first, first + _TABLES_PER_BLOCK)
        alive, lived = (1 - start[block], start[block]), years[:, block]
        lived[:] = np.array(alive) / 2
        by_age = (table[block].T if order == "F" else table[block].T.copy() for table in tables)
        for at_age in zip(*by_age, strict=True):
            alive = advance(*alive, Transitions(*at_age))
            lived[0] += alive[0]
            lived[1] += alive[1]
        lived -= np.array(alive) / 2
    return years[0].reshape(shape, order=order), years[1].reshape(shape, order=order)
