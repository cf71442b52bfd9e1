from typing import Any

import pyarrow as pa

from cohortspan.forecast.cohort_histories import cohort_tables
from cohortspan.runtime.tables import bundle, to_frame, to_settings


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.config(materialized="reusable_table")
    observations = to_frame(dbt.ref("cohort_observations"))
    return bundle(cohort_tables(observations, to_settings(dbt.ref("build_settings"))))
