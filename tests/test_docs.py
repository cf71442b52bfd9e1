"""The manual's examples run, and its lists match the code."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pandas as pd
import pytest

from cohortspan import open_warehouse
from cohortspan.cli import parser
from cohortspan.project import PROJECT_DIR
from cohortspan.settings import Settings, validate_settings
from scripts.write_reference import pages

PAGES = sorted([*PROJECT_DIR.glob("*.md"), *PROJECT_DIR.glob("docs/**/*.md")])


def blocks(language):
    return [
        pytest.param(code, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, code in enumerate(
            re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S), 1
        )
    ]


@pytest.fixture(scope="module")
def home(starter_warehouse, tmp_path_factory):
    """A folder in which the README's first command has been run."""
    folder = tmp_path_factory.mktemp("home")
    shutil.copytree(starter_warehouse.root, folder / "warehouse", symlinks=True)
    (folder / ".venv").symlink_to(sys.prefix)
    return folder


def run(code, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    # The environment is installed already, and `make test` is what is running.
    make = f'make() {{ command make -f "{PROJECT_DIR}/Makefile" -o .venv/installed $DRY "$@"; }}\n'
    script = make + code.replace("make test", "DRY=--dry-run make test")
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script],
        cwd=folder,
        env=os.environ | {"PATH": path, "DRY": ""},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("sql", blocks("sql"))
def test_queries_have_an_answer(starter_warehouse, sql):
    answer = open_warehouse(starter_warehouse.root).query(sql)
    # The starter has no files and no panel.
    assert len(answer) or re.search(r"marts\.(sources|weight_change)", sql)


@pytest.mark.parametrize("code", blocks("sh"))
def test_commands_run(home, code):
    assert run(code, home)


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples_run(home, code, monkeypatch):
    monkeypatch.chdir(home)
    names = {}
    exec(code, names)
    frames = [value for value in names.values() if isinstance(value, pd.DataFrame)]
    assert frames
    assert all(map(len, frames))


@pytest.mark.parametrize("code", blocks("console"))
def test_commands_that_need_data_or_a_server_are_well_formed(code):
    lines = re.findall(r"^\$ (.*)", code.replace("\\\n", ""), re.M)
    assert lines
    for program, *arguments in (shlex.split(line, comments=True) for line in lines):
        if program.endswith("cohortspan"):
            assert parser().parse_args(arguments).handler
        elif program.endswith("python"):
            module = arguments[1].replace(".", "/") if arguments[0] == "-m" else None
            script = PROJECT_DIR / (module or arguments[0])
            assert script.exists() or script.with_suffix(".py").exists()


@pytest.mark.parametrize("text", blocks("toml"))
def test_settings_examples_are_accepted(text):
    assert validate_settings(tomllib.loads(text), "the example") != Settings()


def test_the_readme_shows_its_query_s_real_output(home):
    readme = (PROJECT_DIR / "README.md").read_text()
    code, shown = re.search(r"```sh\n([^`]* query [^`]*)```\s+```text\n([^`]*)```", readme).groups()
    assert run(code, home).split() == shown.split()


def test_every_setting_is_listed_with_its_default():
    page = (PROJECT_DIR / "docs/settings.md").read_text()
    rows = re.findall(r"^\| `(\w+)` \| (?:`(.+?)`|none) \|", page, re.M)
    listed = {name: json.loads(default or "null") for name, default in rows}
    assert listed == Settings().model_dump(mode="json")


def test_generated_pages_are_current():
    """If this fails, run scripts/write_reference.py."""
    assert [page.name for page, text in pages().items() if page.read_text() != text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in {re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings}
