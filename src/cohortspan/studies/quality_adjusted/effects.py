"""The result tables: each scenario, driver and variant, from each base year."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortspan.config.scenario_keys import BMI_CLASSES
from cohortspan.config.settings import Settings
from cohortspan.forecast.base import (
    BASELINE,
    QUALITY,
    DeathRates,
    base_years,
    grid_frame,
    quality_part,
)
from cohortspan.forecast.paths import ScenarioChange, summarise
from cohortspan.runtime.tables import Columns, Part, Parts, collect, estimate, labelled
from cohortspan.stats.base import Array
from cohortspan.studies.base import MAIN
from cohortspan.studies.quality_adjusted import projection
from cohortspan.studies.quality_adjusted.groups import AGE_STARTS, SMOKING
from cohortspan.studies.quality_adjusted.scenario_shares import Departure, Scenarios
from cohortspan.studies.quality_adjusted.shares import (
    BaseShares,
    Survey,
    Trend,
    growth,
    normalised,
    surveys_for,
    trend_surveys,
)

PAPERS_BASE_YEAR, PAPERS_LAST_YEAR = 2005, 2020
DRIVERS = ("smoking", "obesity", "combined")

_KEY = {"population": str, "scenario": str, "base_year": int, "year": int}
_CHANGES = ("change_years", "change_quality_adjusted_years")
_LEVELS = ("remaining_years", "quality_adjusted_years")
_DIFFERENCES = tuple(f"scenario_{name}" for name in _CHANGES)
_TABLES = {
    "expectancy": Columns(**_KEY, driver=str, **estimate(*_LEVELS, *_CHANGES, *_DIFFERENCES)),
    "sensitivity": Columns(**_KEY, variant=str, driver=str, **estimate(*_CHANGES)),
    "groups": Columns(**_KEY, age=int, smoking_status=str, bmi_class=str, share=float),
    "age_curves": Columns(population=str, base_year=int, term=str, **estimate("coefficient")),
    "quality": QUALITY,
}


@dataclass(frozen=True)
class Inputs:
    """One population's rows of the tables that the projection reads."""

    death_rates: DeathRates
    surveys: list[Survey]
    hazard_ratios: dict[str, Array]
    utilities: pd.DataFrame
    settings: Settings

    @classmethod
    def for_each_population(
        cls,
        death_rates: pd.DataFrame,
        smoking_bmi_shares: pd.DataFrame,
        smoking_bmi_hazard_ratios: pd.DataFrame,
        utilities: pd.DataFrame,
        settings: Settings,
    ) -> Iterator[Inputs]:
        """From the models of those names, for each population that has all that it needs."""
        known = smoking_bmi_shares[smoking_bmi_shares.first_year <= settings.fit_limit]
        for population, rates in death_rates[death_rates.year <= settings.fit_limit].groupby(
            "population"
        ):
            shares, ratios, weights = (
                table[table.population == population]
                for table in (known, smoking_bmi_hazard_ratios, utilities)
            )
            if {MAIN, "mean_utility", *projection.DECREMENTS} <= {*ratios.variant, *weights.term}:
                yield cls(
                    DeathRates.from_frame(rates),
                    [Survey.from_frame(rows, settings) for _, rows in shares.groupby("first_year")],
                    {
                        str(variant): projection.hazard_draws(rows, settings)
                        for variant, rows in ratios.groupby("variant")
                    },
                    weights,
                    settings,
                )

    @property
    def base_years(self) -> list[int]:
        supported = [year for year in self.death_rates.years if surveys_for(self.surveys, year)]
        return base_years(np.array(supported, dtype=np.int64), self.settings, PAPERS_BASE_YEAR)

    def years_from(self, base_year: int) -> np.ndarray:
        """Beside a later base year, the paper's is there only to be compared with the paper."""
        last = self.settings.last_projection_year
        if base_year < self.base_years[-1]:
            last = min(last, PAPERS_LAST_YEAR)
        return np.arange(base_year, last + 1)


class Outlook:
    """The projections from one base year."""

    def __init__(self, inputs: Inputs, base_year: int) -> None:
        self.inputs, self.base_year = inputs, base_year
        self.years = inputs.years_from(base_year)
        self.is_fifth = (self.years % 5 == 0) | (self.years == base_year)
        self.surveys = surveys_for(inputs.surveys, base_year)
        for_trend = trend_surveys(inputs.surveys, base_year)
        self.uses_later_surveys = len(for_trend) > len(self.surveys)
        self.trend = Trend.fit(for_trend)
        self.base = BaseShares.fit(self.surveys, self.trend, base_year)
        rates = projection.both_sexes_rates(inputs.death_rates, base_year)
        self.table = projection.LifeTable(
            rates,
            projection.mean_utilities(inputs.utilities, rates),
            self.base.shares,
            inputs.hazard_ratios[MAIN],
            projection.decrement_draws(inputs.utilities, inputs.settings),
        )
        self._unchanged = np.ones((*self.trend.bmi.shape, 1))
        self.at_base = self.table.expectancies(self._unchanged, self._unchanged)

    def multipliers(
        self, trend: Trend, departure: Departure, kept: np.ndarray | slice = slice(None)
    ) -> tuple[Array, Array]:
        elapsed = self.years[kept] - self.base_year
        until_plateau = np.minimum(elapsed, max(departure.plateau_year - self.base_year, 0))
        return (
            growth(trend.smoking, elapsed) * departure.smoking[..., kept],
            growth(trend.bmi, until_plateau) * departure.bmi[..., kept],
        )

    def by_driver(self, table: projection.LifeTable, smoking: Array, bmi: Array) -> Array:
        """Over (draw, plain or quality-adjusted, driver, year)."""
        pairs = ((smoking, self._unchanged), (self._unchanged, bmi), (smoking, bmi))
        return np.stack([table.expectancies(*pair) for pair in pairs], axis=2)

    def since_base(self, expectancies: Array) -> Array:
        # Rounding keeps the base year's own change at zero, whatever the order of the sums.
        return (expectancies - self.at_base[:, :, None]).round(12) + 0.0

    def shares(self, departure: Departure) -> Array:
        """The estimate with both trends continued, over (year, age group, smoking, BMI)."""
        estimate = Trend(self.trend.smoking[:1], self.trend.bmi[:1])
        smoking, bmi = self.multipliers(estimate, departure)
        return normalised(np.einsum("asb,asy,aby->yasb", self.base.shares[0], smoking[0], bmi[0]))

    def variants(self, departure: Departure) -> Iterator[tuple[str, Array]]:
        """The expectancies in every fifth year under each assumption but the main one."""
        multipliers = self.multipliers(self.trend, departure, self.is_fifth)
        for variant, ratios in self.inputs.hazard_ratios.items():
            if variant != MAIN:
                table = replace(self.table, hazard_ratios=ratios)
                yield variant, self.by_driver(table, *multipliers)
        if self.uses_later_surveys:
            then_known = self.multipliers(Trend.fit(self.surveys), departure, self.is_fifth)
            yield "no_later_surveys", self.by_driver(self.table, *then_known)

    def risks_removed(self) -> Array:
        """The same in every year after the base, whatever the scenario."""
        only_reference = self._unchanged * np.eye(len(BMI_CLASSES))[:, :1]
        removed = self.by_driver(self.table, only_reference, only_reference)
        return np.where(
            self.years[self.is_fifth] > self.base_year, removed, self.at_base[:, :, None]
        )


def project_quality_adjusted(
    populations: Iterable[Inputs], scenarios: Scenarios
) -> dict[str, pa.Table]:
    parts: list[Part] = []
    for inputs in populations:
        population = inputs.death_rates.population
        outlooks = [Outlook(inputs, base_year) for base_year in inputs.base_years]
        for outlook in outlooks:
            tables = _tables(outlook, scenarios)
            parts += labelled(tables, population=population, base_year=outlook.base_year)
        floored = sum(outlook.base.floored_count for outlook in outlooks)
        detail = "Shares of an age group in a base year that the quadratic put below zero."
        parts.append(quality_part(population, "smoking_bmi_shares_floored", floored, detail))
    return collect(_TABLES, parts)


def _tables(outlook: Outlook, scenarios: Scenarios) -> Parts:
    curves = np.moveaxis(outlook.base.curves, 1, -1)
    powers = ("intercept", "age", "age_squared")
    terms = [
        f"{status} {bmi} {power}" for status in SMOKING for bmi in BMI_CLASSES for power in powers
    ]
    yield "age_curves", grid_frame({"term": terms}, **summarise(coefficient=curves))

    no_departure = Departure.none(outlook.years)
    population = outlook.inputs.death_rates.population
    departures = scenarios.departures(population, outlook.years, outlook.shares(no_departure))
    change = ScenarioChange()
    for scenario, departure in {BASELINE: no_departure, **departures}.items():
        expectancies = outlook.by_driver(
            outlook.table, *outlook.multipliers(outlook.trend, departure)
        )
        tables = _scenario_tables(outlook, departure, expectancies, change.of(expectancies))
        yield from labelled(tables, scenario=scenario)
    yield (
        "sensitivity",
        _changes(outlook, "risks_removed", outlook.risks_removed()).assign(scenario=BASELINE),
    )


def _scenario_tables(
    outlook: Outlook, departure: Departure, expectancies: Array, gains: Array
) -> Parts:
    estimates = (
        _summarised(_LEVELS, expectancies)
        | _summarised(_CHANGES, outlook.since_base(expectancies))
        | _summarised(_DIFFERENCES, gains)
    )
    yield "expectancy", grid_frame({"driver": DRIVERS, "year": outlook.years}, **estimates)
    yield "sensitivity", _changes(outlook, MAIN, expectancies[..., outlook.is_fifth])
    for variant, under_variant in outlook.variants(departure):
        yield "sensitivity", _changes(outlook, variant, under_variant)
    axes = {
        "year": outlook.years[outlook.is_fifth],
        "age": AGE_STARTS,
        "smoking_status": SMOKING,
        "bmi_class": BMI_CLASSES,
    }
    yield "groups", grid_frame(axes, share=outlook.shares(departure)[outlook.is_fifth])


def _changes(outlook: Outlook, variant: str, expectancies: Array) -> pd.DataFrame:
    return grid_frame(
        {"driver": DRIVERS, "year": outlook.years[outlook.is_fifth]},
        variant=variant,
        **_summarised(_CHANGES, outlook.since_base(expectancies)),
    )


def _summarised(names: tuple[str, ...], draws: Array) -> dict[str, Array]:
    plain, adjusted = (summarise(**{name: draws[:, i]}) for i, name in enumerate(names))
    return plain | adjusted
