"""Sullivan's method on every path: the rows of `healthy_life_expectancy`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from cohortspan.forecast.base import BASELINE, grid_frame
from cohortspan.forecast.both_sexes import WITH_BOTH, with_both
from cohortspan.forecast.health.direct import direct_years, rounds_by_year
from cohortspan.forecast.health.outlook import HealthOutlook, headline
from cohortspan.forecast.life_table import AGES, person_years, through_ages, work_back
from cohortspan.forecast.outlook import Outlook, Years
from cohortspan.forecast.paths import summarise, year_slabs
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


class SlabTables:
    """The life tables of a slab of years, which every measure of a population shares."""

    def __init__(self, rates: Array, female_share: Array) -> None:
        """`rates` are over (path, sex, year, age). Observed rates are one path."""
        self.female_share, self.rates = female_share, with_both(rates, female_share)
        surviving, lived = through_ages(self.rates)
        remaining = work_back(surviving, lived)
        self.columns = summarise(remaining_years=remaining)
        self._central = surviving[0], lived[0], remaining[0]
        # Bounds need few digits, and single precision halves the time that sorting takes.
        self._drawn = [
            (values[1:] if len(values) > 1 else values).astype(np.float32, order="F")
            for values in (surviving, lived, remaining)
        ]

    def sullivan(self, prevalence: Array, first_age: int = 0) -> dict[str, Array]:
        """The mart's estimates over (sex with both, year, age from `first_age`)."""
        ages = np.s_[..., first_age:]
        healthy = with_both(1 - prevalence[ages], self.female_share[ages].astype(prevalence.dtype))
        surviving, lived, remaining = (values[ages] for values in self._central)
        central = work_back(surviving, lived * healthy[0])
        surviving, lived, totals = (values[ages] for values in self._drawn)
        drawn = work_back(surviving, np.multiply(lived, healthy[1:], order="F"))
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
        return {name: values[ages] for name, values in self.columns.items()} | {
            name + bound: np.asarray(values, float)
            for name, estimates in figures.items()
            for bound, values in zip(_BOUNDS, estimates, strict=True)
        }


def healthy_life_rows(
    outlooks: Sequence[HealthOutlook], scenario: str = BASELINE
) -> Iterator[pd.DataFrame]:
    """Each measure's rows. They share one mortality outlook, and a scenario has only its future."""
    mortality, main = outlooks[0].mortality, headline(outlooks)
    wanted = np.unique(np.concatenate([outlook.years for outlook in outlooks]))
    slabs: list[list[dict[str, Array]]] = [[] for _ in outlooks]
    for years, rates in _death_rates(mortality, wanted, scenario):
        tables = SlabTables(rates, mortality.female_share(years))
        for outlook, found in zip(outlooks, slabs, strict=True):
            if len(own := np.intersect1d(years, outlook.years)):
                is_own = np.isin(years, own)
                shared = (
                    tables
                    if is_own.all()
                    else SlabTables(rates[:, :, is_own], tables.female_share[is_own])
                )
                found.append(shared.sullivan(outlook.prevalence(own), outlook.first_age))
    for outlook, found in zip(outlooks, slabs, strict=True):
        if found:
            yield _rows(outlook, found, scenario).assign(is_headline=outlook is main)


def _death_rates(mortality: Outlook, years: Years, scenario: str) -> Iterator[tuple[Years, Array]]:
    if scenario == BASELINE:
        observed = mortality.observed.only(years)
        for slab in year_slabs(len(observed.years), mortality.settings.simulations):
            yield observed.years[slab], observed.rates[None, :, slab]
    yield from mortality.slabs(np.intersect1d(years, mortality.projected_years))


def _rows(outlook: HealthOutlook, slabs: list[dict[str, Array]], scenario: str) -> pd.DataFrame:
    ages, mortality = AGES[outlook.first_age :], outlook.mortality
    years = np.intersect1d(outlook.years, mortality.projected_years)
    if scenario == BASELINE:
        years = np.append(np.intersect1d(outlook.years, mortality.observed.years), years)
    absent = [np.full_like(slab["healthy_years"], np.nan) for slab in slabs]
    columns = {
        name: np.concatenate(
            [slab.get(name, nothing) for slab, nothing in zip(slabs, absent, strict=True)], axis=1
        )
        for name in slabs[-1]
    }
    surveyed = _surveyed(outlook, years)
    shape = (len(WITH_BOTH), len(years), len(AGES))
    columns |= {name: np.broadcast_to(v, shape)[..., ages] for name, v in surveyed.items()}
    return grid_frame(
        {"sex": WITH_BOTH, "year": years, "age": ages},
        **columns,
        **outlook.surveys.labels,
        scenario=scenario,
        is_default=scenario == BASELINE,
    )


def _surveyed(outlook: HealthOutlook, years: Years) -> dict[str, Array]:
    """What each year's own survey says, in arrays that broadcast to (sex, year, age)."""
    surveys, deaths = outlook.surveys, outlook.mortality.observed
    direct = np.full((2, len(WITH_BOTH), len(years), len(AGES)), np.nan)
    is_observed = np.isin(years, outlook.observed_years)
    rounds = rounds_by_year(surveys)
    for at in np.flatnonzero(is_observed & np.isin(years, surveys.years)):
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
