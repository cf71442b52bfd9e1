"""One health measure in one population: its inputs, and the transition rates that they imply."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, DeathRates, random_stream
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
from cohortspan.studies.health.surface import Surface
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


@dataclass(frozen=True)
class HealthSeries:
    measure: str
    cells: pd.DataFrame
    deaths: DeathRates
    hazard_ratios: pd.DataFrame
    """The chosen row for each sex, or none."""
    _surfaces: dict[tuple[int, ...], Surface] = field(default_factory=dict, repr=False)

    @property
    def labels(self) -> dict[str, str]:
        return {"population": self.deaths.population, "health_measure": self.measure}

    def label(self, parts: Iterable[Part]) -> Parts:
        """Rows of status and quality name their series in their own way."""
        for name, frame in parts:
            yield name, frame if name in ("status", "quality") else frame.assign(**self.labels)

    @property
    def rounds(self) -> int:
        return int(self.cells.groupby("sex").first_year.nunique().reindex(SEXES).fillna(0).min())

    @property
    def surveyed_years(self) -> NDArray[np.int64]:
        spans = self.cells[["first_year", "last_year"]].drop_duplicates().to_numpy(int)
        return np.unique([year for first, last in spans for year in range(first, last + 1)])

    @property
    def spanned_years(self) -> NDArray[np.int64]:
        """Years with death rates from the first survey to the last, gaps between them included."""
        years = self.deaths.years
        return years[(years >= self.cells.first_year.min()) & (years <= self.cells.last_year.max())]

    def known_by(self, year: int) -> HealthSeries:
        """The series as it stood when a year ended."""
        cells = self.cells[self.cells.last_year <= year].reset_index(drop=True)
        deaths = self.deaths.only(self.deaths.years[self.deaths.years <= year])
        return HealthSeries(self.measure, cells, deaths, self.hazard_ratios)

    def for_fitting(self, settings: Settings) -> HealthSeries:
        """Only the survey rounds that may set a drift or a jump-off."""
        cells = self.cells
        kept = cells.last_year.between(settings.first_fit_year, settings.fit_limit)
        for year in settings.shock_years:
            kept &= (cells.first_year > year) | (cells.last_year < year)
        return replace(self, cells=cells[kept])

    def require_ages(self, settings: Settings) -> None:
        for sex in SEXES:
            cells = self.cells[self.cells.sex == sex]
            if cells.mean_age.nunique() < 3:
                raise FitError("it needs three age groups of each sex around the table's ages")
            youngest, oldest = cells.age_start.min(), cells.age_end.fillna(np.inf).max()
            if max(youngest - settings.start_age, settings.end_age - 1 - oldest) > _AGE_MARGIN:
                raise FitError(
                    f"its ages stop more than {_AGE_MARGIN} years short of start_age or end_age"
                )

    def require_transitions(self) -> None:
        if self.rounds < MIN_ROUNDS:
            raise FitError(f"it needs {MIN_ROUNDS} survey years and has {self.rounds}")
        if len(self.hazard_ratios) < len(SEXES):
            raise FitError("it needs a health_hazard_ratios table with both sexes")

    def surface(self, settings: Settings, simulations: int) -> Surface:
        # Cuts of a series share this store, so each set of rounds is smoothed once.
        rounds = tuple(np.unique(self.cells.first_year))
        if rounds not in self._surfaces:
            self._surfaces[rounds] = Surface.fit(self.cells)
        rng = random_stream(settings, "prevalence", *self.labels.values())
        return self._surfaces[rounds].simulate(simulations, rng)

    def death_rates(self, years: NDArray[np.int64], settings: Settings) -> Array:
        return self.deaths.only(years).rates[None][..., table_ages(settings)]

    def hazard_ratio(
        self, settings: Settings, simulations: int, variant: Variant = AS_PUBLISHED
    ) -> Array:
        """Shaped to multiply rates over (path, sex, year, age)."""
        rows = self.hazard_ratios.set_index("sex").loc[list(SEXES)]
        rng = random_stream(settings, "hazard ratio", *self.labels.values())
        noise = with_point_estimate(rng.standard_normal((simulations, len(SEXES))))
        drawn = rows.hazard_ratio.to_numpy() * np.exp(noise * rows.log_standard_error.to_numpy())
        return variant.hazard_ratio(drawn[..., None, None], table_ages(settings))

    def observe(
        self,
        years: NDArray[np.int64],
        settings: Settings,
        simulations: int,
        variant: Variant = AS_PUBLISHED,
    ) -> HealthPaths:
        """The rates that carry each cohort's prevalence from one 1 January to the next."""
        self.require_transitions()
        ages = table_ages(settings)
        times, exact_ages = np.arange(years[0], years[-1] + 2), np.append(ages, settings.end_age)
        grid = self.surface(settings, simulations).at(times, exact_ages)
        grid = variant.prevalence(grid, times, exact_ages)
        before, after = grid[:, :, years - times[0], :-1], grid[:, :, years - times[0] + 1, 1:]
        death_rates = without_zeros(self.death_rates(years, settings)[0])[None]
        return self.carry(years, before, after, death_rates, settings, simulations, variant)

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
    cells: pd.DataFrame, death_rates: pd.DataFrame, hazard_ratios: pd.DataFrame, settings: Settings
) -> Iterator[HealthSeries]:
    """Each population's measures, from `health_cells` and the marts of the other two."""
    near = (cells.age_end >= settings.start_age - _AGE_MARGIN) & (
        cells.age_start < settings.end_age + _AGE_MARGIN
    )
    # An open group that starts above the table lies too far from it to help.
    near |= cells.age_end.isna() & (cells.age_start < settings.end_age)
    chosen = hazard_ratios[hazard_ratios.is_default]
    for population, measures in cells.groupby("population"):
        deaths = DeathRates.from_frame(death_rates[death_rates.population == population])
        for measure, rows in measures.groupby("health_measure"):
            ratios = chosen[(chosen.population == population) & (chosen.health_measure == measure)]
            kept = near[rows.index] & (rows.information > 0)
            yield HealthSeries(str(measure), rows[kept], deaths, ratios)
