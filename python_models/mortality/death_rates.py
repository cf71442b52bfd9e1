from typing import Any

import pyarrow as pa

from cohortspan.forecast.old_ages import completed_death_rates
from cohortspan.runtime.tables import to_frame


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.config(schema="intermediate")
    return completed_death_rates(to_frame(dbt.ref("supplied_death_rates")))
