"""Every scenario's period tables, healthy years and effects."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import STATUS, DeathRates, status_part
from cohortspan.forecast.health.all_measures import fit_measures
from cohortspan.forecast.health.tables import HEALTHY_LIFE_EXPECTANCY
from cohortspan.forecast.outlook import Outlook
from cohortspan.forecast.period_tables import LIFE_TABLES
from cohortspan.forecast.scenarios.effect_rows import SCENARIO_EFFECTS
from cohortspan.forecast.scenarios.engine import StoredRisks, caution
from cohortspan.forecast.scenarios.period_rows import period_parts
from cohortspan.runtime.tables import Parts, collect

TABLES = {
    "life_tables": LIFE_TABLES,
    "healthy_life_expectancy": HEALTHY_LIFE_EXPECTANCY,
    "scenario_effects": SCENARIO_EFFECTS,
    "status": STATUS,
}


def scenario_tables(
    death_rates: pd.DataFrame,
    prevalence: pd.DataFrame,
    cohorts: pd.DataFrame,
    risks: StoredRisks,
    settings: Settings,
    names: Sequence[str],
) -> dict[str, pa.Table]:
    """For those of the settings' scenarios that are named."""

    def parts() -> Parts:
        for population, rows in death_rates.groupby("population") if names else ():
            mortality = Outlook.default(DeathRates.from_frame(rows), cohorts, settings)
            yield from _statuses(mortality, risks, names)
            runnable = risks.scenarios(mortality.observed, settings)
            scenarios = {name: runnable[name] for name in names if name in runnable}
            if not (scenarios and len(mortality.projected_years)):
                continue
            health, _ = fit_measures(prevalence[prevalence.population == population], mortality)
            yield from period_parts(mortality, [h for h in health if not h.obstacle], scenarios)

    return collect(TABLES, parts())


def _statuses(mortality: Outlook, risks: StoredRisks, names: Sequence[str]) -> Parts:
    observed = mortality.observed
    for name in names:
        key, scenario = (observed.population, "scenarios", name), mortality.settings.scenarios[name]
        lack = risks.lacks(observed.population, scenario)
        if lack or not mortality.fitted:
            yield status_part(*key, "not_run", lack or "It needs a forecast of death rates.")
        else:
            note = scenario.description or scenario.model_dump_json(exclude_defaults=True)
            yield status_part(*key, "complete", f"{note} {caution(scenario, observed)}".strip())
