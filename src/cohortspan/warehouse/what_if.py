"""Scenarios run on a release as it stands. Nothing is built or published."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from cohortspan.config.scenario_keys import Scenario
from cohortspan.config.settings import Settings, validate_settings
from cohortspan.errors import InputError
from cohortspan.forecast.health.outlook import HealthOutlook
from cohortspan.forecast.health.surveys import Surveys
from cohortspan.forecast.outlook import Outlook, Years
from cohortspan.forecast.scenarios.effect_rows import SCENARIO_EFFECTS
from cohortspan.forecast.scenarios.engine import StoredRisks, caution
from cohortspan.forecast.scenarios.period_rows import period_parts
from cohortspan.warehouse.refit import forecast_models, known_population, release_outlook
from cohortspan.warehouse.release import Release

_UNNAMED = "scenario"
_HEADLINE = """
    from health_prevalence where population = $1 and health_measure = (
        select any_value(health_measure) from healthy_life_expectancy
        where population = $1 and is_headline
    )
    order by all
"""


def scenario_effects(
    release: Release,
    definition: Mapping[str, Any],
    population: str | None = None,
    years: Iterable[int] | int | None = None,
    origin: str = "The definition",
) -> pd.DataFrame:
    """`origin` names the definition in messages."""
    # While one connection is open, DuckDB opens the file for no other.
    with release.connect():
        return SCENARIO_EFFECTS.table(
            *_parts(release, definition, population, years, origin)
        ).to_pandas()


def _parts(
    release: Release,
    definition: Mapping[str, Any],
    population: str | None,
    years: Iterable[int] | int | None,
    origin: str,
) -> Iterator[pd.DataFrame]:
    populations = sorted(forecast_models(release))
    if population is not None or not populations:
        populations = [known_population(release, population or "USA")]
    settings = _settings(release, definition, origin)
    years = years if years is None or isinstance(years, int) else list(years)
    risks = StoredRisks(release.mart("risk_projection_terms"), release.mart("relative_risks"))
    for name, scenario in settings.scenarios.items():
        lacking = {one: lack for one in populations if (lack := risks.lacks(one, scenario))}
        if len(lacking) == len(populations):
            raise InputError(f"{origin}: {name} cannot be run. {lacking[populations[0]]}")
        if lacking:
            _warn(f"{name} leaves out {', '.join(lacking)}. {next(iter(lacking.values()))}")
    for one in populations:
        if all(risks.lacks(one, scenario) for scenario in settings.scenarios.values()):
            continue
        mortality = release_outlook(release, one)
        scenarios = risks.scenarios(mortality.observed, settings)
        for name, own in scenarios.items():
            if note := caution(own.scenario, mortality.observed):
                _warn(f"{name}: {note}")
        health, asked = _headline(release, mortality), _years(mortality, years)
        for _, rows in period_parts(mortality, health, scenarios, asked, effects_only=True):
            yield rows


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=2)


def _settings(release: Release, definition: Mapping[str, Any], origin: str) -> Settings:
    """The release's own, with the scenarios of a definition in place of those that it had."""
    if not isinstance(definition, Mapping) or not definition:
        raise InputError(
            f"{origin} holds no scenario. Give the keys of one, from "
            f"{', '.join(Scenario.model_fields)}, or several under scenarios."
        )
    own = release.record["settings"]
    if "scenarios" not in definition and not definition.keys() & Settings.model_fields.keys():
        return validate_settings(own | {"scenarios": {_UNNAMED: definition}}, origin)
    settings = validate_settings(own | {"scenarios": definition.get("scenarios", {})}, origin)
    if not settings.scenarios:
        raise InputError(f"{origin} holds no scenario. Begin each with [scenarios.NAME].")
    asked = validate_settings(own | dict(definition), origin)
    if ignored := [name for name, value in asked if value != getattr(settings, name)]:
        _warn(
            f"{origin} changes {', '.join(ignored)}, which takes a build. The release's are used."
        )
    return settings


def _headline(release: Release, mortality: Outlook) -> list[HealthOutlook]:
    rows = release.query(_HEADLINE, [mortality.observed.population])
    if rows.empty:
        return []
    health = HealthOutlook.fit(Surveys.from_frame(rows), mortality, future_only=True)
    return [] if health.obstacle else [health]


def _years(mortality: Outlook, asked: Iterable[int] | int | None) -> Years:
    projected = mortality.projected_years
    if not len(projected):
        raise InputError(f"Every year of {mortality.observed.population} is observed.")
    if asked is None:
        return projected
    years = np.unique(list(asked) if isinstance(asked, Iterable) else [asked])
    if not len(years) or not np.isin(years, projected).all():
        raise InputError(
            f"A scenario changes only the projected years, which for "
            f"{mortality.observed.population} are {projected[0]} to {projected[-1]}."
        )
    return years.astype(np.int64)
