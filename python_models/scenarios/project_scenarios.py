from typing import Any

import pyarrow as pa

from cohortspan.forecast.scenarios.engine import StoredRisks
from cohortspan.forecast.scenarios.scenario_tables import TABLES, scenario_tables
from cohortspan.runtime.pool import by_population
from cohortspan.runtime.tables import collect, to_frame, to_settings


def model(dbt: Any, session: Any) -> dict[str, pa.Table]:
    dbt.config(materialized="several_tables")
    settings = to_settings(dbt.ref("build_settings"))
    if not settings.scenarios:
        return collect(TABLES, ())
    return by_population(
        scenario_tables,
        to_frame(dbt.ref("death_rates")),
        to_frame(dbt.ref("health_prevalence")),
        to_frame(dbt.ref("forecast_cohorts")),
        StoredRisks(
            to_frame(dbt.ref("risk_projection_terms")), to_frame(dbt.ref("relative_risks"))
        ),
        settings,
    )
