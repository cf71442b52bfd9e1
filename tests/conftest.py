import os
from pathlib import Path

# Set before numpy loads: two test workers share the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from filelock import FileLock
from hypothesis import settings

from cohortspan.cli import main
from tests.support.shared import SHARED_DATA
from tests.support.stored import restore
from tests.support.warehouses import Warehouse

pytest_plugins = ["tests.support.postgres", "tests.support.producers"]

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


_SLOW_FIXTURES = {
    "starter_warehouse",
    "real_warehouse",
    "first_release",
    "postgres_url",
    "warehouse",
}
_SLOW_FOLDERS = {"docs", "marts", "report", "staging", "warehouse", "weight_change"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        # Some tests are given a fixture's name as a parameter.
        is_built = _SLOW_FIXTURES.intersection(item.fixturenames) or "_warehouse" in item.name
        is_grouped = item.get_closest_marker("xdist_group")
        if is_grouped or is_built or item.path.parent.name in _SLOW_FOLDERS:
            item.add_marker("slow")


def _common_folder(tmp_path_factory):
    """The one that all workers of this run share."""
    base = tmp_path_factory.getbasetemp()
    return base.parent if "PYTEST_XDIST_WORKER" in os.environ else base


@pytest.fixture(scope="session", autouse=True)
def _saved_parse(tmp_path_factory):
    Warehouse.saved_parse = _common_folder(tmp_path_factory) / "parse"


def _built_once(tmp_path_factory, name, *arguments):
    """One build, shared by all workers, and by later runs if a folder is named to keep it in."""
    base = _common_folder(tmp_path_factory)
    if kept := os.environ.get("COHORTSPAN_TEST_WAREHOUSES"):
        (base := Path(kept)).mkdir(parents=True, exist_ok=True)
    with FileLock(base / f"{name}.lock"):
        warehouse, printed = Warehouse(base / name), base / f"{name}.txt"
        if not printed.exists():
            printed.write_text(warehouse.build(*arguments).output)
        warehouse.output = printed.read_text()
    return warehouse


@pytest.fixture(scope="session")
def starter_warehouse(tmp_path_factory):
    """A whole build with no data. Read only: copy it to change it."""
    return _built_once(tmp_path_factory, "starter")


@pytest.fixture(scope="session")
def real_warehouse(tmp_path_factory):
    """A whole build on the reference extracts. Read only; mark its tests `needs_shared`."""
    return _built_once(tmp_path_factory, "real", "--data", SHARED_DATA / "us")


@pytest.fixture
def warehouse(tmp_path):
    """A folder for a warehouse that does not exist yet."""
    return Warehouse(tmp_path / "warehouse")


@pytest.fixture
def stored(tmp_path):
    """A small warehouse with two releases, which takes no build."""
    return restore(tmp_path / "stored warehouse")


@pytest.fixture
def command(capsys):
    """Run the command in this process, and give what it printed once it has the right status."""

    def run(*arguments, status=0):
        found = main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        assert found == status, printed.err
        return printed

    return run
