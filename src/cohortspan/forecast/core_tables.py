"""The default forecast's period tables at baseline, and its cohort tables in every scenario."""

from __future__ import annotations

import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import DeathRates
from cohortspan.forecast.cohort_tables import COHORT_LIFE_TABLES, cohort_table_rows
from cohortspan.forecast.outlook import Outlook
from cohortspan.forecast.period_tables import LIFE_TABLES, life_table_rows
from cohortspan.forecast.scenarios.engine import StoredRisks
from cohortspan.runtime.tables import Parts, collect

TABLES = {"life_tables": LIFE_TABLES, "cohort_life_tables": COHORT_LIFE_TABLES}


def core_tables(
    death_rates: pd.DataFrame, cohorts: pd.DataFrame, risks: StoredRisks, settings: Settings
) -> dict[str, pa.Table]:
    def parts() -> Parts:
        for _, rows in death_rates.groupby("population"):
            outlook = Outlook.default(DeathRates.from_frame(rows), cohorts, settings)
            for table in life_table_rows(outlook):
                yield "life_tables", table
            yield "cohort_life_tables", cohort_table_rows(outlook)
            if len(outlook.projected_years):
                for name, own in risks.scenarios(outlook.observed, settings).items():
                    changed = outlook.scaled(own.death_ratios)
                    yield "cohort_life_tables", cohort_table_rows(changed, name)

    return collect(TABLES, parts())
