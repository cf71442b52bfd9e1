from typing import Any

import pyarrow as pa

from cohortspan.forecast.mortality.tables import mortality_tables
from cohortspan.forecast.scenarios.engine import StoredRisks
from cohortspan.runtime.pool import by_population
from cohortspan.runtime.tables import to_frame, to_settings, unbundle


def model(dbt: Any, session: Any) -> dict[str, pa.Table]:
    dbt.config(materialized="several_tables")
    return by_population(
        mortality_tables,
        to_frame(dbt.ref("death_rates")),
        to_frame(dbt.ref("forecast_cohorts")),
        unbundle(dbt.ref("backtest_mortality"), "backtests"),
        StoredRisks(
            to_frame(dbt.ref("risk_projection_terms")), to_frame(dbt.ref("relative_risks"))
        ),
        to_settings(dbt.ref("build_settings")),
    )
