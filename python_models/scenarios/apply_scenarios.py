from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import bundle, to_frame, to_settings
from cohortspan.studies.scenario_histories import scenario_tables


def model(dbt: Any, session: Any) -> pa.Table:
    tables = scenario_tables(
        to_frame(dbt.ref("baseline_cohort_histories")),
        to_frame(dbt.ref("smoking_rates")),
        to_frame(dbt.ref("surveyed_bmi")),
        to_frame(dbt.ref("bmi_coefficients")),
        to_frame(dbt.ref("populations")),
        to_settings(dbt.ref("build_settings")),
    )
    return bundle(tables)
