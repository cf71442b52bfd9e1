from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import pyarrow as pa

from cohortspan.forecast.scenarios.engine import StoredRisks
from cohortspan.forecast.scenarios.scenario_tables import TABLES, scenario_tables
from cohortspan.runtime.pool import in_worker
from cohortspan.runtime.tables import collect, to_frame, to_settings


def model(dbt: Any, session: Any) -> dict[str, pa.Table]:
    """This is the last long step of a build, so both workers take a share of the scenarios."""
    dbt.config(materialized="several_tables")
    settings = to_settings(dbt.ref("build_settings"))
    if not (names := list(settings.scenarios)):
        return collect(TABLES, ())
    run = partial(
        in_worker,
        scenario_tables,
        to_frame(dbt.ref("death_rates")),
        to_frame(dbt.ref("health_prevalence")),
        to_frame(dbt.ref("forecast_cohorts")),
        StoredRisks(
            to_frame(dbt.ref("risk_projection_terms")), to_frame(dbt.ref("relative_risks"))
        ),
        settings,
    )
    with ThreadPoolExecutor() as threads:
        shares = list(threads.map(run, (names[::2], names[1::2])))
    return {name: pa.concat_tables(share[name] for share in shares) for name in TABLES}
