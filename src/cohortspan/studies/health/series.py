"""One health measure in one population: its inputs, and the transition rates that they imply."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import logit

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, DeathRates, random_stream
from cohortspan.forecast.health.prevalence import Prevalence, fit_prevalence
from cohortspan.forecast.health.surveys import Surveys
from cohortspan.forecast.life_table import sullivan_years
from cohortspan.forecast.mortality.window import without_zeros
from cohortspan.forecast.paths import with_point_estimate
from cohortspan.runtime.tables import Part, Parts
from cohortspan.stats.base import Array, FitError
from cohortspan.stats.multistate import (
    Transitions,
    state_years,
    transitions_from_prevalence,
)
from cohortspan.studies.health.variants import AS_PUBLISHED, Variant

MIN_ROUNDS = 12
ONSET_FLOOR = 0.002
_AGE_MARGIN = 5


@dataclass(frozen=True)
class HealthPaths:
    """Rates over (path, sex, year, age), with what a life table needs beside them."""

    years: NDArray[np.int64]
    rates: Transitions
    opening_prevalence: Array
    """At the start of each year of age, on 1 January."""
    prevalence: Array
    """In each year of age, at the middle of the year."""
    death_rates: Array
    end_prevalence: Array
    """Once the last year is over, at the end of each year of age, over (path, sex, age)."""

    @property
    def start_prevalence(self) -> Array:
        """At exact `start_age`, over (path, sex, year)."""
        return self.opening_prevalence[..., 0]

    def central(self) -> HealthPaths:
        """The point estimate alone."""
        rates = Transitions(*(rate[:1].copy() for rate in vars(self.rates).values()))
        rest = self.opening_prevalence, self.prevalence, self.death_rates, self.end_prevalence
        return HealthPaths(self.years, rates, *(values[:1].copy() for values in rest))

    def multistate(self) -> dict[str, Array]:
        healthy, unhealthy = state_years(self.start_prevalence, self.rates)
        return {
            "total_years": healthy + unhealthy,
            "healthy_years": healthy,
            "unhealthy_years": unhealthy,
            "healthy_share": healthy / (healthy + unhealthy),
        }


def sullivan(death_rates: Array, prevalence: Array, settings: Settings) -> dict[str, Array]:
    healthy, total = sullivan_years(death_rates, prevalence, settings.start_age)
    return {"sullivan_healthy_years": healthy, "sullivan_total_years": total[:1]}


def table_ages(settings: Settings) -> NDArray[np.int64]:
    return np.arange(settings.start_age, settings.end_age)


def around_table(settings: Settings) -> NDArray[np.int64]:
    """The table's ages and one more at each end, from which their slope is taken."""
    return np.arange(settings.start_age - 1, settings.end_age + 1)


def through_year(shares: Array, pace: Array) -> tuple[Array, Array]:
    """A cohort's prevalence as it begins and ends each year of age in the table.

    `shares` are in mid-year at the ages `around_table`, and `pace` is the yearly change in their
    log odds at the table's own.
    """
    log_odds, middle = logit(shares), shares[..., 1:-1].astype(float)
    gain = (log_odds[..., 2:] - log_odds[..., :-2]) / 2 + pace
    half = middle * (1 - middle) * gain.clip(-1, 1) / 2
    return middle - half, middle + half


@dataclass(frozen=True)
class HealthSeries:
    surveys: Surveys
    deaths: DeathRates
    hazard_ratios: pd.DataFrame
    """The chosen row for each sex, or none."""

    @classmethod
    def of(cls, surveys: Surveys, deaths: DeathRates, hazard_ratios: pd.DataFrame) -> HealthSeries:
        """With its own rows from the whole of `health_hazard_ratios`."""
        is_own = (hazard_ratios.population == surveys.population) & (
            hazard_ratios.health_measure == surveys.measure
        )
        return cls(surveys, deaths, hazard_ratios[is_own & hazard_ratios.is_default])

    @property
    def measure(self) -> str:
        return self.surveys.measure

    @property
    def labels(self) -> dict[str, str]:
        return self.surveys.labels

    def label(self, parts: Iterable[Part]) -> Parts:
        """Rows of status and quality name their series in their own way."""
        for name, frame in parts:
            yield name, frame if name in ("status", "quality") else frame.assign(**self.labels)

    @property
    def spanned_years(self) -> NDArray[np.int64]:
        """Years with death rates from the first survey to the last, gaps between them included."""
        years, surveyed = self.deaths.years, self.surveys.years
        return years[(years >= surveyed[0]) & (years <= surveyed[-1])]

    def known_by(self, year: int) -> HealthSeries:
        """The series as it stood when a year ended."""
        surveys = self.surveys.only(self.surveys.cells.last_year <= year)
        deaths = self.deaths.only(self.deaths.years[self.deaths.years <= year])
        return HealthSeries(surveys, deaths, self.hazard_ratios)

    def for_fitting(self, settings: Settings) -> HealthSeries:
        return replace(self, surveys=self.surveys.for_fitting(settings))

    def require_ages(self, settings: Settings) -> None:
        self.surveys.require_ages()
        if self.surveys.first_age > settings.start_age + _AGE_MARGIN:
            raise FitError(f"its ages begin more than {_AGE_MARGIN} years after start_age")

    def require_transitions(self) -> None:
        if (count := self.surveys.round_count) < MIN_ROUNDS:
            raise FitError(f"it needs {MIN_ROUNDS} survey years and has {count}")
        if len(self.hazard_ratios) < len(SEXES):
            raise FitError("it needs a health_hazard_ratios table with both sexes")

    def smoothed(
        self, settings: Settings, simulations: int, questionnaire: int | None = None
    ) -> Prevalence:
        """With no word of smoking or obesity, since the paper's models estimate their effects."""
        return fit_prevalence(
            self.surveys, self.deaths, pd.DataFrame(), settings, simulations, questionnaire
        )

    def hazard_ratio(
        self, settings: Settings, simulations: int, variant: Variant = AS_PUBLISHED
    ) -> Array:
        """Shaped to multiply rates over (path, sex, year, age)."""
        ratios, errors = self._hazard_ratios
        rng = random_stream(settings, "hazard ratio", *self.labels.values())
        noise = with_point_estimate(rng.standard_normal((simulations, len(SEXES))))
        drawn = np.asfortranarray(ratios * np.exp(noise * errors))
        return variant.hazard_ratio(drawn[..., None, None], table_ages(settings))

    @cached_property
    def _hazard_ratios(self) -> Array:
        rows = self.hazard_ratios.set_index("sex").loc[list(SEXES)]
        return rows[["hazard_ratio", "log_standard_error"]].to_numpy(float).T

    def observe(
        self,
        smoothed: Prevalence,
        years: NDArray[np.int64],
        settings: Settings,
        variant: Variant = AS_PUBLISHED,
    ) -> HealthPaths:
        """The rates that carry each cohort's prevalence from one 1 January to the next."""
        self.require_transitions()
        ages, around = table_ages(settings), around_table(settings)
        before, after = through_year(smoothed.at(years, around), smoothed.pace(years, ages))
        before = variant.prevalence(before, years, ages)
        after = variant.prevalence(after, years + 1, ages + 1)
        death_rates = without_zeros(self.deaths.only(years).rates[..., ages])[None]
        return self.carry(years, before, after, death_rates, settings, len(before) - 1, variant)

    def carry(
        self,
        years: NDArray[np.int64],
        before: Array,
        after: Array,
        death_rates: Array,
        settings: Settings,
        simulations: int,
        variant: Variant = AS_PUBLISHED,
    ) -> HealthPaths:
        """The rates that take prevalence from `before` each year of age to `after` it."""
        rates = transitions_from_prevalence(
            before,
            after,
            death_rates,
            self.hazard_ratio(settings, simulations, variant),
            variant.recovery(table_ages(settings)),
            ONSET_FLOOR,
        )
        return HealthPaths(
            years,
            rates,
            before,
            (before + after) / 2,
            death_rates,
            after[:, :, -1],
        )


def health_series(
    prevalence: pd.DataFrame, death_rates: pd.DataFrame, hazard_ratios: pd.DataFrame
) -> Iterator[HealthSeries]:
    """The measures of each population that has death rates."""
    for population, measures in prevalence.groupby("population"):
        if len(own := death_rates[death_rates.population == population]):
            deaths = DeathRates.from_frame(own)
            for _, rows in measures.groupby("health_measure"):
                yield HealthSeries.of(Surveys.from_frame(rows), deaths, hazard_ratios)
