"""What a refresh reads, rebuilds and remembers, on the tiny project."""

import json
import shutil

import pytest

from cohortspan import open_warehouse
from tests.support.stored import restore
from tests.support.tiny import Tiny, write_rates
from tests.support.warehouses import read_marts

pytestmark = pytest.mark.xdist_group("tiny")


def refresh(tiny, *arguments, **options):
    return json.loads(tiny.run("build", "--format", "json", *arguments, **options).stdout)


def test_cron_in_another_directory_finds_the_same_folders_and_settings(tiny, tmp_path):
    elsewhere = tmp_path / "home"
    elsewhere.mkdir()
    (elsewhere / "cohortspan.toml").write_text("start_age = 60")
    done = tiny.run("build", cwd=elsewhere)
    assert "Nothing has changed." in done.stdout
    assert "cohortspan.toml is not used" in done.stderr
    assert [path.name for path in elsewhere.iterdir()] == ["cohortspan.toml"]


def test_a_file_saved_again_with_the_same_bytes_changes_nothing(tiny, first_release):
    write_rates(first_release.root.parent / "data/Mx_1x1.txt")
    assert refresh(tiny)["status"] == "unchanged"


def test_a_refresh_does_only_what_is_new_and_a_rollback_outlasts_the_next_run(
    tiny, first_release, newer_data
):
    first = read_marts(tiny.root)
    summary = refresh(tiny, "--data", first_release.root.parent / "data", "--data", newer_data)
    assert (summary["status"], summary["release"], summary["exit_status"]) == ("published", 2, 0)
    assert summary["files_read"] == [str(newer_data / "Mx_1x1.txt")]
    assert {"observed_death_rates", "fit_level", "sexes"} <= set(summary["models_built"])
    assert not {"analysis_status", "fit_sexes"} & set(summary["models_built"])
    told = {notice["kind"]: notice["message"] for notice in summary["notices"]}
    assert "from 80.0 to 40.0" in told["headline_moved"]
    release = open_warehouse(tiny.root)
    assert release.record["settings"]["seed"] == 7
    history = release.query(
        "select release, avg(years) from release_headlines group by 1 order by 1"
    )
    assert history.to_numpy().ravel() == pytest.approx([1, 80, 2, 40])

    tiny.run("rollback")
    assert refresh(tiny)["status"] == "rolled_back"
    assert read_marts(tiny.root) == first
    log = [json.loads(line) for line in (tiny.root / "runs.jsonl").read_text().splitlines()]
    assert [run["status"] for run in log] == ["published", "published", "rolled_back"]
    assert log[1] == summary

    # New inputs do move it on, and numbers are never used twice.
    (tiny.root.parent / "cohortspan.toml").write_text("start_age = 60")
    summary = refresh(tiny)
    assert (summary["release"], summary["files_read"]) == (3, [])
    assert summary["models_built"] == ["analysis_status"]
    (tiny.root.parent / "cohortspan.toml").unlink()
    assert "settings file has vanished" in tiny.run("build", status=2).stderr


def test_awkward_names_stay_names_and_an_emptied_folder_stops_the_refresh(first_release, tmp_path):
    home = tmp_path / """O'Brien's "new" données {{ 1 }} [a]*%s"""
    file = home / "my data" / "=1+1'); drop table raw.hmd; {{ 7*7 }} {% raw %}.txt"
    write_rates(file)
    tiny = Tiny(first_release.site, home / "it's a {{ warehouse }}")
    tiny.run("build", "--data", "my data", "--set", f"populations={json.dumps([file.name])}")
    built = read_marts(tiny.root)
    assert json.loads(built["analysis_status"]["settings"][0].as_py())["populations"] == [file.name]
    assert built["sources"]["file"].to_pylist() == [str(file)]

    file.unlink()
    assert "is now empty" in tiny.run("build", status=2).stderr
    file.with_name("README.md").write_text("The data have moved.")
    assert "no file has taken its place" in tiny.run("build", status=2).stderr
    shutil.rmtree(file.parent)
    assert "is now missing" in tiny.run("build", status=2).stderr
    assert read_marts(tiny.root) == built

    assert refresh(tiny, "--allow-missing")["release"] == 2
    assert len(read_marts(tiny.root)["sources"]) == 0


def test_a_build_carries_on_from_a_stored_format_1_warehouse(first_release, newer_data, tmp_path):
    tiny = Tiny(first_release.site, restore(tmp_path / "stored"))
    earlier = open_warehouse(tiny.root)
    tiny.run("build", "--data", newer_data)
    release = open_warehouse(tiny.root)
    assert (release.number, release.record["settings"]["seed"]) == (3, 7)
    history = "from release_headlines where release < 3 order by all"
    assert release.rows(history) == earlier.rows(history)
    assert "New: USA mortality in 2020" in tiny.run("compare").stdout
