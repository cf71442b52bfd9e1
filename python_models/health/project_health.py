from typing import Any

import pyarrow as pa

from cohortspan.frames import bundle, to_frame, to_settings
from cohortspan.studies.health.series import health_series
from cohortspan.studies.health.tables import health_tables


def model(dbt: Any, session: Any) -> pa.Table:
    settings = to_settings(dbt.ref("build_settings"))
    measures = health_series(
        to_frame(dbt.ref("health_cells")),
        to_frame(dbt.ref("death_rates")),
        to_frame(dbt.ref("health_hazard_ratios")),
        settings,
    )
    cohorts = to_frame(dbt.ref("forecast_cohorts"))
    institutions = to_frame(dbt.source("user", "user_institutional_population"))
    return bundle(health_tables(measures, cohorts, institutions, settings))
