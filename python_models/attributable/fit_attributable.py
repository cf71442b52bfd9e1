from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import bundle, to_frame
from cohortspan.studies.attributable.fitting import fit


def model(dbt: Any, session: Any) -> pa.Table:
    return bundle(fit(to_frame(dbt.ref("attributable_people").filter("exclusion_step is null"))))
