from typing import Any

import pyarrow as pa

from cohortspan.config.settings import Settings


def model(dbt: Any, session: Any) -> pa.Table:
    given = dbt.source("build", "build_settings").fetchone()
    settings = Settings.model_validate_json(given[0] if given else "{}")
    scalars = {
        name: value
        for name, value in settings.model_dump().items()
        if not isinstance(value, dict | tuple)
    }
    table = pa.Table.from_pylist([scalars | {"document": settings.model_dump_json()}])
    return table.append_column(
        "populations", pa.array([settings.populations], pa.list_(pa.string()))
    )
