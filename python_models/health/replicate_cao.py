from typing import Any

import pyarrow as pa

from cohortspan.frames import to_frame, to_settings
from cohortspan.studies.health.replication import replication_table


def model(dbt: Any, session: Any) -> pa.Table:
    inputs = (
        dbt.ref("health_cells"),
        dbt.ref("death_rates"),
        dbt.ref("health_hazard_ratios"),
        dbt.ref("forecast_cohorts"),
    )
    cells, deaths, ratios, cohorts = (to_frame(one.filter("population = 'USA'")) for one in inputs)
    return replication_table(cells, deaths, ratios, cohorts, to_settings(dbt.ref("build_settings")))
