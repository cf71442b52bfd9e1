"""Kills, full disks, failed checks and other processes, on the tiny project."""

import json
import resource
import signal
import subprocess
import sys
from itertools import count

import pytest

from cohortspan import open_warehouse
from tests.support.tiny import write_rates
from tests.support.warehouses import read_marts

pytestmark = pytest.mark.xdist_group("tiny")

KILLED = -signal.SIGKILL
WAREHOUSE = "cohortspan.warehouse"
RENAMES = "os.rename,os.replace"


def assert_is_second_release(tiny):
    marts = read_marts(tiny.root)
    assert marts["release"]["release"].to_pylist() == [2] == [open_warehouse(tiny.root).number]
    assert marts["observed_death_rates"]["death_rate"].to_pylist() == [0.025] * 2 * 3 * 111
    assert not (tiny.root / "releases/0003").exists()


@pytest.fixture(scope="session")
def modelled(first_release, newer_data, tmp_path_factory):
    """A refresh that was killed between modelling and publishing. Read only."""
    tiny = first_release.copy_to(tmp_path_factory.mktemp("modelled") / "warehouse")
    stage = (f"{WAREHOUSE}.working.WorkingDatabase.mark_built", 1)
    tiny.run("build", "--data", newer_data, killed_after=stage, status=KILLED)
    return tiny


@pytest.fixture
def unpublished(modelled, tmp_path):
    return modelled.copy_to(tmp_path / "warehouse")


def test_kills_while_reading_loading_and_modelling(tiny, newer_data):
    before = read_marts(tiny.root)
    # Each build lives to its own kill only by getting past the wreck of the one before.
    for stage in (
        (f"{WAREHOUSE}.landing._write_parquet", 1),
        (f"{WAREHOUSE}.working.WorkingDatabase._copy", 2),
        ("tqdm.tqdm.update", 2),
    ):
        tiny.run("build", "--data", newer_data, killed_after=stage, status=KILLED)
        assert read_marts(tiny.root) == before
    tiny.run("build", "--data", newer_data)
    assert_is_second_release(tiny)


def test_a_kill_while_the_release_is_written(unpublished, first_release, newer_data):
    stage = (f"{WAREHOUSE}.publish._copy_mart", 3)
    unpublished.run("build", "--data", newer_data, killed_after=stage, status=KILLED)
    assert read_marts(unpublished.root) == read_marts(first_release.root)
    unpublished.run("build", "--data", newer_data)
    assert_is_second_release(unpublished)


def test_a_kill_after_each_rename_of_publication(modelled, first_release, newer_data, tmp_path):
    seen = []
    for renames in count(1):
        tiny = modelled.copy_to(tmp_path / str(renames))
        done = tiny.run("build", "--data", newer_data, killed_after=(RENAMES, renames), status=None)
        if done.returncode != KILLED:
            break
        current = (tiny.root / "cohortspan.duckdb").read_bytes()
        [number] = [
            int(path.parent.name)
            for path in tiny.root.glob("releases/*/cohortspan.duckdb")
            if path.read_bytes() == current
        ]
        seen.append(number)
        assert len(list((tiny.root / "parquet").iterdir())) == len(open_warehouse(tiny.root).marts)
        tiny.run("build", "--data", newer_data)
        assert_is_second_release(tiny)
    assert done.returncode == 0
    assert seen == sorted(seen)
    assert set(seen) == {1, 2}


def test_a_killed_rollback_is_finished_by_the_next_build(unpublished, first_release, newer_data):
    unpublished.run("build", "--data", newer_data)
    unpublished.run("rollback", killed_after=(RENAMES, 1), status=KILLED)
    assert "Release 2 was rolled back" in unpublished.run("build").stdout
    assert read_marts(unpublished.root) == read_marts(first_release.root)


def full_beyond(size):
    """Writes past this offset of any file fail, as they do on a full disk."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def test_a_full_disk_while_reading_loading_and_modelling(tiny, newer_data):
    before = read_marts(tiny.root)
    # The last size leaves no room in dbt's log.
    (tiny.root / "work/logs/dbt.log").write_text("\n" * 64_000)
    for size, stage in ((2_000, "Reading"), (30_000, "Loading"), (64_000, "Building")):
        arguments = ("build", "--data", newer_data, "--format", "json")
        done = tiny.run(*arguments, preexec_fn=full_beyond(size), status=1)
        assert "File too large" in done.stderr
        assert json.loads(done.stdout)["failed_stage"].startswith(stage)
        assert read_marts(tiny.root) == before
    tiny.run("build", "--data", newer_data)
    assert_is_second_release(tiny)


def test_a_full_disk_while_publishing(unpublished, first_release, newer_data):
    done = unpublished.run("build", "--data", newer_data, preexec_fn=full_beyond(300_000), status=1)
    assert "Writing release 2" in done.stderr
    assert "File too large" in done.stderr
    assert read_marts(unpublished.root) == read_marts(first_release.root)
    unpublished.run("build", "--data", newer_data)
    assert_is_second_release(unpublished)


def test_failed_checks_publish_nothing(tiny, newer_data, tmp_path):
    before, file = read_marts(tiny.root), tmp_path / "data/Mx_1x1.txt"
    write_rates(file, rate=5.5, modified="01 Jun 2021")
    refusal = tiny.run("build", "--data", file.parent, status=2)
    assert f"{file}: its rates are too high." in refusal.stderr
    write_rates(file, rate=4.5, modified="01 Jun 2021")
    assert "rates_are_possible" in tiny.run("build", "--data", file.parent, status=1).stderr
    file.write_text("<html>Please sign in</html>")
    assert "web page" in tiny.run("build", "--data", file.parent, status=2).stderr
    assert read_marts(tiny.root) == before
    tiny.run("build", "--data", newer_data)
    assert_is_second_release(tiny)


_HOLDER = """
import sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "reading")
if sys.argv[2] == "writing":
    connection.execute("delete from marts.observed_death_rates")
print("open", flush=True)
input()
print(connection.sql("select release from marts.release").fetchall()[0][0])
"""


@pytest.mark.parametrize("purpose", ["reading", "writing"])
def test_a_build_succeeds_while_the_current_file_is_held_open(unpublished, newer_data, purpose):
    holding = [sys.executable, "-c", _HOLDER, unpublished.root / "cohortspan.duckdb", purpose]
    with subprocess.Popen(holding, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        assert holder.stdout.readline() == b"open\n"
        unpublished.run("build", "--data", newer_data)
        assert_is_second_release(unpublished)
        assert holder.communicate(b"\n")[0] == b"1\n"
    assert_is_second_release(unpublished)


def test_of_two_builds_at_once_one_refuses_or_waits(unpublished, newer_data):
    arguments = ("build", "--data", newer_data)
    with unpublished.start(*arguments) as first:
        assert "Reading" in first.stderr.readline()
        first.send_signal(signal.SIGSTOP)
        try:
            assert "another cohortspan command" in unpublished.run(*arguments, status=1).stderr
            assert "another cohortspan command" in unpublished.run("rollback", status=1).stderr
            assert "1" in unpublished.run("query", "select release from release").stdout
            patient = unpublished.start(*arguments, "--wait", 600)
        finally:
            first.send_signal(signal.SIGCONT)
        assert "Release 2 is current" in first.communicate()[0]
    assert "Nothing has changed." in patient.communicate()[0]
    assert_is_second_release(unpublished)
