"""Listing, comparing, rolling back and pruning, on a warehouse stored in format 1."""

import json
import shutil

import pytest

from cohortspan import InputError, open_warehouse
from cohortspan.warehouse.layout import FORMAT_VERSION
from tests.support.stored import restore
from tests.support.warehouses import read_marts


def current(root):
    return read_marts(root)["release"]["release"].to_pylist()[0]


@pytest.mark.parametrize("format_version", range(1, FORMAT_VERSION + 1))
def test_every_format_opens_whole(tmp_path, format_version):
    root = restore(tmp_path / "stored", format_version)
    release = open_warehouse(root)
    opened = {name: release.rows(f"from marts.{name}") for name in release.marts}
    assert opened == {name: table.to_pylist() for name, table in read_marts(root).items()}


def test_todays_releases_keep_all_that_format_1_had(stored, starter_warehouse):
    old, new = open_warehouse(stored), open_warehouse(starter_warehouse.root)
    assert set(old.record) <= set(new.record)
    assert set(old.record["settings"]) <= set(new.record["settings"])
    for name in old.marts:
        was, now = old.describe(name), new.describe(name)
        assert was.key == now.key
        assert {column[:2] for column in was.columns} <= {column[:2] for column in now.columns}


@pytest.mark.parametrize(
    "arguments",
    [["build"], ["query", "select 1"], ["releases"], ["rollback"], ["prune", "--keep=1"]],
)
def test_a_newer_format_is_refused_and_left_alone(stored, command, arguments):
    path = stored / "releases/0002/release.json"
    path.write_text(json.dumps({"format_version": FORMAT_VERSION + 1}))
    printed = command(*arguments, "--warehouse", stored, status=2)
    assert "written by a newer cohortspan" in printed.err
    assert current(stored) == 2
    assert (stored / "releases/0001").exists()


def test_releases_are_listed(stored, command):
    listed = json.loads(command("releases", "--warehouse", stored, "--format", "json").out)
    assert [(row["release"], row["is_current"]) for row in listed] == [(1, False), (2, True)]
    assert "2026-02-01 06:00:00" in command("releases", "--warehouse", stored).out


def test_a_comparison_names_inputs_revised_cells_and_moves(stored, command):
    found = json.loads(command("compare", "--warehouse", stored, "--format", "json").out)
    assert found["settings"] == [
        {"setting": "seed", "change": "changed", "before": 2016, "after": 7}
    ]
    assert [(f["file"], f["change"]) for f in found["files"]] == [("/data/Mx_1x1.txt", "changed")]
    assert found["newly_covered"] == ["USA mortality in 2019"]
    assert [cell["age"] for cell in found["revised_cells"]] == [61, 62]
    assert {(row["measure"], row["year"]): row["change_years"] for row in found["headlines"]} == {
        ("healthy_years", 2040): -0.25,
        ("life_expectancy_at_birth", 2018): -0.25,
        ("life_expectancy_at_birth", 2019): None,
        ("life_expectancy_at_birth", 2040): 0.5,
    }
    text = command("compare", "--warehouse", stored, 2, 1).out
    assert "Gone: USA mortality in 2019" in text
    assert "Revised: 2 cells of USA in 2018; 1 have a new death rate." in text
    assert "No headline figure moved." in command("compare", "--warehouse", stored, 1, 1).out


def test_rolling_back_and_forward(stored, command):
    assert "settings of release 2" in command("rollback", "--warehouse", stored).out
    assert current(stored) == open_warehouse(stored).number == 1
    assert "no release before 1" in command("rollback", "--warehouse", stored, status=2).err
    assert "It has 1, 2" in command("rollback", "--warehouse", stored, 9, status=2).err
    command("rollback", "--warehouse", stored, 2)
    assert current(stored) == 2


def test_a_damaged_release_never_becomes_current(stored, command):
    (stored / "releases/0001/cohortspan.duckdb").write_bytes(b"damaged")
    assert "Release 1 does not open" in command("rollback", "--warehouse", stored, status=1).err
    assert current(stored) == 2


def test_parquet_follows_in_a_copy_that_lost_its_links(stored, command, tmp_path):
    copy = shutil.copytree(stored, tmp_path / "copy")
    command("rollback", "--warehouse", copy)
    assert current(copy) == 1


def test_pruning_spares_the_current_release_and_the_history(stored, command):
    command("rollback", "--warehouse", stored)
    assert "none" in command("prune", "--warehouse", stored, "--keep", 1).out
    command("rollback", "--warehouse", stored, 2)
    command("prune", "--warehouse", stored, "--keep", 0, status=2)
    assert "Deleted releases: 1." in command("prune", "--warehouse", stored, "--keep", 1).out
    with pytest.raises(InputError, match="no release 1"):
        open_warehouse(stored, 1)
    assert set(open_warehouse(stored).mart("release_headlines").release) == {1, 2}
