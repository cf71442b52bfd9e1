"""The core's marts for every population, from its default forecast."""

from __future__ import annotations

from dataclasses import replace

import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import BASELINE, DeathRates
from cohortspan.forecast.cohort_tables import COHORT_LIFE_TABLES, cohort_table_rows
from cohortspan.forecast.outlook import Outlook
from cohortspan.forecast.period_tables import LIFE_TABLES, life_table_rows
from cohortspan.runtime.tables import Parts, collect

TABLES = {"life_tables": LIFE_TABLES, "cohort_life_tables": COHORT_LIFE_TABLES}


def core_tables(
    death_rates: pd.DataFrame, cohorts: pd.DataFrame, defaults: pd.DataFrame, settings: Settings
) -> dict[str, pa.Table]:
    models = dict(zip(defaults.population, defaults.default_model, strict=True))

    def parts() -> Parts:
        for population, rows in death_rates.groupby("population"):
            outlook = Outlook(DeathRates.from_frame(rows), settings)
            own = cohorts[cohorts.population == population]
            if population in models:
                histories = own[own.scenario == BASELINE]
                outlook = Outlook.fit(models[population], outlook.observed, histories, settings)
            yield from _life_tables(outlook, BASELINE)
            for scenario, histories in own[own.scenario != BASELINE].groupby("scenario"):
                if outlook.window:
                    window = replace(outlook.window, histories=histories)
                    yield from _life_tables(replace(outlook, window=window), str(scenario))

    return collect(TABLES, parts())


def _life_tables(outlook: Outlook, scenario: str) -> Parts:
    for rows in life_table_rows(outlook, scenario):
        yield "life_tables", rows
    yield "cohort_life_tables", cohort_table_rows(outlook, scenario)
