"""The real package around a dbt project of a few models, so that a build takes a few seconds."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import yaml

from cohortspan.config.project import PACKAGE_DIR, PROJECT_DIR, load_yaml, source_files
from tests.support.writing import write_lines

TESTS = Path(__file__).parents[1]
_BORROWED = ("expectations", "macros", "seeds/codes")


def install_tiny(site):
    """Lay the package out in a folder as a wheel would."""
    project = shutil.copytree(PACKAGE_DIR, site / "cohortspan") / "dbt_project"
    shutil.copytree(TESTS / "tiny_project", project)
    for part in _BORROWED:
        shutil.copytree(PROJECT_DIR / part, project / part)
    marts = PROJECT_DIR / "models/marts"
    for file in (*source_files(), marts / "catalog/release.sql", marts / "_groups.yml"):
        target = project / file.relative_to(PROJECT_DIR)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, target)
    shutil.copy(PROJECT_DIR / "profiles.yml", project)
    configuration = load_yaml(PROJECT_DIR / "dbt_project.yml")
    configuration["models"]["cohortspan"]["marts"] = {"+schema": "marts", "+group": "core"}
    (project / "dbt_project.yml").write_text(yaml.safe_dump(configuration | {"seed-paths": []}))
    # With no suite for HMD files, Great Expectations and its slow import are left out.
    (project / "expectations/hmd.yml").write_text("[]")


def write_rates(path, last_year=2019, rate=0.0125, modified="01 Jan 2021"):
    """A simulated Mx_1x1.txt from 2018, with one rate in every cell."""
    title = f"The United States of America, Death rates (period 1x1), \tLast modified: {modified}"
    ages = [*range(110), "110+"]
    rows = [f"{y} {age} {rate} {rate} {rate}" for y in range(2018, last_year + 1) for age in ages]
    write_lines(path, [title, "", "Year Age Female Male Total", *rows])


@dataclass
class Tiny:
    site: Path
    root: Path

    def start(self, command, *arguments, killed_after=(), cwd=None, **options):
        """`killed_after` names functions, and how many calls to them the command survives."""
        program = [TESTS / "support/killed.py", *killed_after] if killed_after else ["-mcohortspan"]
        return subprocess.Popen(
            [sys.executable, *map(str, (*program, command, "--warehouse", self.root, *arguments))],
            cwd=cwd or self.root.parent,
            env=os.environ | {"PYTHONPATH": str(self.site)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            **options,
        )

    def run(self, *arguments, status=0, **options):
        """The command's stdout and stderr, once it has ended with the given status."""
        with self.start(*arguments, **options) as process:
            output, errors = process.communicate()
        assert status is None or process.returncode == status, errors
        assert "Traceback" not in errors
        return subprocess.CompletedProcess(arguments, process.returncode, output, errors)

    def copy_to(self, root):
        return Tiny(self.site, shutil.copytree(self.root, root, symlinks=True))
