"""What one population's headlines were computed from, and those headlines computed again."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import pandas as pd
from pydantic import ValidationError

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, DeathRates
from cohortspan.forecast.health.outlook import HealthOutlook
from cohortspan.forecast.health.surveys import Surveys
from cohortspan.forecast.life_table import expectancies
from cohortspan.forecast.old_ages import completed_death_rates
from cohortspan.forecast.outlook import Outlook
from cohortspan.stats.base import FitError
from cohortspan.warehouse.headline import Headlines, Key, Measure
from cohortspan.warehouse.release import Release

# The point estimate does not depend on the paths, so a refit draws as few as it may.
_FEWEST_PATHS = 100


@dataclass(frozen=True)
class ReleaseInputs:
    settings: dict[str, Any]
    model: str | None
    death_rates: pd.DataFrame
    histories: pd.DataFrame
    prevalence: pd.DataFrame
    """The headline health measure's."""

    @classmethod
    def read(cls, release: Release, population: str, own: Headlines) -> ReleaseInputs:
        def rows(mart: str, condition: str = "true", *parameters: Any) -> pd.DataFrame:
            if mart not in release.marts:
                return pd.DataFrame()
            sql = f"from marts.{mart} where population = ? and {condition} order by all"
            return release.query(sql, [population, *parameters])

        figures = own.values()
        models = (f.model for f in figures if f.is_projected and not f.measure.health_measure)
        health_measure = next(filter(None, (f.measure.health_measure for f in figures)), None)
        return cls(
            known_settings(release),
            next(models, None),
            rows("observed_death_rates"),
            rows("cohort_histories", "is_default"),
            rows("health_prevalence", "health_measure = ?", health_measure),
        )

    def headlines(self, measures: set[Measure]) -> dict[Key, float]:
        """Today's point estimates of those measures that run to life's end. May raise FitError."""
        settings = Settings.model_validate(
            self.settings | {"simulations": _FEWEST_PATHS, "scenarios": {}}
        )
        closed = completed_death_rates(self.death_rates.assign(input_origin="")).to_pandas()
        observed = DeathRates.from_frame(closed)
        outlook = Outlook(observed, settings)
        if self.model:
            outlook = Outlook.fit(self.model, observed, self.histories, settings)
        central = outlook.central
        tables = {False: (outlook.years, expectancies(central.rates))}
        whole = [measure for measure in measures if measure.end_age is None]
        if any(measure.is_healthy for measure in whole):
            with suppress(FitError):
                health = HealthOutlook.fit(
                    Surveys.from_frame(self.prevalence), outlook, self.histories
                )
                healthy = 1 - health.prevalence(health.years)[0]
                rates = central.only(health.years).rates
                tables[True] = health.years, expectancies(rates, weights=healthy)
        return {
            Key(observed.population, measure.name, sex, int(year)): float(figure)
            for measure in whole
            if measure.is_healthy in tables
            for years, by_sex in [tables[measure.is_healthy]]
            for sex, by_year in zip(SEXES, by_sex[..., measure.start_age], strict=True)
            for year, figure in zip(years, by_year, strict=True)
        }


def known_settings(release: Release) -> dict[str, Any]:
    """A release from before a setting existed behaved as its default does."""
    try:
        return Settings.model_validate(release.record["settings"]).model_dump(mode="json")
    except ValidationError:
        return release.record["settings"]
