from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import bundle, to_frame, to_settings
from cohortspan.studies.attributable.shares import attribute


def model(dbt: Any, session: Any) -> pa.Table:
    # Narrow bands of age at survey do not cover ages 35 to 84.
    hazards = dbt.ref("attributable_hazards").filter("variant not like 'surveyed_at%'")
    rates = dbt.ref("death_rates").join(hazards.select("population"), "population", how="semi")
    inputs = (hazards, dbt.ref("attributable_prevalence"), dbt.ref("death_distribution"), rates)
    return bundle(attribute(*map(to_frame, inputs), to_settings(dbt.ref("build_settings"))))
