from typing import Any

import pyarrow as pa

from cohortspan.forecast.risks.risk_fitting import fit_relative_risks
from cohortspan.runtime.tables import to_frame


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.config(materialized="reusable_table")
    return fit_relative_risks(to_frame(dbt.ref("risk_people")))
