from typing import Any

import pyarrow as pa

from cohortspan.runtime.memory import one_large_fit_at_a_time
from cohortspan.runtime.tables import bundle, to_people
from cohortspan.studies.attributable.fitting import fit


def model(dbt: Any, session: Any) -> pa.Table:
    people = dbt.ref("attributable_people").filter("exclusion_step is null")
    with one_large_fit_at_a_time():
        tables = fit(to_people(people))
    return bundle(tables)
