from typing import Any

import pyarrow as pa

from cohortspan.runtime.pool import in_worker
from cohortspan.runtime.tables import to_frame, to_settings
from cohortspan.studies.quality_adjusted.effects import Inputs, project_quality_adjusted
from cohortspan.studies.quality_adjusted.scenario_shares import Scenarios
from cohortspan.studies.scenario_histories import Baseline


def model(dbt: Any, session: Any) -> dict[str, pa.Table]:
    dbt.config(materialized="several_tables")
    settings = to_settings(dbt.ref("build_settings"))
    populations = Inputs.for_each_population(
        to_frame(dbt.ref("death_rates")),
        to_frame(dbt.ref("smoking_bmi_shares")),
        to_frame(dbt.ref("smoking_bmi_hazard_ratios")),
        to_frame(dbt.ref("utilities")),
        settings,
    )
    baselines = Baseline.by_population(
        to_frame(dbt.ref("baseline_cohort_histories")),
        to_frame(dbt.ref("smoking_rates")),
        to_frame(dbt.ref("surveyed_bmi")),
        to_frame(dbt.ref("bmi_coefficients")),
        settings,
    )
    scenarios = Scenarios(baselines, to_frame(dbt.ref("forecast_cohorts")), settings)
    return in_worker(project_quality_adjusted, list(populations), scenarios)
