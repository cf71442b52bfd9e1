"""The what-ifs that a report shows: the release's own scenarios, or else the examples."""

from __future__ import annotations

import tomllib
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from cohortspan.config.project import PROJECT_DIR
from cohortspan.config.scenario_keys import Change, Scenario
from cohortspan.errors import InputError
from cohortspan.report.sentences import Sentence
from cohortspan.warehouse.release import Release

_EXAMPLES = PROJECT_DIR / "examples/scenarios.toml"
_WITH_RISKS = """
    select population, min(year) as first_year, max(year) as last_year
    from life_tables semi join risk_factors using (population)
    where is_projected
    group by population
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
            years = _years(row["first_year"], row["last_year"], asked.scenarios.values())
            effects, obstacles = _run(release, examples, row["population"], years)
        asked.effects += effects
        said = obstacles + [str(each.message) for each in caught if each.category is UserWarning]
        asked.cautions += [
            Sentence(row["population"], text, is_warning=True) for text in dict.fromkeys(said)
        ]
    return asked


def _years(first: int, last: int, scenarios: Iterable[Scenario]) -> list[int]:
    """Enough to draw each effect from nothing, at a fraction of the cost of every year."""
    eves = {part.from_year - 1 for one in scenarios for _, part in one if isinstance(part, Change)}
    return [y for y in range(first, last + 1) if y % 5 == 0 or y in {first, last, *eves}]


def _run(
    release: Release, examples: dict[str, Any], population: str, years: list[int]
) -> tuple[list[pd.DataFrame], list[str]]:
    """All at once is quickest, but one that this release cannot run must not stop the others."""
    try:
        return [release.scenario({"scenarios": examples}, population, years)], []
    except InputError as error:
        if len(examples) == 1:
            return [], [f"Not every example could be run. {error}"]
    each = [_run(release, {name: keys}, population, years) for name, keys in examples.items()]
    return [rows for own, _ in each for rows in own], [text for _, own in each for text in own]


def _parsed(definitions: dict[str, Any]) -> dict[str, Scenario]:
    return {name: Scenario.model_validate(keys) for name, keys in definitions.items()}
