"""The HTML file: the page's template, with its styles, scripts and data inside."""

from __future__ import annotations

import base64
import hashlib
from pathlib import Path

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from cohortspan.config.scenario_keys import Scenario
from cohortspan.report.answers import Answers
from cohortspan.report.examples import what_ifs
from cohortspan.report.outline import Outline, Query, read_outline
from cohortspan.report.page_data import page_data
from cohortspan.report.sentences import Writer, as_heading, described
from cohortspan.warehouse.durable import replacing
from cohortspan.warehouse.release import Release
from cohortspan.warehouse.wording import population_name

_PAGE = Path(__file__).with_name("page")
_SCRIPTS = (
    *("data", "words", "address", "selection", "styles", "traces", "frame", "marks"),
    *("line_labels", "charts", "tables", "provenance", "downloads", "figure", "page"),
)
_POPULATIONS = Query(
    sql="""
        select distinct population, name
        from life_expectancy left join population_names using (population)
    """,
    earlier_sql="select distinct population, null as name from life_expectancy",
)


def write_report(release: Release, path: Path) -> None:
    page = render(release)
    with replacing(path) as partial:
        partial.write_text(page, encoding="utf-8", newline="\n")


def render(release: Release) -> str:
    templates = Environment(
        loader=FileSystemLoader(_PAGE),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    own = "\n".join((_PAGE / f"{name}.js").read_text(encoding="utf-8") for name in _SCRIPTS)
    scripts = {"plotly": get_plotlyjs(), "own": own}
    asked = what_ifs(release)
    with release.connect() as connection:
        answers = Answers(release, connection)
        if asked.effects:
            answers.stand_in("scenario_effects", pd.concat(asked.effects))
        outline = _outline(answers, asked.scenarios)
        return templates.get_template("page.html").render(
            release=release.record,
            is_earlier=answers.is_earlier,
            outline=outline,
            sentences=Writer(answers, outline).sentences,
            what_ifs=asked,
            data=page_data(answers, outline),
            scripts=scripts,
            script_hashes=map(_hash, scripts.values()),
        )


def _outline(answers: Answers, scenarios: dict[str, Scenario]) -> Outline:
    """With words for this release's populations, and words and colours for its scenarios."""
    # With no death rates at all, what remains is from US surveys.
    rows = answers.rows(_POPULATIONS) or [{"population": "USA", "name": None}]
    names = {row["population"]: row["name"] or population_name(row["population"]) for row in rows}
    codes = sorted(names, key=lambda code: (code != "USA", names[code], code))
    outline = read_outline(answers.settings["start_age"], answers.settings["end_age"])
    outline.values["population"] = {code: names[code] for code in codes}
    for name, scenario in scenarios.items():
        outline.values["scenario"][name] = as_heading(name)
        outline.values["scenario_description"][name] = described(scenario)
        risks = ["smoking"] * scenario.changes_smoking + ["obesity"] * scenario.changes_bmi
        meaning = "_and_".join(risks) or "comparison"
        outline.colours[meaning].series.setdefault("scenario", []).append(name)
    return outline


def _hash(script: str) -> str:
    """What a content security policy knows a script by. The page runs no other."""
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
