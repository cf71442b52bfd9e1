from typing import Any

import pyarrow as pa

from cohortspan.frames import bundle, to_frame, to_settings, unbundle
from cohortspan.studies.health.default_tables import default_health_tables
from cohortspan.studies.health.series import health_series


def model(dbt: Any, session: Any) -> pa.Table:
    settings = to_settings(dbt.ref("build_settings"))
    measures = health_series(
        to_frame(dbt.ref("health_cells")),
        to_frame(dbt.ref("death_rates")),
        to_frame(dbt.ref("health_hazard_ratios")),
        settings,
    )
    cohorts = to_frame(dbt.ref("forecast_cohorts"))
    past_cohorts = unbundle(dbt.ref("backtest_mortality"), "histories")
    defaults = to_frame(dbt.ref("default_models"))
    return bundle(default_health_tables(measures, cohorts, past_cohorts, defaults, settings))
