from typing import Any

import pyarrow as pa

from cohortspan.runtime.pool import in_worker
from cohortspan.runtime.tables import to_frame, to_settings
from cohortspan.studies.obesity.projection import ObesityProjection
from cohortspan.studies.smoking.projection import SmokingProjection


def model(dbt: Any, session: Any) -> dict[str, pa.Table]:
    dbt.config(materialized="several_tables")
    settings = to_settings(dbt.ref("build_settings"))
    death_rates = to_frame(dbt.ref("death_rates"))
    cohorts = to_frame(dbt.ref("forecast_cohorts"))
    smoking = SmokingProjection.by_population(
        death_rates,
        cohorts,
        to_frame(dbt.ref("lung_cancer_rates")),
        to_frame(dbt.ref("lung_cancer_elasticities")),
        to_frame(dbt.ref("translation_factors")),
        settings,
    )
    projection = ObesityProjection(
        to_frame(dbt.ref("surveyed_bmi")),
        to_frame(dbt.ref("bmi_coefficients")),
        to_frame(dbt.ref("preston_obesity_hazards")),
        death_rates,
        cohorts,
        smoking,
        settings,
    )
    return in_worker(projection.tables)
