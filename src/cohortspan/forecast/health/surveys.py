"""One health question in one population, as its survey rounds found it."""

from __future__ import annotations

from dataclasses import dataclass, replace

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
    """One row per round, sex and age group. An open group ends at 110, and `information` is the
    size of a simple random sample that would be as precise."""

    @classmethod
    def from_frame(cls, rows: pd.DataFrame) -> Surveys:
        """From one population's and measure's rows of `health_prevalence`, in any order."""
        rows = rows.sort_values(["first_year", "sex", "age_start"], ignore_index=True)
        cells = rows[["sex"]].assign(
            **rows[[*_ROUND, "age_start"]].astype(int),
            age_end=group_ends(rows),
            prevalence=rows.prevalence.astype(float),
            standard_error=rows.standard_error.astype(float),
            information=information(rows),
            questionnaire_year=rows.questionnaire_year.astype(float).fillna(0).astype(int),
            question_changes_at_age=rows.question_changes_at_age.astype(float),
        )
        cells = cells[cells.information > 0].reset_index(drop=True)
        return cls(str(rows.population[0]), str(rows.health_measure[0]), cells)

    @property
    def labels(self) -> dict[str, str]:
        return {"population": self.population, "health_measure": self.measure}

    @property
    def round_count(self) -> int:
        return min(self.cells.first_year[self.cells.sex == sex].nunique() for sex in SEXES)

    @property
    def years(self) -> NDArray[np.int64]:
        """Every year of every round."""
        spans = set(zip(self.cells.first_year, self.cells.last_year, strict=True))
        return np.unique([year for first, last in spans for year in range(first, last + 1)])

    @property
    def first_age(self) -> int:
        return int(self.cells.groupby("sex").age_start.min().max())

    @property
    def questionnaire(self) -> int:
        """The latest one, by its first year."""
        return int(self.cells.questionnaire_year.max())

    def only(self, kept: pd.Series) -> Surveys:
        return replace(self, cells=self.cells[kept].reset_index(drop=True))

    def in_year(self, year: int) -> pd.DataFrame:
        """The cells of the round that covers a year, or of the later one if two do."""
        cells = self.cells
        cells = cells[(cells.first_year <= year) & (cells.last_year >= year)]
        return cells[cells.first_year == cells.first_year.max()]

    def is_shock(self, settings: Settings) -> pd.Series:
        """Whether each cell's round touches a shock year."""
        shocks = np.array(settings.shock_years)
        first, last = (self.cells[name].to_numpy()[:, None] for name in _ROUND)
        return pd.Series(((first <= shocks) & (shocks <= last)).any(axis=1), self.cells.index)

    def for_fitting(self, settings: Settings) -> Surveys:
        """Only the rounds that may set a trend or a jump-off."""
        within = self.cells.last_year.between(settings.first_fit_year, settings.fit_limit)
        return self.only(within & ~self.is_shock(settings))

    def require_ages(self) -> None:
        for sex in SEXES:
            cells = self.cells[self.cells.sex == sex]
            if cells.age_start.nunique() < 2:
                raise FitError("it needs two age groups of each sex")
            if cells.age_end.max() < _MUST_REACH_AGE:
                raise FitError(f"its ages must reach {_MUST_REACH_AGE}, or end in an open group")

    def pooled(self) -> Surveys:
        """Single ages joined in fives, which a smooth curve hardly notices and fits far sooner."""
        cells = self.cells
        is_single = cells.age_start == cells.age_end
        if not is_single.any():
            return self
        groups = cells.assign(cases=cells.prevalence * cells.information).groupby(
            ["first_year", "sex", (cells.age_start // 5).where(is_single, -1 - cells.age_start)]
        )
        joined = groups[list(cells)].first()
        joined["age_end"] = groups.age_end.max()
        joined["information"] = groups.information.sum()
        joined["prevalence"] = groups.cases.sum() / joined.information
        joined["standard_error"] = np.nan
        return replace(self, cells=joined.reset_index(drop=True))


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
