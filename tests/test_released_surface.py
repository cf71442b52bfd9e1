"""Whatever a release has offered is still there, with the same type."""

import json

from cohortspan import open_warehouse
from tests.support.surface import RECORD, surface

RELEASED = json.loads(RECORD.read_text())


def test_nothing_released_has_gone_or_changed_type():
    now = surface()
    assert {name: now.get(name) for name in RELEASED} == RELEASED


def test_a_build_publishes_every_released_column(starter_warehouse):
    columns = open_warehouse(starter_warehouse.root).rows(
        "select 'mart ' || table_name || '.' || column_name as name, lower(data_type) as kind "
        "from duckdb_columns() where schema_name = 'marts'"
    )
    built = {column["name"]: column["kind"] for column in columns}
    released = {
        name: kind for name, kind in RELEASED.items() if name[:5] == "mart " and "." in name
    }
    assert {name: built.get(name) for name in released} == released
