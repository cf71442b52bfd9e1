from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import bundle, to_frame, to_settings
from cohortspan.studies.obesity.projection import transition_tables


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.config(materialized="reusable_table")
    surveys, fits = to_frame(dbt.ref("surveyed_bmi")), to_frame(dbt.ref("bmi_coefficients"))
    return bundle(transition_tables(surveys, fits, to_settings(dbt.ref("build_settings"))))
