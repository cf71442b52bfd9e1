from typing import Any

import pyarrow as pa

from cohortspan.forecast.scenarios.engine import StoredRisks
from cohortspan.runtime.pool import by_population
from cohortspan.runtime.tables import to_frame, to_settings
from cohortspan.studies.health.default_tables import default_health_tables


def model(dbt: Any, session: Any) -> dict[str, pa.Table]:
    dbt.config(materialized="several_tables")
    return by_population(
        default_health_tables,
        to_frame(dbt.ref("health_prevalence")),
        to_frame(dbt.ref("death_rates")),
        to_frame(dbt.ref("health_hazard_ratios")),
        to_frame(dbt.ref("forecast_cohorts")),
        to_frame(dbt.ref("cohort_observations")),
        StoredRisks(
            to_frame(dbt.ref("risk_projection_terms")), to_frame(dbt.ref("relative_risks"))
        ),
        to_settings(dbt.ref("build_settings")),
    )
