"""Scenarios' period tables and effects, from one pass over the baseline's paths."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import pandas as pd

from cohortspan.forecast.health.outlook import HealthOutlook, headline, scaled_shares
from cohortspan.forecast.health.tables import HealthyYears, MeasureRows
from cohortspan.forecast.outlook import Outlook, Years
from cohortspan.forecast.period_tables import SlabTables
from cohortspan.forecast.scenarios.effect_rows import EffectRows, Levels, levels
from cohortspan.forecast.scenarios.engine import ScenarioRisks
from cohortspan.runtime.tables import Parts
from cohortspan.stats.base import Array


def period_parts(
    mortality: Outlook,
    health: Sequence[HealthOutlook],
    scenarios: Mapping[str, ScenarioRisks],
    years: Years | None = None,
    effects_only: bool = False,
) -> Parts:
    """For some projected years, or all. `health` holds the measures that are forecast."""
    health = sorted(health, key=lambda one: one is not headline(health))
    gathered = [
        _ScenarioRows(name, risks, mortality, health, effects_only)
        for name, risks in scenarios.items()
    ]
    for slab, rates in mortality.slabs(years):
        tables, shares = (
            SlabTables(mortality, slab, rates),
            [one.prevalence(slab) for one in health],
        )
        healthy = HealthyYears.of(tables, shares[0], health[0].first_age) if health else None
        baseline = levels(tables, healthy)
        for rows in gathered:
            rows.add(slab, rates, shares, baseline)
    for rows in gathered:
        yield from rows.parts()


class _ScenarioRows:
    def __init__(
        self,
        name: str,
        risks: ScenarioRisks,
        mortality: Outlook,
        health: Sequence[HealthOutlook],
        effects_only: bool,
    ) -> None:
        """The headline measure comes first in `health`."""
        self._name, self._risks, self._mortality, self._health = name, risks, mortality, health
        self._effects_only = effects_only
        self._effects = EffectRows(name, mortality, health[0] if health else None)
        self._measures = [] if effects_only else [MeasureRows(one, name) for one in health]
        self._life_tables: list[pd.DataFrame] = []

    def add(self, years: Years, rates: Array, shares: list[Array], baseline: Levels) -> None:
        tables = SlabTables(self._mortality, years, rates * self._risks.death_ratios(years))
        ratios = self._risks.poor_health_ratios(years)
        healthy = [
            HealthyYears.of(tables, scaled_shares(own, ratios), one.first_age)
            for one, own in zip(self._health, shares, strict=True)
        ]
        self._effects.add(years, baseline, levels(tables, healthy[0] if healthy else None))
        if not self._effects_only:
            self._life_tables.append(tables.rows(self._name))
            for rows, own_years in zip(self._measures, healthy, strict=True):
                rows.add(tables, own_years)

    def parts(self) -> Parts:
        for rows in self._effects.frames():
            yield "scenario_effects", rows
        for rows in self._life_tables:
            yield "life_tables", rows
        for rank, measure in enumerate(self._measures):
            yield "healthy_life_expectancy", measure.frame(is_headline=rank == 0)
