"""The package as pip installs it, outside the checkout."""

import os
import shutil
import subprocess
import sysconfig
import venv
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from cohortspan.config.project import PROJECT_DIR, PROJECT_PARTS

_PACKAGING = (".gitignore", "LICENSE", "README.md", "pyproject.toml", "src")


def copy_source(folder, *others):
    """What the package is made from, and any other parts of the checkout."""
    for part in (*_PACKAGING, *PROJECT_PARTS, *others):
        (folder / part).parent.mkdir(parents=True, exist_ok=True)
        copy = (
            partial(shutil.copytree, dirs_exist_ok=True)
            if (PROJECT_DIR / part).is_dir()
            else shutil.copy
        )
        copy(PROJECT_DIR / part, folder / part)


def commit_source(repository):
    """A git repository of the checkout as it stands, committed or not."""
    copy_source(repository)
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.org")
    for arguments in (["init", "-q"], ["add", "."], [*author, "commit", "-qm", "Source"]):
        subprocess.run(["git", *arguments], cwd=repository, check=True)
    return repository


@dataclass
class Environment:
    """A new virtual environment. It borrows the dependencies, so that it needs no network."""

    root: Path

    def __post_init__(self):
        venv.create(self.root, symlinks=True)
        [self.site] = self.root.glob("lib/python*/site-packages")
        (self.site / "dependencies.pth").write_text(sysconfig.get_path("purelib"))

    def run(self, program, *arguments, cwd=None):
        done = subprocess.run(
            [self.root / "bin" / program, *map(str, arguments)],
            cwd=cwd or self.root.parent,
            env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def pip(self, *arguments):
        self.run(
            "python", "-m", "pip", *arguments, "--no-deps", "--no-build-isolation", "--no-index"
        )

    def install(self, requirement):
        self.pip("install", "--ignore-installed", requirement)
        self.as_installed = self.package_files()

    def package_files(self):
        package = self.site / "cohortspan"
        return {p.relative_to(package): p.stat().st_mtime_ns for p in package.rglob("*")}
