from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import to_frame, to_settings
from cohortspan.studies.attributable.shares import attribute


def model(dbt: Any, session: Any) -> dict[str, pa.Table]:
    dbt.config(materialized="several_tables")
    # Narrow bands of age at survey do not cover ages 35 to 84.
    hazards = dbt.ref("attributable_hazards").filter("variant not like 'surveyed_at%'")
    rates = dbt.ref("death_rates").join(hazards.select("population"), "population", how="semi")
    return attribute(
        to_frame(hazards),
        to_frame(dbt.ref("attributable_prevalence")),
        to_frame(dbt.ref("death_distribution")),
        to_frame(rates),
        to_settings(dbt.ref("build_settings")),
    )
