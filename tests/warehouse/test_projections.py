"""The projections' tables, which a warehouse keeps as files beside its working database."""

import shutil

import duckdb
import pyarrow as pa
import pytest

from cohortspan.config.settings import Settings
from cohortspan.warehouse import declared_marts
from cohortspan.warehouse.durable import write_json
from cohortspan.warehouse.layout import PROJECTIONS_VARIABLE, Layout
from cohortspan.warehouse.projections import store
from cohortspan.warehouse.working import WorkingDatabase

RATES = pa.table({"sex": ["female", None], "age": [65, None], "rate": [0.1 + 0.2, None]})
TABLES = {"rates": RATES, "status": RATES.schema.empty_table()}


def project(layout, tables=TABLES):
    with duckdb.connect(layout.working_database) as connection:
        connection.execute("create schema if not exists estimates")
        store(tables, connection, "estimates", "project_trial")


def stored(layout, name):
    with duckdb.connect(layout.working_database, read_only=True) as connection:
        return connection.sql(f"from estimates.project_trial{name}").to_arrow_table()


def to_rebuild(layout):
    return WorkingDatabase(layout, "code").load([], Settings())


@pytest.fixture
def built(request, tmp_path, monkeypatch):
    layout = Layout(tmp_path / getattr(request, "param", "Ann's [1] *"))
    layout.dbt_target.mkdir(parents=True)
    monkeypatch.setenv(PROJECTIONS_VARIABLE, str(layout.projections))
    (working := WorkingDatabase(layout, "code")).load([], Settings())
    project(layout)
    write_json(layout.dbt_target / declared_marts.FILE_NAME, {})
    working.mark_built({})
    return layout


@pytest.mark.parametrize("built", ["Ann's [1] *", "back\\slash [1]", "age=3"], indirect=True)
def test_each_table_comes_out_as_it_went_in(built):
    assert {name: stored(built, f"__{name}") for name in TABLES} == TABLES
    assert stored(built, "").to_pydict() == {"table_name": ["rates", "status"], "row_count": [2, 0]}


def test_plain_dbt_and_a_build_can_take_turns_on_one_database(built, monkeypatch):
    with monkeypatch.context() as plain:
        plain.delenv(PROJECTIONS_VARIABLE)
        project(built, {"rates": RATES[:1]})
    assert stored(built, "__rates") == RATES[:1]
    project(built, {"rates": RATES[1:]})
    assert stored(built, "__rates") == RATES[1:]


def test_a_copied_warehouse_reads_its_own_files_and_need_not_be_rebuilt(built, tmp_path):
    copy = Layout(shutil.copytree(built.root, tmp_path / "copy"))
    project(built, {"rates": RATES[:1]})
    assert to_rebuild(copy) == []
    assert stored(copy, "__rates") == RATES


@pytest.mark.parametrize("bytes_left", [None, 0, 40])
def test_a_file_that_is_lost_or_cut_short_makes_the_next_build_start_anew(built, bytes_left):
    file = built.projections / "project_trial__rates.parquet"
    whole = file.read_bytes()
    file.unlink()
    if bytes_left is not None:
        file.write_bytes(whole[:bytes_left])
    assert to_rebuild(built) is None
    assert not list(built.projections.iterdir())
