"""The outline's findings, as plain text."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from jinja2 import Environment, StrictUndefined

from cohortspan.config.scenario_keys import Scenario
from cohortspan.report.answers import Answers
from cohortspan.report.outline import Finding, Outline
from cohortspan.warehouse.wording import in_words

_TAKE_THE = ("United ", "Netherlands", "District ", "Republic ")


class Sentence(NamedTuple):
    population: str | None
    text: str
    term: str = ""
    small_print: str = ""
    is_warning: bool = False


class Writer:
    def __init__(self, answers: Answers, outline: Outline) -> None:
        def label(value: str, column: str) -> str:
            labels = outline.values[column]
            return labels.get(value) or labels.get("*", "{}").format(in_words(value))

        def place(population: str) -> str:
            name = label(population, "population")
            return f"the {name}" if name.startswith(_TAKE_THE) else name

        self._answers = answers
        self._figures = {figure.name: figure for figure in outline.figures}
        self._wording = Environment(undefined=StrictUndefined)
        self._wording.filters.update(
            label=label,
            place=place,
            number=_number,
            in_sentence=lambda text: text[:1].lower() + text[1:],
        )
        self._wording.globals["estimate"] = _estimate

    def sentences(self, findings: Sequence[Finding]) -> list[Sentence]:
        said = []
        for finding in findings:
            templates = [
                self._wording.from_string(part)
                for part in (finding.text, finding.term, finding.small_print)
            ]
            for row in self._rows(finding):
                text, term, small_print = (template.render(row) for template in templates)
                said.append(
                    Sentence(row["population"], text, term, small_print, finding.is_warning)
                )
        return said

    def _rows(self, finding: Finding) -> list[dict[str, Any]]:
        if finding.of_figure:
            rows = self._answers.table(self._figures[finding.of_figure])
            if not len(rows):
                return []
            self._answers.stand_in("figure", rows)
        return self._answers.rows(finding)


def as_heading(code: str) -> str:
    words = in_words(code)
    return words[:1].upper() + words[1:]


def described(scenario: Scenario) -> str:
    """Its author's description, or else its keys in words."""
    changes = scenario.model_dump(exclude_defaults=True).items()
    said = (f"{as_heading(key)}: {_spelled_out(keys)}." for key, keys in changes)
    return scenario.description or " ".join(said) or "It changes nothing."


def _spelled_out(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(
            f"{in_words(str(key))} ({_spelled_out(part)})"
            if isinstance(part, dict)
            else f"{in_words(str(key))} = {_spelled_out(part)}"
            for key, part in value.items()
        )
    if isinstance(value, tuple):
        return " and ".join(map(_spelled_out, value))
    return f"{value:g}" if isinstance(value, float) else in_words(str(value))


def _number(figure: float, form: str = "z.1f") -> str:
    return format(figure, form).replace("-", "\N{MINUS SIGN}")


def _estimate(figures: Sequence[float | None], form: str = "z.1f", unit: str = "") -> str:
    """[value, lower, upper] as "81.2 years (80.1 to 82.3)", if it has an interval."""
    value, lower, upper = (None if figure is None else _number(figure, form) for figure in figures)
    interval = f"({lower} to {upper})" if lower and upper else ""
    return " ".join(filter(None, (value, unit, interval)))
