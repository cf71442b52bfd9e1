"""The grid of birth years and ages on which risks are followed, and curves by sex over it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from cohortspan.config.scenario_keys import Sex
from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, DeathRates, grid_frame
from cohortspan.forecast.life_table import AGES, OPEN_AGE
from cohortspan.stats.base import Array

ADULT_AGE = 18
FIRST_BIRTH_YEAR = 1880
_RECENT_YEARS = 3


@dataclass(frozen=True)
class Curve:
    """Values for each sex at some ages or years. It is straight between them, and level beyond."""

    positions: Array
    values: Array
    """Over (..., sex, position)."""

    def at(self, positions: ArrayLike) -> Array:
        index = np.interp(
            np.asarray(positions, float), self.positions, np.arange(len(self.positions))
        )
        before = np.asarray(index).astype(int)
        after = np.minimum(before + 1, len(self.positions) - 1)
        low = self.values[..., before]
        return low + (self.values[..., after] - low) * (index - before)

    def replaced(self, by_sex: Mapping[Sex, Mapping[int, float]], offset: int = 0) -> Curve:
        values = self.values.copy()
        for sex, given in by_sex.items():
            index = np.searchsorted(self.positions, np.add(list(given), offset))
            values[SEXES.index(sex), index] = list(given.values())
        return Curve(self.positions, values)

    @classmethod
    def from_rows(cls, rows: pd.DataFrame, position: str, value: str) -> Curve:
        """Each sex may be given at positions of its own."""
        ordered = rows.sort_values(position)
        sexes, places, values = (ordered[name].to_numpy() for name in ("sex", position, value))
        positions = np.unique(places).astype(float)
        by_sex = [np.interp(positions, places[sexes == s], values[sexes == s]) for s in SEXES]
        return cls(positions, np.array(by_sex))

    def rows(self) -> pd.DataFrame:
        return grid_frame({"sex": SEXES, "position": self.positions}, value=self.values)


def straight_basis(positions: ArrayLike, knots: Array) -> Array:
    """The weights, on a last axis, that give a `Curve` at `positions` from its knots' values."""
    return np.moveaxis(Curve(knots, np.eye(len(knots))).at(positions), 0, -1)


def calendar_years(birth_years: ArrayLike, ages: ArrayLike = AGES) -> NDArray[np.int64]:
    """Over (birth year, age)."""
    return np.add.outer(birth_years, ages)


def by_year(by_cohort: Array, years: ArrayLike, ages: NDArray[np.int64] = AGES) -> Array:
    """From (..., birth year, age) to (..., year, age). Cohorts off the grid take the nearest."""
    born = np.subtract.outer(years, ages) - FIRST_BIRTH_YEAR
    return by_cohort[..., born.clip(0, by_cohort.shape[-2] - 1), ages]


def cohort_death_rates(observed: DeathRates, birth_years: ArrayLike, settings: Settings) -> Array:
    """Over (sex, birth year, age). They decide only how fast those at high risk thin out.

    So later years need no forecast, and keep the mean rates of the last years that were no shock.
    """
    calm = np.flatnonzero(~np.isin(observed.years, settings.shock_years))
    recent = observed.rates[:, calm[-_RECENT_YEARS:] if len(calm) else [-1]].mean(axis=1)
    rates = np.concatenate([observed.rates, recent[:, None]], axis=1)
    return rates[:, np.searchsorted(observed.years, calendar_years(birth_years)), AGES]


def age_weights(groups: pd.DataFrame, observed: DeathRates) -> Array:
    """Each age's share of a survey's age group, over (group, age), by a life table's survivors."""
    alive = np.exp(-np.cumsum(observed.rates[:, -1].mean(axis=0)))
    first, last = groups.age_start.to_numpy(), groups.age_end.to_numpy(float, na_value=OPEN_AGE)
    weights = alive * ((first[:, None] <= AGES) & (last[:, None] >= AGES))
    return weights / weights.sum(axis=1, keepdims=True)


def survey_years(groups: pd.DataFrame) -> Array:
    return (groups.first_year + groups.last_year).to_numpy(float) / 2
