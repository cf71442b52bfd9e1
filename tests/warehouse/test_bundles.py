"""Several tables in one Python model's result."""

import duckdb
import numpy as np
import pyarrow as pa
import pytest

from cohortspan.frames import bundle


@pytest.mark.parametrize("pieces", [[3, 2], [150_001, 0, 7, 60_002]])
def test_each_table_comes_out_as_it_went_in(pieces):
    ends = np.cumsum([0, *pieces])
    whole = pa.table({"number": np.arange(ends[-1]), "word": np.arange(ends[-1]).astype(str)})
    tables = {
        "in_pieces": pa.concat_tables(map(whole.slice, ends, pieces)),
        "one_row": whole.slice(1, 1),
        "no_rows": whole.schema.empty_table(),
    }
    connection = duckdb.connect()
    connection.from_arrow(bundle(tables)).create("bundled")
    for name, table in tables.items():
        found = connection.sql(f"select unnest({name}, recursive := true) from bundled order by 1")
        assert found.to_arrow_table() == table
