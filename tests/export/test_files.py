"""The Excel workbook, the Superset bundle, and what BI drivers need of a release."""

import zipfile

import duckdb
import openpyxl
import pandas as pd
import pytest
import yaml

from cohortspan import open_warehouse
from cohortspan.export import excel
from tests.support.warehouses import read_marts

PLAIN_TYPES = {"BIGINT", "BOOLEAN", "DATE", "DOUBLE", "INTEGER", "TIMESTAMP", "VARCHAR"}
DUCKDB_1_0_STORAGE = 64


def test_a_release_suits_bi_drivers(starter_warehouse):
    release = open_warehouse(starter_warehouse.root)
    assert set(read_marts(starter_warehouse.root)) == set(release.marts)
    for mart in map(release.describe, release.marts):
        assert {column.data_type for column in mart.columns} <= PLAIN_TYPES
        assert mart.description
        assert all(column.description for column in mart.columns), mart.name
    assert not release.rows("from duckdb_views() where not internal")
    with starter_warehouse.layout.current_file.open("rb") as file:
        header = file.read(20)
    assert (header[8:12], int.from_bytes(header[12:], "little")) == (b"DUCK", DUCKDB_1_0_STORAGE)


def test_the_workbook_holds_every_mart(stored, command, tmp_path):
    command("export", "--warehouse", stored, "--excel", tmp_path / "marts.xlsx")
    sheets, release = pd.read_excel(tmp_path / "marts.xlsx", None), open_warehouse(stored)
    assert list(sheets) == ["contents", "columns", *release.marts]
    assert sheets["contents"].rows.tolist() == [4, 1, 7, 1]
    assert "Deaths per person-year." in set(sheets["columns"].description)
    for name in ("observed_death_rates", "release"):
        pd.testing.assert_frame_equal(sheets[name], release.mart(name), check_dtype=False)


def test_text_never_becomes_a_formula(stored, command, tmp_path):
    texts = ["=1+1", "+1+1", "-1+1", "@SUM(1)", "#N/A", "bell\a"]
    with duckdb.connect(stored / "releases/0002/cohortspan.duckdb") as release:
        release.execute("insert into marts.sources (file) select unnest(?)", [texts])
    command("export", "--warehouse", stored, "--excel", tmp_path / "a.xlsx", "--mart", "sources")
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx")["sources"]["A"][2:]
    assert [cell.value for cell in cells] == [*texts[:-1], "bell\N{REPLACEMENT CHARACTER}"]
    assert {cell.data_type for cell in cells} == {"s"}


def test_a_mart_too_long_for_a_sheet_gets_several(stored, command, tmp_path, monkeypatch):
    monkeypatch.setattr(excel, "SHEET_ROWS", 3)
    path = tmp_path / "a.xlsx"
    command("export", "--warehouse", stored, "--excel", path, "--mart", "release_headlines")
    sheets = pd.read_excel(path, None)
    assert [len(rows) for name, rows in sheets.items() if "headlines" in name] == [3, 3, 1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--excel", "absent/a.xlsx"], "in a folder that exists"),
        (["--excel", "a.csv"], "name a .xlsx file"),
        (["--excel", "a.xlsx", "--mart", "rates"], "There is no mart 'rates'"),
        (["--excel", "a.xlsx", "--schema", "x"], "only with --postgres"),
    ],
)
def test_bad_usage(stored, command, monkeypatch, tmp_path, arguments, cause):
    monkeypatch.chdir(tmp_path)
    assert cause in command("export", "--warehouse", stored, *arguments, status=2).err
    assert list(tmp_path.iterdir()) == [stored]


def test_every_chart_of_the_dashboard_has_its_data(starter_warehouse, command, tmp_path):
    command("export", "--warehouse", starter_warehouse.root, "--superset", tmp_path / "a.zip")
    with zipfile.ZipFile(tmp_path / "a.zip") as bundle:
        documents = [yaml.safe_load(bundle.read(name)) for name in bundle.namelist()]
    by_id = {document.get("uuid"): document for document in documents}
    charts = [document for document in documents if "slice_name" in document]
    assert len(charts) == 11
    for chart in charts:
        dataset, drawn = by_id[chart["dataset_uuid"]], chart["params"]
        rows = starter_warehouse.sql(dataset["sql"])
        used = drawn.get("all_columns") or [drawn["x_axis"], *drawn["metrics"], *drawn["groupby"]]
        assert len(rows[used]), chart["slice_name"]
        assert by_id[dataset["database_uuid"]]["sqlalchemy_uri"].endswith("/cohortspan.duckdb")
