"""The real project, installed and refreshed. Whole builds are slow, so these tests share them."""

import ast
import json
import re
import sys
import tomllib
from datetime import date
from importlib.metadata import packages_distributions

import duckdb
import pytest

from cohortspan import open_warehouse
from cohortspan.config.project import PACKAGE_DIR, PROJECT_DIR
from tests.support.hmd_files import write_hmd
from tests.support.installed import Environment, commit_source
from tests.support.manual import blocks_of
from tests.support.shared import SHARED_DATA, needs_shared
from tests.support.warehouses import Warehouse, read_marts

pytestmark = pytest.mark.xdist_group("whole_builds")

OLDER = ("--data", SHARED_DATA / "formats/hmd_usa_2021")
BOTH = (*OLDER, "--data", SHARED_DATA / "us/hmd")
QUICK = ("--set", "simulations=100", "--set", "last_projection_year=2040")


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    return commit_source(tmp_path_factory.mktemp("repository"))


@pytest.fixture(scope="module")
def from_wheel(repository, tmp_path_factory):
    home = tmp_path_factory.mktemp("wheel")
    environment = Environment(home / "venv")
    environment.pip("wheel", repository, "--wheel-dir", home)
    environment.install(next(home.glob("*.whl")))
    return environment


@pytest.fixture(scope="module")
def fresh(from_wheel, tmp_path_factory):
    """Built from nothing by the installed wheel: on both HMD vintages, where they are at hand."""
    home = tmp_path_factory.mktemp("a user's folder")
    from_wheel.run("cohortspan", "build", *QUICK, *BOTH * SHARED_DATA.is_dir(), cwd=home)
    return home / "warehouse"


@pytest.fixture(scope="module")
def refreshed(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("refreshed") / "warehouse")
    return warehouse.build(*QUICK, *OLDER).build(*BOTH)


def ask_as_the_readme_does(environment, warehouse, folder):
    """Its scenario and its Python example, from a folder that is no checkout."""
    readme = PROJECT_DIR / "README.md"
    [scenario], [program] = blocks_of(readme, "toml"), blocks_of(readme, "python")
    (folder / "what_if.toml").write_text(scenario)
    asked = ("scenario", "what_if.toml", "--warehouse", warehouse)
    assert "obesity_halves" in environment.run("cohortspan", *asked, cwd=folder)
    write_hmd(folder / "hmd", years=range(2000, 2020))
    environment.run("python", "-c", program, cwd=folder)
    assert "expectancy at 65" in (folder / "forecast.html").read_text(encoding="utf-8")


def test_a_wheel_builds_anywhere_and_writes_nothing_into_itself(from_wheel, fresh, tmp_path):
    ask_as_the_readme_does(from_wheel, fresh, tmp_path)
    assert len(open_warehouse(fresh).mart("life_expectancy"))
    from_wheel.run("cohortspan", "export", "--warehouse", fresh, "--superset", "dashboard.zip")
    from_wheel.run("cohortspan", "report", cwd=fresh.parent)
    assert "Life expectancy at birth in" in (fresh / "report.html").read_text(encoding="utf-8")
    assert from_wheel.package_files() == from_wheel.as_installed
    assert [path.name for path in fresh.parent.iterdir()] == ["warehouse"]


def test_a_git_url_installs_the_same_package(repository, from_wheel, fresh, tmp_path):
    from_git = Environment(tmp_path / "venv")
    from_git.install(f"git+{repository.as_uri()}")
    assert from_git.as_installed.keys() == from_wheel.as_installed.keys()
    # A build runs again if a single byte of the code or the dbt project differs.
    assert "Nothing has changed" in from_git.run("cohortspan", "build", "--warehouse", fresh)
    from_git.run("cohortspan", "report", "--warehouse", fresh, "--output", "report.html")
    assert (tmp_path / "report.html").exists()
    ask_as_the_readme_does(from_git, fresh, tmp_path)
    assert from_git.package_files() == from_git.as_installed


def test_every_library_that_is_imported_is_a_dependency():
    def normal(name):
        return re.match(r"[\w.-]+", name)[0].lower().replace("_", "-")

    project = tomllib.loads((PROJECT_DIR / "pyproject.toml").read_text())["project"]
    declared, distributions = set(map(normal, project["dependencies"])), packages_distributions()
    imported = {
        name.partition(".")[0]
        for path in (*PACKAGE_DIR.rglob("*.py"), *PROJECT_DIR.glob("python_models/**/*.py"))
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for name in ([node.module] if hasattr(node, "module") else [a.name for a in node.names])
    } - {"cohortspan", *sys.stdlib_module_names}
    assert not {name for name in imported if declared.isdisjoint(map(normal, distributions[name]))}


@needs_shared
def test_a_refresh_equals_a_build_from_nothing(refreshed, fresh):
    ours, theirs = read_marts(refreshed.root), read_marts(fresh)
    assert ours.keys() == theirs.keys()
    # These two tell a warehouse's history.
    differing = {name for name in ours if ours[name] != theirs[name]}
    assert differing == {"release", "release_headlines"}
    latest = "select * exclude (release, built_at) from release_headlines where release = ?"
    assert open_warehouse(refreshed.root).rows(latest, [2]) == open_warehouse(fresh).rows(
        latest, [1]
    )


@needs_shared
def test_a_refresh_reads_and_refits_only_what_it_must(refreshed):
    run = json.loads(refreshed.layout.run_log.read_text().splitlines()[-1])
    assert run["files_read"] == sorted(map(str, (SHARED_DATA / "us/hmd").iterdir()))
    assert "life_expectancy" in run["models_built"]
    assert not {"nhanes_people", "nhis_people", "fit_bmi_models", "fit_cohort_histories"} & set(
        run["models_built"]
    )


def hmd_cells(path):
    rows = [line.split() for line in path.read_text().splitlines()[3:]]
    return {
        (sex, int(row[0]), int(row[1].rstrip("+"))): float(value)
        for row in rows
        for sex, value in zip(("female", "male"), row[2:4], strict=True)
    }


@needs_shared
def test_the_comparison_names_the_new_years_and_the_revised_cells(refreshed, command):
    revised = set()
    for name in ("Mx_1x1.txt", "Exposures_1x1.txt"):
        old, new = hmd_cells(BOTH[1] / name), hmd_cells(BOTH[3] / name)
        revised |= {cell for cell in old if old[cell] != new[cell]}
    found = json.loads(command("compare", "--warehouse", refreshed.root, "--format", "json").out)
    assert {(c["sex"], c["year"], c["age"]) for c in found["revised_cells"]} == revised
    assert any(row["change_years"] for row in found["headlines"] if row["year"] == 2040)
    text = command("compare", "--warehouse", refreshed.root).out
    assert "New: USA mortality in 2020-2021" in text
    assert f"Revised: {len(revised):,} cells of USA" in text


@needs_shared
def test_dbt_tells_which_sources_are_overdue(refreshed, command):
    this_year = date.today().year
    with duckdb.connect(refreshed.layout.working_database) as working:
        working.execute("insert into raw.nhis_nchs (srvy_yr) values (?)", [this_year - 1])
    printed = command("freshness", "--warehouse", refreshed.root, "--format", "json", status=1)
    assert json.loads(printed.out) == [
        {"source": "hmd", "latest_year": 2021, "status": "overdue"},
        {"source": "nhis", "latest_year": this_year - 1, "status": "fresh"},
    ]
