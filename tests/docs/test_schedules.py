"""The example schedules."""

import re
import shlex

import pytest

from cohortspan.cli import parser
from cohortspan.config.project import PROJECT_DIR

EXAMPLES = PROJECT_DIR / "examples/schedules"


@pytest.mark.parametrize("name", ["crontab", "cohortspan.service", "github-actions.yml"])
def test_the_commands_are_valid(name):
    commands = re.findall(r"cohortspan ([a-z]+ --[^>\n]*)", (EXAMPLES / name).read_text())
    handlers = [parser().parse_args(shlex.split(command)).handler for command in commands]
    assert [handler.__name__ for handler in handlers][:2] == ["fetch", "build"]
