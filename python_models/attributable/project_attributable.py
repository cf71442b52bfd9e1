from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import bundle, to_frame, to_settings, unbundle
from cohortspan.studies.attributable.shares import attribute


def model(dbt: Any, session: Any) -> pa.Table:
    """Attributable shares. This is the only step of the analysis that reads death rates."""
    inputs = dbt.ref("attributable_inputs")
    hazards, prevalence, deaths = (
        unbundle(inputs, name) for name in ("hazards", "prevalence", "deaths")
    )
    # Narrow bands of age at survey do not cover ages 35 to 84.
    hazards = hazards[~hazards.variant.str.startswith("surveyed_at")]
    wanted = inputs.select("unnest(hazards).population as population").distinct()
    rates = dbt.ref("death_rates").join(wanted, "population", how="semi")
    settings = to_settings(dbt.ref("build_settings"))
    return bundle(attribute(hazards, prevalence, deaths, to_frame(rates), settings))
