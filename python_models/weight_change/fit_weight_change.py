from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import bundle, to_frame, to_settings
from cohortspan.studies.weight_change.analysis import analyse_panels


def model(dbt: Any, session: Any) -> pa.Table:
    intervals = to_frame(dbt.ref("weight_change_intervals"))
    return bundle(analyse_panels(intervals, to_settings(dbt.ref("build_settings"))))
