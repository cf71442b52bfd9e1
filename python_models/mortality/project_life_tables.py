from typing import Any

import pyarrow as pa

from cohortspan.forecast.core_tables import core_tables
from cohortspan.forecast.scenarios.engine import StoredRisks
from cohortspan.runtime.pool import by_population
from cohortspan.runtime.tables import to_frame, to_settings


def model(dbt: Any, session: Any) -> dict[str, pa.Table]:
    dbt.config(materialized="several_tables")
    return by_population(
        core_tables,
        to_frame(dbt.ref("death_rates")),
        to_frame(dbt.ref("forecast_cohorts")),
        StoredRisks(
            to_frame(dbt.ref("risk_projection_terms")), to_frame(dbt.ref("relative_risks"))
        ),
        to_settings(dbt.ref("build_settings")),
    )
