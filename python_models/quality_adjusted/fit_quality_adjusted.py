from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import bundle, to_frame
from cohortspan.studies.quality_adjusted.fitting import fit_quality_adjusted


def model(dbt: Any, session: Any) -> pa.Table:
    """Hazard ratios of the 16 groups from NHANES, and utilities from MEPS."""
    dbt.config(materialized="reusable_table")
    nhanes, meps = to_frame(dbt.ref("smoking_bmi_people")), to_frame(dbt.ref("stg_meps"))
    return bundle(fit_quality_adjusted(nhanes, meps))
