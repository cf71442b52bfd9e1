from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import bundle, to_frame
from cohortspan.studies.smoking.translation import fit_translation


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.config(materialized="reusable_table")
    return bundle(fit_translation(to_frame(dbt.ref("mortality_panels"))))
