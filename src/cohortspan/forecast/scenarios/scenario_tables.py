"""Every scenario's rows of the core's marts."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import STATUS, DeathRates, status_part
from cohortspan.forecast.cohort_tables import COHORT_LIFE_TABLES, cohort_table_rows
from cohortspan.forecast.health.all_measures import fit_measures
from cohortspan.forecast.health.outlook import HealthOutlook, headline
from cohortspan.forecast.health.tables import HEALTHY_LIFE_EXPECTANCY, healthy_life_rows
from cohortspan.forecast.outlook import Outlook, Years
from cohortspan.forecast.period_tables import LIFE_TABLES, life_table_rows
from cohortspan.forecast.scenarios.effect_rows import SCENARIO_EFFECTS, effect_rows
from cohortspan.forecast.scenarios.engine import ScenarioRisks, StoredRisks, caution
from cohortspan.runtime.tables import Parts, collect
from cohortspan.stats.base import Array

TABLES = {
    "life_tables": LIFE_TABLES,
    "cohort_life_tables": COHORT_LIFE_TABLES,
    "healthy_life_expectancy": HEALTHY_LIFE_EXPECTANCY,
    "scenario_effects": SCENARIO_EFFECTS,
    "status": STATUS,
}


def scenario_tables(
    death_rates: pd.DataFrame,
    prevalence: pd.DataFrame,
    histories: pd.DataFrame,
    defaults: pd.DataFrame,
    risks: StoredRisks,
    settings: Settings,
) -> dict[str, pa.Table]:
    models = dict(zip(defaults.population, defaults.default_model, strict=True))

    def parts() -> Parts:
        for population, rows in death_rates.groupby("population") if settings.scenarios else ():
            observed, model = DeathRates.from_frame(rows), models.get(population)
            yield from _statuses(observed, model, risks, settings)
            if model and (scenarios := risks.scenarios(observed, settings)):
                own = histories[histories.population == population]
                mortality = Outlook.fit(model, observed, own, settings)
                health, _ = fit_measures(
                    prevalence[prevalence.population == population], mortality, own
                )
                yield from _core_rows(mortality, [h for h in health if not h.obstacle], scenarios)

    return collect(TABLES, parts())


def shared_out(settings: Settings, count: int) -> list[Settings]:
    """Up to `count` copies of the settings that divide the scenarios among them."""
    named = list(settings.scenarios.items())
    shares = [dict(named[first::count]) for first in range(max(min(count, len(named)), 1))]
    return [settings.model_copy(update={"scenarios": share}) for share in shares]


def _statuses(
    observed: DeathRates, model: str | None, risks: StoredRisks, settings: Settings
) -> Parts:
    for name, scenario in settings.scenarios.items():
        key = observed.population, "scenarios", name
        lack = risks.lacks(observed.population, scenario)
        if lack or not model:
            yield status_part(*key, "not_run", lack or "It needs a forecast of death rates.")
        else:
            note = scenario.description or scenario.model_dump_json(exclude_defaults=True)
            yield status_part(*key, "complete", f"{note} {caution(scenario, observed)}".strip())


def _core_rows(
    mortality: Outlook, health: Sequence[HealthOutlook], scenarios: Mapping[str, ScenarioRisks]
) -> Parts:
    for rows in effect_rows(mortality, headline(health) if health else None, scenarios):
        yield "scenario_effects", rows
    for name, risks in scenarios.items():
        changed = mortality.scaled(risks.death_ratios)
        for rows in life_table_rows(changed, name):
            yield "life_tables", rows
        yield "cohort_life_tables", cohort_table_rows(changed, name)
        ratios = _remembering_last(risks.poor_health_ratios)
        measures = [one.scaled(changed, ratios) for one in health]
        for rows in healthy_life_rows(measures, name) if measures else ():
            yield "healthy_life_expectancy", rows


def _remembering_last(ratios: Callable[[Years], Array]) -> Callable[[Years], Array]:
    """Every measure of health asks in turn for the same slab of years."""
    remembered = lru_cache(1)(lambda years: ratios(np.array(years)))
    return lambda years: remembered(tuple(years))
