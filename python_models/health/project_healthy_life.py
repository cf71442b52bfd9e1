from typing import Any

import pyarrow as pa

from cohortspan.forecast.health.all_measures import healthy_life_tables
from cohortspan.runtime.pool import by_population
from cohortspan.runtime.tables import to_frame, to_settings


def model(dbt: Any, session: Any) -> dict[str, pa.Table]:
    dbt.config(materialized="several_tables")
    return by_population(
        healthy_life_tables,
        to_frame(dbt.ref("health_prevalence")),
        to_frame(dbt.ref("death_rates")),
        to_frame(dbt.ref("forecast_cohorts")),
        to_settings(dbt.ref("build_settings")),
    )
