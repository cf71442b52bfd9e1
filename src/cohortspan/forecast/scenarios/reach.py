"""Where a change applies, and what it does to average risk."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cohortspan.config.scenario_keys import (
    Change,
    DeathRateChange,
    GradualChange,
    PrevalenceChange,
    RateChange,
)
from cohortspan.forecast.base import SEXES
from cohortspan.forecast.life_table import AGES
from cohortspan.stats.base import Array


def reach(change: Change, years: NDArray[np.int64]) -> Array:
    """How much of a change is in force, from 0 to 1. `years` is over (row, age), after sex."""
    complete = change.by_year if isinstance(change, GradualChange) else None
    steps = (complete or change.from_year) - change.from_year + 1
    in_time = ((years - change.from_year + 1) / steps).clip(0, 1)
    in_ages = (change.from_age <= AGES) & (change.to_age >= AGES)
    of_sex = np.array([change.sex in (sex, "both") for sex in SEXES])
    return of_sex[:, None, None] * in_time * in_ages


def multipliers(
    change: RateChange | PrevalenceChange | DeathRateChange | None, years: NDArray[np.int64]
) -> Array:
    if change is None:
        return np.ones((len(SEXES), *years.shape))
    return 1 + (change.multiplier - 1) * reach(change, years)


@dataclass(frozen=True)
class RiskChange:
    """What a scenario does to one risk."""

    shares: dict[str, Array]
    """Its columns of `risk_factors`, over (sex, birth year, age)."""
    log_ratios: Array
    """Of average risk to the baseline's, over (outcome, version, sex, birth year, age). The second
    version has relative risks one standard error higher."""


def without_reversal(log_ratios: Array, if_nobody_died: Array) -> Array:
    """Those whom a change keeps alive are frailer than average, which wears its benefit away.

    That is counted until none is left. Beyond that it would show a gift of years as a harm to the
    old, although each of them is at least as safe as before.
    """
    return np.where(log_ratios * if_nobody_died > 0, log_ratios, 0)
