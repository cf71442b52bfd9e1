"""One health question in one population, as its survey rounds found it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES
from cohortspan.forecast.life_table import AGES, OPEN_AGE
from cohortspan.stats.base import Array, FitError

_ROUND = ["first_year", "last_year"]
_OPEN_FROM = 99
_MUST_REACH_AGE = 74


@dataclass(frozen=True)
class Surveys:
    population: str
    measure: str
    cells: pd.DataFrame
    """One row per round, sex and age group, in that order. An open group ends at 110, and
    `information` is the size of a simple random sample that would be as precise."""

    @classmethod
    def from_frame(cls, rows: pd.DataFrame) -> Surveys:
        """From one population's and measure's rows of `health_prevalence`, in any order."""
        rows = rows.sort_values(["first_year", "sex", "age_start"], ignore_index=True)
        cells = (
            rows[[*_ROUND, "age_start"]]
            .astype(int)
            .assign(
                is_male=rows.sex == SEXES[1],
                age_end=group_ends(rows),
                prevalence=rows.prevalence.astype(float),
                standard_error=rows.standard_error.astype(float),
                information=information(rows),
                questionnaire_year=rows.questionnaire_year.astype(float).fillna(0).astype(int),
                question_changes_at_age=rows.question_changes_at_age.astype(float),
            )
        )
        cells = cells[cells.information > 0].reset_index(drop=True)
        return cls(str(rows.population[0]), str(rows.health_measure[0]), cells)

    @property
    def labels(self) -> dict[str, str]:
        return {"population": self.population, "health_measure": self.measure}

    @cached_property
    def round_count(self) -> int:
        return min(len(np.unique(years)) for years in self._by_sex("first_year"))

    @cached_property
    def years(self) -> NDArray[np.int64]:
        """Every year of every round."""
        spans = np.unique(np.column_stack([self.cells[name] for name in _ROUND]), axis=0)
        return np.unique([year for first, last in spans for year in range(first, last + 1)])

    @cached_property
    def first_age(self) -> int:
        return int(max(ages.min() for ages in self._by_sex("age_start")))

    @property
    def questionnaire(self) -> int:
        """The latest one, by its first year."""
        return int(self.cells.questionnaire_year.max())

    def only(self, kept: pd.Series | NDArray[np.bool_]) -> Surveys:
        return replace(self, cells=self.cells[kept].reset_index(drop=True))

    def is_shock(self, settings: Settings) -> NDArray[np.bool_]:
        """Whether each cell's round touches a shock year."""
        shocks = np.array(settings.shock_years)
        first, last = (self.cells[name].to_numpy()[:, None] for name in _ROUND)
        return np.any((first <= shocks) & (shocks <= last), axis=1)

    def for_fitting(self, settings: Settings) -> Surveys:
        """Only the rounds that may set a trend or a jump-off."""
        ends = self.cells.last_year.to_numpy()
        within = (settings.first_fit_year <= ends) & (ends <= settings.fit_limit)
        return self.only(within & ~self.is_shock(settings))

    def require_ages(self) -> None:
        for starts, ends in zip(self._by_sex("age_start"), self._by_sex("age_end"), strict=True):
            if len(np.unique(starts)) < 2:
                raise FitError("it needs two age groups of each sex")
            if ends.max() < _MUST_REACH_AGE:
                raise FitError(f"its ages must reach {_MUST_REACH_AGE}, or end in an open group")

    def pooled(self) -> Surveys:
        """Single ages joined in fives, which a smooth curve hardly notices and fits far sooner."""
        cells = self.cells
        starts, ends = cells.age_start.to_numpy(), cells.age_end.to_numpy()
        keys = [cells.first_year, cells.is_male, np.where(starts == ends, starts // 5, -1 - starts)]
        firsts = np.flatnonzero(np.any(np.diff(keys, prepend=-1000), axis=0))
        if len(firsts) == len(cells):
            return self
        size = np.add.reduceat(cells.information.to_numpy(), firsts)
        joined = cells.iloc[firsts].assign(
            age_end=np.maximum.reduceat(ends, firsts),
            prevalence=np.add.reduceat((cells.prevalence * cells.information).to_numpy(), firsts)
            / size,
            standard_error=np.nan,
            information=size,
        )
        return replace(self, cells=joined.reset_index(drop=True))

    def _by_sex(self, column: str) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        values, is_male = self.cells[column].to_numpy(), self.cells.is_male.to_numpy()
        return values[~is_male], values[is_male]


def group_ends(rows: pd.DataFrame) -> pd.Series:
    """Each group's last age. A last group is open whether its end is empty, 99 or 110."""
    ends = rows.age_end.astype(float).fillna(OPEN_AGE)
    is_last = ends == ends.groupby([rows.first_year, rows.sex]).transform("max")
    return ends.mask(is_last & (ends >= _OPEN_FROM), OPEN_AGE).astype(int)


def ages_within(cells: pd.DataFrame) -> NDArray[np.bool_]:
    """Over (cell, age from 0 to 110)."""
    starts, ends = (cells[name].to_numpy()[:, None] for name in ("age_start", "age_end"))
    return (starts <= AGES) & (ends >= AGES)


def sampling_variance(cells: pd.DataFrame) -> Array:
    """NaN for a cell that has neither a standard error nor a sample size."""
    share, size = cells.prevalence.to_numpy(), cells.information.to_numpy()
    stated = cells.standard_error.to_numpy() ** 2
    return np.where(
        np.isnan(stated), share * (1 - share) / np.where(size > 0, size, np.nan), stated
    )


def information(rows: pd.DataFrame) -> pd.Series:
    """A cell's own standard error is too noisy to weight by, so a round shares a design effect."""
    effective, counted, error, share = (
        rows[name].astype(float)
        for name in ("effective_sample_size", "sample_size", "standard_error", "prevalence")
    )
    size, spread = effective.fillna(counted), share * (1 - share)
    found = error**2 * size
    found, expected = (
        values.groupby(rows.first_year).transform("sum")
        for values in (found, spread.where(found.notna()))
    )
    design_effect = (found / expected.where(expected > 0)).fillna(1)
    by_size = size / design_effect.clip(lower=np.where(effective.isna(), 0.5, 1))
    return by_size.fillna(spread / error.where(error > 0) ** 2).fillna(0)
