from typing import Any

import pyarrow as pa

from cohortspan.forecast.risks.risk_projection import RiskInputs
from cohortspan.forecast.scenarios.risk_tables import risk_tables
from cohortspan.runtime.pool import in_worker
from cohortspan.runtime.tables import to_frame, to_settings


def model(dbt: Any, session: Any) -> dict[str, pa.Table]:
    dbt.config(materialized="several_tables")
    inputs = RiskInputs(
        histories=to_frame(dbt.ref("baseline_cohort_histories").filter("is_default")),
        smoking_rates=to_frame(dbt.ref("smoking_rates")),
        smoking_surveys=to_frame(dbt.ref("surveyed_smoking")),
        bmi_surveys=to_frame(dbt.ref("surveyed_bmi").filter("measure = 'measured'")),
        relative_risks=to_frame(dbt.ref("relative_risks")),
    )
    return in_worker(
        risk_tables,
        to_frame(dbt.ref("death_rates")),
        inputs,
        to_frame(dbt.ref("cohort_observations")),
        to_settings(dbt.ref("build_settings")),
    )
