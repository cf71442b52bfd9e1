from typing import Any

import pyarrow as pa

from cohortspan.forecast.health.past_forecasts import backtest_tables
from cohortspan.runtime.pool import by_population
from cohortspan.runtime.tables import bundle, to_frame, to_settings


def model(dbt: Any, session: Any) -> pa.Table:
    tables = by_population(
        backtest_tables,
        to_frame(dbt.ref("health_prevalence")),
        to_frame(dbt.ref("death_rates")),
        to_frame(dbt.ref("cohort_observations")),
        to_settings(dbt.ref("build_settings")),
    )
    return bundle(tables)
