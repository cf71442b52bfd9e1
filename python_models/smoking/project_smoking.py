from typing import Any

import pyarrow as pa

from cohortspan.runtime.pool import in_worker
from cohortspan.runtime.tables import to_frame, to_settings
from cohortspan.studies.smoking.effects import project_smoking
from cohortspan.studies.smoking.projection import SmokingProjection


def model(dbt: Any, session: Any) -> dict[str, pa.Table]:
    dbt.config(materialized="several_tables")
    projections = SmokingProjection.by_population(
        to_frame(dbt.ref("death_rates")),
        to_frame(dbt.ref("forecast_cohorts")),
        to_frame(dbt.ref("lung_cancer_rates")),
        to_frame(dbt.ref("lung_cancer_elasticities")),
        to_frame(dbt.ref("translation_factors")),
        to_settings(dbt.ref("build_settings")),
    )
    return in_worker(project_smoking, list(projections.values()))
