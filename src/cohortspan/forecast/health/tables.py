"""Sullivan's method on every path: the rows of `healthy_life_expectancy`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from cohortspan.forecast.base import BASELINE, grid_frame
from cohortspan.forecast.both_sexes import WITH_BOTH, with_both
from cohortspan.forecast.health.direct import direct_years, rounds_by_year
from cohortspan.forecast.health.outlook import HealthOutlook, headline
from cohortspan.forecast.life_table import AGES, person_years, work_back
from cohortspan.forecast.outlook import Outlook, Years
from cohortspan.forecast.paths import year_slabs
from cohortspan.forecast.period_tables import SlabTables
from cohortspan.runtime.tables import Columns, estimate
from cohortspan.stats.base import Z_95, Array, interval

HEALTHY_LIFE_EXPECTANCY = Columns(
    population=str,
    health_measure=str,
    scenario=str,
    sex=str,
    year=int,
    age=int,
    **estimate("remaining_years", "healthy_years", "unhealthy_years", "healthy_share"),
    **estimate("survey_healthy_years"),
    questionnaire_year=int,
    is_pattern_borrowed=bool,
    is_projected=bool,
    is_headline=bool,
    is_default=bool,
)
_BOUNDS = ("", "_lower", "_upper")


class HealthyYears(NamedTuple):
    """Over (sex with both, year, age from the first), and the draws over (path, ...)."""

    central: Array
    drawn: Array

    @classmethod
    def of(cls, tables: SlabTables, prevalence: Array, first_age: int) -> HealthyYears:
        ages = np.s_[..., first_age:]
        healthy = with_both(1 - prevalence[ages], tables.female_share[ages].astype(np.float32))
        surviving, lived, _ = (values[ages] for values in tables.drawn)
        return cls(
            work_back(tables.surviving[0][ages], tables.lived[0][ages] * healthy[0]),
            work_back(surviving, np.multiply(lived, healthy[1:], order="F")),
        )


class MeasureRows:
    """One measure's rows under one scenario, gathered a slab of years at a time."""

    def __init__(self, outlook: HealthOutlook, scenario: str = BASELINE) -> None:
        self._outlook, self._scenario = outlook, scenario
        self._years: list[Years] = []
        self._slabs: list[dict[str, Array]] = []

    def add(self, tables: SlabTables, healthy: HealthyYears) -> None:
        """Any of the slab's years that the measure lacks are left out."""
        ages, (central, drawn) = np.s_[..., self._outlook.first_age :], healthy
        remaining, totals = tables.remaining[0][ages], tables.drawn[-1][ages]
        lower, upper = interval(drawn)
        if len(totals) == 1:
            unhealthy = remaining - upper, remaining - lower
            share = lower / remaining, upper / remaining
        else:
            unhealthy, share = interval(totals - drawn), interval(drawn / totals)
        figures = {
            "healthy_years": (central, lower, upper),
            "unhealthy_years": (remaining - central, *unhealthy),
            "healthy_share": (central / remaining, *share),
        }
        columns = {
            name + bound: values
            for name, estimates in figures.items()
            for bound, values in zip(_BOUNDS, estimates, strict=True)
        }
        for name in estimate("remaining_years"):
            columns[name] = tables.remaining_years.get(name, np.nan * tables.remaining[0])[ages]
        is_own = np.isin(tables.years, self._outlook.years)
        self._years.append(tables.years[is_own])
        self._slabs.append({name: values[:, is_own] for name, values in columns.items()})

    def frame(self, is_headline: bool) -> pd.DataFrame:
        outlook, years = self._outlook, np.concatenate(self._years)
        ages, shape = AGES[outlook.first_age :], (len(WITH_BOTH), len(years), len(AGES))
        return grid_frame(
            {"sex": WITH_BOTH, "year": years, "age": ages},
            **{
                name: np.concatenate([slab[name] for slab in self._slabs], axis=1, dtype=float)
                for name in self._slabs[0]
            },
            **{
                name: np.broadcast_to(values, shape)[..., ages]
                for name, values in _surveyed(outlook, years).items()
            },
            **outlook.surveys.labels,
            scenario=self._scenario,
            is_headline=is_headline,
            is_default=self._scenario == BASELINE,
        )


def healthy_life_rows(outlooks: Sequence[HealthOutlook]) -> Iterator[pd.DataFrame]:
    """The baseline's rows for each measure. They share one mortality outlook."""
    mortality, main = outlooks[0].mortality, headline(outlooks)
    wanted = np.unique(np.concatenate([outlook.years for outlook in outlooks]))
    gathered = [MeasureRows(outlook) for outlook in outlooks]
    for years, rates in _death_rates(mortality, wanted):
        tables = SlabTables(mortality, years, rates)
        for outlook, rows in zip(outlooks, gathered, strict=True):
            if np.isin(years, outlook.years).any():
                rows.add(
                    tables, HealthyYears.of(tables, outlook.prevalence(years), outlook.first_age)
                )
    for outlook, rows in zip(outlooks, gathered, strict=True):
        yield rows.frame(is_headline=outlook is main)


def _death_rates(mortality: Outlook, years: Years) -> Iterator[tuple[Years, Array]]:
    observed = mortality.observed.only(years)
    for slab in year_slabs(len(observed.years), mortality.settings.simulations):
        yield observed.years[slab], observed.rates[None, :, slab]
    yield from mortality.slabs(np.intersect1d(years, mortality.projected_years))


def _surveyed(outlook: HealthOutlook, years: Years) -> dict[str, Array]:
    """What each year's own survey says, in arrays that broadcast to (sex, year, age)."""
    surveys, deaths = outlook.surveys, outlook.mortality.observed
    direct = np.full((2, len(WITH_BOTH), len(years), len(AGES)), np.nan)
    is_observed = np.isin(years, outlook.observed_years)
    surveyed = np.flatnonzero(is_observed & np.isin(years, surveys.years))
    rounds = rounds_by_year(surveys) if len(surveyed) else {}
    for at in surveyed:
        year = years[at : at + 1]
        share, own = outlook.mortality.female_share(year), rounds[year[0]]
        survivors, lived = person_years(with_both(deaths.only(year).rates[None], share)[0, :, 0])
        for sex, one in enumerate(own):
            direct[:, sex, at] = direct_years([one], [lived[sex]], survivors[sex])
        shared = [lived[-1] * share[0], lived[-1] * (1 - share[0])]
        direct[:, -1, at] = direct_years(own, shared, survivors[-1])
    figure, error = direct
    by_round = surveys.cells.groupby("first_year")[["age_start", "questionnaire_year"]].min()
    youngest, asked = by_round.to_numpy()[np.searchsorted(by_round.index, years, "right") - 1].T
    return {
        "survey_healthy_years": figure,
        "survey_healthy_years_lower": (figure - Z_95 * error).clip(min=0),
        "survey_healthy_years_upper": figure + Z_95 * error,
        "questionnaire_year": np.where(np.isin(years, surveys.years) & (asked > 0), asked, np.nan)[
            :, None
        ],
        "is_pattern_borrowed": youngest[:, None] > AGES,
        "is_projected": ~is_observed[:, None],
    }
