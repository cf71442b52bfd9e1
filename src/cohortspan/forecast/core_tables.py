"""The baseline's life tables for every population, from its default forecast."""

from __future__ import annotations

import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import DeathRates
from cohortspan.forecast.cohort_tables import COHORT_LIFE_TABLES, cohort_table_rows
from cohortspan.forecast.outlook import Outlook
from cohortspan.forecast.period_tables import LIFE_TABLES, life_table_rows
from cohortspan.runtime.tables import Parts, collect

TABLES = {"life_tables": LIFE_TABLES, "cohort_life_tables": COHORT_LIFE_TABLES}


def core_tables(
    death_rates: pd.DataFrame, histories: pd.DataFrame, defaults: pd.DataFrame, settings: Settings
) -> dict[str, pa.Table]:
    models = dict(zip(defaults.population, defaults.default_model, strict=True))

    def parts() -> Parts:
        for population, rows in death_rates.groupby("population"):
            outlook = Outlook(DeathRates.from_frame(rows), settings)
            if population in models:
                own = histories[histories.population == population]
                outlook = Outlook.fit(models[population], outlook.observed, own, settings)
            for table in life_table_rows(outlook):
                yield "life_tables", table
            yield "cohort_life_tables", cohort_table_rows(outlook)

    return collect(TABLES, parts())
