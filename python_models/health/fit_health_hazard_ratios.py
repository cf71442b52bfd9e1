from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import to_frame
from cohortspan.studies.health.hazard_ratios import hazard_ratio_table


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.config(materialized="reusable_table")
    return hazard_ratio_table(to_frame(dbt.ref("health_episodes")))
