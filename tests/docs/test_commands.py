"""Every shell example in the manual, run in order in a copy of the checkout.

Stand-ins are a PostgreSQL server and a web server on this machine, and simulated data files.
"""

import io
import os
import re
import shutil
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pytest

from benchmarks.measuring import EXTRACTS_VARIABLE, TRIAL_VARIABLE
from cohortspan import open_warehouse
from cohortspan.config.project import PROJECT_DIR
from tests.support.installed import Environment, copy_source
from tests.support.manual import PAGES, blocks_of
from tests.support.nhanes_files import write_xpt
from tests.support.shared import SHARED_DATA, needs_shared
from tests.support.ssa_files import ssa_lines

# Between them, these take a dozen builds.
pytestmark = pytest.mark.release

POSTGRES_URL = "postgresql://analyst@db.example.org/health"
# A block that holds one of these needs more than the rest of its page, and has a test of its own.
REFERENCE_DATA, SUPERSET, BENCHMARKS = "rewrite_starter", "check_superset", "python -m benchmarks "

# The environment is installed already, `make test` is what is running, and pip needs no network.
_PRELUDE = """
make() { command make -o .venv/installed $([ "$1" = build ] || echo --dry-run) "$@"; }
pip() { ../venv/bin/python -m pip "$@" --no-deps --no-build-isolation --no-index -I; }
"""


def examples(page):
    apart = (REFERENCE_DATA, SUPERSET, BENCHMARKS)
    return [code for code in blocks_of(page, "sh") if not any(mark in code for mark in apart)]


def example_with(mark):
    [code] = [code for page in PAGES for code in blocks_of(page, "sh") if mark in code]
    return code


def life_tables(name):
    """This year's Trustees Report, simulated."""
    year = date.today().year - (5 if "Hist" in name else 1)
    return "\n".join(ssa_lines((year, year + 1))).encode()


class Producers(dict):
    """SSA's tables, and at every other address a file of its kind that a build sets aside."""

    def __init__(self, scratch):
        household = b"102010" + b"0" * 60
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            archive.writestr("househld.dat", household)
        xpt = write_xpt(scratch / "other.xpt", {"SEQN": [1]}).read_bytes()
        super().__init__(xpt=xpt, zip=packed.getvalue(), dat=household, sas=b"run;")

    def get(self, path):
        return life_tables(path) if path.startswith("/ssa/") else self[path[-3:]]


@dataclass
class Checkout:
    root: Path

    def run(self, code):
        home = self.root.parent
        folders = (home / "venv/bin", Path(sys.executable).parent, os.environ["PATH"])
        environment = os.environ | {"HOME": str(home), "PATH": os.pathsep.join(map(str, folders))}
        environment.pop("PYTHONPATH", None)
        environment[EXTRACTS_VARIABLE] = str(SHARED_DATA)
        environment[TRIAL_VARIABLE] = "1"  # No test may depend on speed.
        # Scripts write beside the package that they import, which must not be the real one.
        if "scripts/write" in code or "scripts/rewrite" in code:
            environment["PYTHONPATH"] = str(self.root / "src")
        done = subprocess.run(
            ["bash", "-euo", "pipefail", "-c", _PRELUDE + code],
            cwd=self.root,
            env=environment,
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode == 0, f"{code}\n{done.stdout[-2000:]}{done.stderr[-4000:]}"
        return done.stdout


@pytest.fixture
def checkout(starter_warehouse, site, tmp_path):
    """A clone in which `make build` has been run, in the home of a user with some extracts."""
    root = tmp_path / "clone"
    copy_source(
        root,
        "Makefile",
        "benchmarks",
        "docs",
        "examples",
        "scripts",
        "tests/reference",
        "tests/support",
    )
    shutil.copytree(starter_warehouse.root, root / "warehouse", symlinks=True)
    (root / ".venv").symlink_to(sys.prefix)
    name = f"PerLifeTables_F_Alt2_TR{date.today().year}.csv"
    (tmp_path / "extracts").mkdir()
    (tmp_path / "extracts" / name).write_bytes(life_tables(name))
    site.pages = Producers(tmp_path)
    return Checkout(root)


# Each of these pages goes on in the warehouse that the one before has left, as a reader would.
FOLLOWS = {"tutorial": ["questions"], "data": ["fetching"]}
FOLLOWERS = {stem for stems in FOLLOWS.values() for stem in stems}


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if examples(page) and page.stem not in ("README", *FOLLOWERS)],
    ids=lambda p: p.stem,
)
def test_a_page_s_commands_run(checkout, page, request):
    for one in (page, *map(page.with_stem, FOLLOWS.get(page.stem, ()))):
        for code in examples(one):
            if POSTGRES_URL in code:
                code = code.replace(POSTGRES_URL, request.getfixturevalue("postgres_url"))
            assert checkout.run(code)


def test_the_readme_s_commands_run(checkout):
    Environment(checkout.root.parent / "venv")
    for code in examples(PROJECT_DIR / "README.md"):
        checkout.run(code)
    official = open_warehouse(checkout.root / "warehouse").mart("official_forecasts")
    assert "extracts" in set(official.input_origin)
    assert (checkout.root / "warehouse/report.html").exists()


@needs_shared
def test_the_starter_tables_are_rewritten(checkout, real_warehouse):
    shutil.copytree(real_warehouse.root, checkout.root.parent / "reference", symlinks=True)
    written = checkout.run(example_with(REFERENCE_DATA))
    assert all(str(seed) in written for seed in checkout.root.glob("seeds/starter/starter_*.csv"))


@needs_shared
@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R, which .ci/run installs")
def test_every_benchmark_runs(checkout):
    """As a trial with few simulations, since the whole run takes half an hour."""
    (checkout.root / "cohortspan.toml").write_text("simulations = 100")
    printed = checkout.run(re.sub(r"\s*(#.*)?\n", " --trial\n", example_with(BENCHMARKS)))
    ran = set(re.findall(r"^== (\w+)", printed, re.M))
    others = {"__init__", "__main__", "backtests", "measuring", "hmd_folders", "cairns_blake_dowd"}
    assert ran == {path.stem for path in checkout.root.glob("benchmarks/*.py")} - others


@pytest.mark.superset
def test_superset_follows_a_refresh(checkout):
    assert "Superset followed" in checkout.run(example_with(SUPERSET))
