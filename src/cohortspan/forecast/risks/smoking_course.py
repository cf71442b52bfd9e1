"""Cohorts followed through never, current and former smoking, by their age at quitting."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.risks.lexis_grid import Curve, calendar_years
from cohortspan.forecast.risks.relative_risks import excess_left_after_quitting
from cohortspan.stats.base import Array

HISTORY_AGE = 40
_NEWTON_STEPS = 8
_HIGHEST_HAZARD = 5.0
_EXCESS_LEFT = excess_left_after_quitting()


@dataclass(frozen=True)
class SmokingTerms:
    """What sets the hazards of starting and of quitting."""

    years_smoked_before_40: Curve
    """The cohort histories, by birth year. They decide how many in each cohort start."""
    log_history_scale: Curve
    """By birth year: the years smoked as surveys count smokers, over those of the histories."""
    initiation_by_age: Curve
    log_cessation_by_age: Curve
    log_cessation_by_year: Curve

    def hazards(self, birth_years: ArrayLike) -> tuple[Array, Array]:
        """Of starting and of quitting, over (..., sex, birth year, age)."""
        by_year = self.log_cessation_by_year.at(calendar_years(birth_years))
        quitting = np.exp(self.log_cessation_by_age.at(AGES)[..., None, :] + by_year)
        pattern = self.initiation_by_age.at(AGES)[..., None, :] * (AGES < HISTORY_AGE)
        scale = np.exp(self.log_history_scale.at(birth_years))
        level = _level(pattern, quitting, self.years_smoked_before_40.at(birth_years) * scale)
        return level * pattern, quitting


def _level(pattern: Array, quitting: Array, years_smoked: Array) -> Array:
    """The multiple of the pattern of starting that gives each cohort its years smoked."""
    if_started = np.ones_like(quitting[..., :HISTORY_AGE])
    for age in range(HISTORY_AGE - 2, -1, -1):
        if_started[..., age] += if_started[..., age + 1] * np.exp(-quitting[..., age + 1])
    worth = -np.diff(if_started, append=0)
    cumulative = np.cumsum(pattern[..., :HISTORY_AGE], axis=-1)
    highest = _HIGHEST_HAZARD / pattern.max(axis=-1, keepdims=True)
    level = np.zeros_like(worth[..., :1])
    # Years smoked are concave in the level, so steps from zero never overshoot.
    for _ in range(_NEWTON_STEPS):
        never = np.exp(-level * cumulative)
        gap = years_smoked[..., None] - np.sum(worth * (1 - never), axis=-1, keepdims=True)
        slope = np.sum(worth * cumulative * never, axis=-1, keepdims=True)
        level = (level + gap / np.maximum(slope, 1e-9)).clip(0, highest)
    return level


@dataclass(frozen=True)
class SmokingCourse:
    """Among the living, over (..., sex, birth year, age)."""

    current: Array
    former: Array
    exposure: Array
    """The mean share of a smoker's excess risk that people carry: 1 if they smoke, 0 if never."""
    never_smoker_rates: Array


def follow_smoking(
    starting: Array,
    quitting: Array,
    excess_risk: Array,
    death_rates: Array,
    *,
    are_never_smokers_rates: bool = False,
    current_target: Array | None = None,
) -> SmokingCourse:
    """Each year people start or quit, and then die in proportion to their risk.

    All arrays broadcast to (..., sex, birth year, age). `excess_risk` is a smoker's relative risk
    less 1. Wherever `current_target` is a number, enough people quit or start to meet it.
    """
    shape = np.broadcast_shapes(*(a.shape for a in (starting, quitting, excess_risk, death_rates)))

    def by_age(values: Array) -> Array:
        return np.moveaxis(np.broadcast_to(values, shape), -1, 0).reshape(shape[-1], -1)

    starts, quits = (by_age(-np.expm1(-hazard)) for hazard in (starting, quitting))
    excess, rates = by_age(excess_risk), by_age(death_rates)
    targets = None if current_target is None else by_age(current_target)
    results = np.zeros((4, *rates.shape))
    # Amounts are relative to never smokers' survival, so only the excess deaths are taken out.
    never, current, quit_at = (
        np.ones(rates.shape[1]),
        np.zeros(rates.shape[1]),
        np.zeros(rates.shape),
    )
    for age in range(shape[-1]):
        former, left = quit_at[: age + 1], _EXCESS_LEFT[age, : age + 1]
        former[age], started = current * quits[age], never * starts[age]
        never, current = never - started, current - former[age] + started
        all_former = former.sum(axis=0)
        alive = never + current + all_former
        if targets is not None:
            moved = np.nan_to_num(targets[age] * alive - current)
            staying = 1 - moved.clip(min=0) / np.maximum(never + all_former, 1e-12)
            former *= staying
            former[age] -= moved.clip(max=0)
            never, current, all_former = never * staying, current + moved, former.sum(axis=0)
        exposure = (current + left @ former) / alive
        rate = rates[age] if are_never_smokers_rates else rates[age] / (1 + excess[age] * exposure)
        shares = current / alive, all_former / alive
        if (extra := rate * excess[age] / 2).any():
            # A death rate is a mean over the year, so exposure is taken after half of its deaths.
            smokers_half, formers_half = np.exp(-extra), np.exp(np.multiply.outer(-left, extra))
            current = current * smokers_half
            former *= formers_half
            exposure = (current + left @ former) / (never + current + former.sum(axis=0))
            current = current * smokers_half
            former *= formers_half
        results[:, age] = *shares, exposure, rate
    return SmokingCourse(*np.moveaxis(results, 1, -1).reshape(len(results), *shape))
