from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import bundle, to_frame, to_settings
from cohortspan.studies.smoking.fitting import fit_lung_cancer


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.config(materialized="reusable_table")
    deaths = to_frame(dbt.ref("lung_cancer_deaths"))
    cohorts = to_frame(dbt.ref("forecast_cohorts"))
    return bundle(fit_lung_cancer(deaths, cohorts, to_settings(dbt.ref("build_settings"))))
