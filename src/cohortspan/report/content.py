"""The outline's queries, answered from one release."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from jinja2 import Environment, StrictUndefined

from cohortspan.errors import InputError
from cohortspan.report.outline import Finding, Outline, Section
from cohortspan.warehouse.release import Release

_SIGNIFICANT_DIGITS = 6
_POPULATIONS = """
    select distinct population from marts.life_expectancy order by population != 'USA', population
"""


class Sentence(NamedTuple):
    population: str | None
    text: str


def sentences(release: Release, outline: Outline, section: Section) -> list[Sentence]:
    """A section's findings, as plain text."""
    wording = Environment(undefined=StrictUndefined)
    wording.globals["estimate"] = _estimate
    wording.filters["label"] = lambda value, column: outline.values[column].get(value, value)
    wording.filters["in_sentence"] = lambda label: label[:1].lower() + label[1:]

    def said(finding: Finding) -> list[Sentence]:
        template = wording.from_string(finding.text)
        rows = _rows(release, finding.sql)
        return [Sentence(row["population"], template.render(row)) for row in rows]

    return [sentence for finding in section.findings for sentence in said(finding)]


def page_data(release: Release, outline: Outline) -> dict[str, Any]:
    """All that the page's scripts draw from."""
    figures = [figure for section in outline.sections for figure in section.figures]
    return outline.model_dump(exclude={"sections": {"__all__": {"findings"}}}) | {
        "populations": [row["population"] for row in _rows(release, _POPULATIONS)],
        "statuses": _rows(release, "from marts.analysis_status order by all"),
        "results": {figure.name: _packed(_rows(release, figure.sql)) for figure in figures},
    }


def _rows(release: Release, sql: str) -> list[dict[str, Any]]:
    try:
        return release.rows(sql)
    except InputError as error:
        raise InputError(
            f"Release {release.number} lacks something that the report reads. "
            f"Run `cohortspan build` to make a release with this version.\n{error}"
        ) from error


def _packed(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Each column as its distinct values and a position among them per row, to save space."""
    columns = []
    for name in rows[0] if rows else ():
        positions: dict[Any, int] = {}
        codes = [positions.setdefault(_for_json(row[name]), len(positions)) for row in rows]
        columns.append({"name": name, "values": list(positions), "codes": codes})
    return columns


def _for_json(value: Any) -> Any:
    if not isinstance(value, float):
        return value
    return float(f"{value:.{_SIGNIFICANT_DIGITS}g}") if math.isfinite(value) else None


def _estimate(figures: list[float | None], form: str = ".1f", unit: str = "") -> str:
    """[value, lower, upper] as "81.2 years (80.1 to 82.3)", if it has an interval."""
    value, lower, upper = (
        None if figure is None else format(figure, form).replace("-", "\N{MINUS SIGN}")
        for figure in figures
    )
    interval = f"({lower} to {upper})" if lower and upper else ""
    return " ".join(filter(None, (value, unit, interval)))
