"""The what-ifs that a report shows: the release's own scenarios, or else the examples."""

from __future__ import annotations

import tomllib
import warnings
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from cohortspan.config.project import PROJECT_DIR
from cohortspan.config.scenario_keys import Scenario
from cohortspan.errors import InputError
from cohortspan.report.sentences import Sentence
from cohortspan.warehouse.release import Release

_EXAMPLES = PROJECT_DIR / "examples/scenarios.toml"
_WITH_RISKS = """
    select distinct population from risk_factors
    semi join (from life_tables where is_projected) using (population)
    order by population
"""


@dataclass
class WhatIfs:
    scenarios: dict[str, Scenario]
    # The rest is only for examples, whose rows are in no mart.
    effects: list[pd.DataFrame] = field(default_factory=list)
    cautions: list[Sentence] = field(default_factory=list)
    toml: str = ""


def what_ifs(release: Release) -> WhatIfs:
    own = release.record["settings"].get("scenarios", {})
    if own or "scenario_effects" not in release.marts:
        return WhatIfs(_parsed(own))
    text = _EXAMPLES.read_text(encoding="utf-8")
    examples = tomllib.loads(text)["scenarios"]
    asked = WhatIfs(_parsed(examples), toml=text[text.index("[scenarios.") :])
    for row in release.rows(_WITH_RISKS):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            effects, obstacles = _run(release, examples, row["population"])
        asked.effects += effects
        said = obstacles + [str(each.message) for each in caught if each.category is UserWarning]
        asked.cautions += [
            Sentence(row["population"], text, is_warning=True) for text in dict.fromkeys(said)
        ]
    return asked


def _run(
    release: Release, examples: dict[str, Any], population: str
) -> tuple[list[pd.DataFrame], list[str]]:
    """All at once is quickest, but one that this release cannot run must not stop the others."""
    try:
        return [release.scenario({"scenarios": examples}, population)], []
    except InputError as error:
        if len(examples) == 1:
            return [], [f"An example is left out. {error}"]
    each = [_run(release, {name: keys}, population) for name, keys in examples.items()]
    return [rows for own, _ in each for rows in own], [text for _, own in each for text in own]


def _parsed(definitions: dict[str, Any]) -> dict[str, Scenario]:
    return {name: Scenario.model_validate(keys) for name, keys in definitions.items()}
