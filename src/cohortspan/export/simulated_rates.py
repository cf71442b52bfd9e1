"""The default forecast's simulated death rates as one Parquet file, for a user's own model."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from cohortspan.errors import InputError
from cohortspan.forecast.base import SEXES
from cohortspan.warehouse.durable import replacing
from cohortspan.warehouse.refit import forecast_models, release_outlook
from cohortspan.warehouse.release import Release

_LABEL = pa.dictionary(pa.int32(), pa.string())
_SCHEMA = pa.schema(
    {
        "population": _LABEL,
        "path": pa.int32(),
        "sex": _LABEL,
        "year": pa.int32(),
        "age": pa.int32(),
        "death_rate": pa.float64(),
    }
)


def export_paths(release: Release, path: Path, populations: Sequence[str] = ()) -> None:
    """One row per population, path, sex, projected year and age. The default is all populations."""
    if not (populations := list(dict.fromkeys(populations)) or sorted(forecast_models(release))):
        raise InputError(f"Release {release.number} has no forecast: see marts.analysis_status.")
    options = {"compression": "zstd", "use_dictionary": _SCHEMA.names[:-1], "store_schema": False}
    with replacing(path) as partial, pq.ParquetWriter(partial, _SCHEMA, **options) as writer:
        for population in populations:
            outlook = release_outlook(release, population)
            for years, rates in outlook.slabs():
                draw, sex, year, age = np.indices(rates[1:].shape, np.int32).reshape(4, -1)
                columns = [
                    pa.DictionaryArray.from_arrays(0 * sex, [outlook.observed.population]),
                    draw + 1,
                    pa.DictionaryArray.from_arrays(sex, SEXES),
                    years.astype(np.int32)[year],
                    age,
                    rates[1:].ravel(),
                ]
                writer.write_table(pa.table(columns, schema=_SCHEMA))
