"""The range of Pythons is the same wherever it is stated, and `make` keeps to it."""

import shutil
import subprocess
import sys
import tomllib

import pytest

from cohortspan.config.project import PROJECT_DIR


def make_with(tmp_path, *versions):
    """A dry run, among interpreters that each report one of the versions."""
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(PROJECT_DIR / name, tmp_path)
    for minor in versions:
        code = f"import sys; sys.version_info = (3, {minor}, 0); exec(sys.argv[2])"
        (tmp_path / f"py{minor}").write_text(f"#!{sys.executable}\n{code}\n")
        (tmp_path / f"py{minor}").chmod(0o755)
    names = " ".join(f"./py{minor}" for minor in versions)
    command = ["make", "--dry-run", f"PYTHON={names}"]
    return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)


def supported():
    project = tomllib.loads((PROJECT_DIR / "pyproject.toml").read_text())["project"]
    return range(*(int(end.split(".")[1]) for end in project["requires-python"].split(",")))


@pytest.mark.parametrize("minor", supported())
def test_make_passes_over_pythons_that_are_too_old_or_too_new(tmp_path, minor):
    done = make_with(tmp_path, supported().stop, supported().start - 1, minor)
    assert f"./py{minor} -m venv" in done.stdout


def test_make_says_what_to_install(tmp_path):
    done = make_with(tmp_path, supported().stop)
    assert done.returncode
    assert f"or 3.{supported()[-1]}, and found none" in done.stderr


def test_ci_tries_the_newest():
    assert f"version=3.{supported()[-1]}\n" in (PROJECT_DIR / ".ci/newest-python").read_text()
