from typing import Any

import pyarrow as pa

from cohortspan.runtime.pool import in_worker
from cohortspan.runtime.tables import to_frame, to_settings
from cohortspan.studies.health.replication import replication_table


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.config(materialized="reusable_table")
    inputs = (
        dbt.ref("health_prevalence"),
        dbt.ref("death_rates_to_2010"),
        dbt.ref("health_hazard_ratios"),
        dbt.ref("forecast_cohorts"),
    )
    frames = (to_frame(one.filter("population = 'USA'")) for one in inputs)
    return in_worker(replication_table, *frames, to_settings(dbt.ref("build_settings")))
