"""A warehouse that the first release built, in the hands of today's code."""

import json
import os
import subprocess
import sys

import pytest
from openpyxl import load_workbook

from benchmarks.builds import RELEASED, released_code
from cohortspan import open_warehouse

pytestmark = pytest.mark.release


def test_it_opens_reports_exports_and_refreshes(warehouse, command, tmp_path):
    if not (code := released_code(tmp_path)):
        pytest.skip(f"needs commit {RELEASED} in the clone's history")
    where = ("--warehouse", warehouse.root)
    subprocess.run(
        [sys.executable, "-m", "cohortspan", "build", *where, "--set", "simulations=100"],
        env=os.environ | {"PYTHONPATH": str(code)},
        cwd=tmp_path,
        check=True,
    )
    old = open_warehouse(warehouse.root)
    assert "life_tables" not in old.marts
    before = {name: old.mart(name) for name in old.marts}

    command("report", *where)
    assert "expectancy" in (warehouse.root / "report.html").read_text(encoding="utf-8")
    command("export", *where, "--superset", tmp_path / "dashboard.zip")
    command("export", *where, "--excel", tmp_path / "old.xlsx", "--mart", "release_headlines")
    assert "release_headlines" in load_workbook(tmp_path / "old.xlsx", read_only=True).sheetnames
    refusal = command("export", *where, "--paths", tmp_path / "paths.parquet", status=2)
    assert "Build again" in refusal.err

    new = open_warehouse(warehouse.build().root)
    assert (new.number, new.record["settings"]["simulations"]) == (2, 100)
    assert len(new.mart("healthy_life_expectancy"))
    assert len(new.query("from release_headlines where release = 1")) == len(
        before["release_headlines"]
    )
    assert json.loads(command("compare", *where, "--format", "json").out)["headlines"]
    assert all(old.mart(name).equals(rows) for name, rows in before.items())
