from typing import Any

import pyarrow as pa

from cohortspan.runtime.memory import one_large_fit_at_a_time
from cohortspan.runtime.tables import to_people
from cohortspan.studies.health.hazard_ratios import hazard_ratio_table


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.config(materialized="reusable_table")
    with one_large_fit_at_a_time():
        ratios = hazard_ratio_table(to_people(dbt.ref("health_episodes")))
    return ratios
