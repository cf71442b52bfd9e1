from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import bundle, to_frame
from cohortspan.studies.quality_adjusted.fitting import fit_hazards


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.config(materialized="reusable_table")
    return bundle(fit_hazards(to_frame(dbt.ref("smoking_bmi_people"))))
