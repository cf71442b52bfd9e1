"""A comparison of two releases, as `cohortspan compare` prints it."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, get_args

from pydantic import ValidationError

from cohortspan.config.scenario_keys import Scenario
from cohortspan.forecast.old_ages import FRAIL_AGE
from cohortspan.warehouse.causes import NEGLIGIBLE_YEARS, Cause
from cohortspan.warehouse.compare import Comparison, Rows
from cohortspan.warehouse.headline import Measure, leading_measures
from cohortspan.warehouse.notices import format_notices
from cohortspan.warehouse.query import format_records, format_table
from cohortspan.warehouse.wording import (
    SEX_NAMES,
    bullets,
    in_words,
    listed,
    name_and_code,
    year_ranges,
)

_MOST_IN_FULL = 2
_MOST_IN_BRIEF = 20
_MOST_LISTED = 5
_MIDDLE_YEAR = 2040


def format_comparison(comparison: Comparison) -> str:
    # The tables show each move, so the notices need not.
    notices = [notice for notice in comparison.notices if notice["kind"] != "headline_moved"]
    sections = [
        f"From release {comparison.before} to release {comparison.after}",
        *_moves(comparison),
        *_not_compared(comparison),
        format_notices(notices),
        "\n".join(_inputs(comparison)) or "The inputs are the same.",
        *_revisions(comparison.revised_cells),
    ]
    return "\n\n".join(filter(None, sections))


def _by_population(rows: Rows) -> dict[str, Rows]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row["population"]].append(row)
    return grouped


def _measure(row: dict[str, Any], side: str = "after") -> Measure:
    ages = row[f"start_age_{side}"], row[f"end_age_{side}"]
    return Measure(row["measure"], *ages, row["health_measure"])


def _moves(comparison: Comparison) -> Iterator[str]:
    compared = [row for row in comparison.headlines if row["change_years"] is not None]
    moved = {
        population: rows
        for population, rows in _by_population(compared).items()
        if any(abs(row["change_years"]) > NEGLIGIBLE_YEARS for row in rows)
    }
    shares: dict[tuple[Any, ...], dict[str, float]] = defaultdict(dict)
    for row in comparison.contributions:
        shares[_key(row)][row["cause"]] = row["change_years"]
    shown = {
        population: [row | {"shares": shares[_key(row)]} for row in _worth_showing(rows)]
        for population, rows in moved.items()
    }
    if not moved:
        others = " Others are new, gone or over other ages." * (compared != comparison.headlines)
        yield f"No headline figure moved.{others}"
    elif len(moved) <= _MOST_IN_FULL:
        causes = _by_population(comparison.causes)
        yield from (_in_full(name, rows, causes[name]) for name, rows in shown.items())
    else:
        yield _in_brief(shown)


def _key(row: dict[str, Any]) -> tuple[Any, ...]:
    return row["population"], row["measure"], row["sex"], row["year"]


def _worth_showing(rows: Rows) -> Rows:
    """The leading measures in the last observed year, a year on the way, and the last."""
    life = [row for row in rows if not row["health_measure"]] or rows
    observed = [row["year"] for row in life if not row["is_projected"]]
    years = {max(observed, default=None), _MIDDLE_YEAR, max(row["year"] for row in life)}
    shown = [
        row
        for measure in leading_measures(map(_measure, rows))
        for row in rows
        if _measure(row) == measure and row["year"] in years
    ]
    # A revision of an early year, or a move in a lesser measure, must not go unseen.
    largest = max(rows, key=lambda row: abs(row["change_years"]))
    most_shown = max((abs(row["change_years"]) for row in shown), default=0)
    return shown + [largest] * (abs(largest["change_years"]) > 2 * most_shown)


def _in_full(population: str, rows: Rows, causes: Rows) -> str:
    columns = [c for c in get_args(Cause) if any(round(r["shares"].get(c, 0), 2) for r in rows)]
    table = format_table(
        ["figure, in years", "sex", "year", "before", "after", "change"]
        + [f"from\n{in_words(cause)}" for cause in columns],
        [
            [_measure(row).label, *_cells(row), *(_signed(row["shares"].get(c)) for c in columns)]
            for row in rows
        ],
    )
    lines = [name_and_code(population), table]
    if causes:
        lines += ["", "What could have moved them:"]
        lines += [bullets([f"{in_words(c['cause']).capitalize()}: {c['detail']}." for c in causes])]
    if len(causes) > 1 and not all(row["shares"] for row in rows):
        lines.append("Where a row names no cause, the move could not be split by refitting.")
    if "unexplained" in columns:
        lines.append("What is unexplained may come from refitting with another version's model.")
    return "\n".join(lines)


def _in_brief(shown: dict[str, Rows]) -> str:
    largest = [max(rows, key=lambda row: abs(row["change_years"])) for rows in shown.values()]
    largest.sort(key=lambda row: -abs(row["change_years"]))
    table = format_table(
        ["population", "figure, in years", "sex", "year", "before", "after", "change", "mainly"],
        [
            [
                name_and_code(row["population"]),
                _measure(row).label,
                *_cells(row),
                in_words(max(row["shares"], key=lambda c: abs(row["shares"][c]), default="")),
            ]
            for row in largest[:_MOST_IN_BRIEF]
        ],
    )
    return f"{len(shown)} populations moved. The largest moves (--format json lists all):\n{table}"


def _cells(row: dict[str, Any]) -> list[Any]:
    figures = [f"{row[f'years_{side}']:.2f}" for side in ("before", "after")]
    return [SEX_NAMES[row["sex"]], row["year"], *figures, _signed(row["change_years"])]


def _signed(years: float | None) -> str:
    return "" if years is None else f"{years:+.2f}" if round(years, 2) else "0"


def _not_compared(comparison: Comparison) -> Iterator[str]:
    headlines = comparison.headlines
    known = {row["measure"] for row in headlines if row["years_before"] is not None}
    if new := leading_measures(_measure(row) for row in headlines if row["measure"] not in known):
        labels = listed(list(dict.fromkeys(measure.label for measure in new)))
        yield f"Only release {comparison.after} has {labels}."
    pairs = {
        (_measure(row, "before").label, _measure(row).label)
        for row in headlines
        if row["change_years"] is None and None not in (row["years_before"], row["years_after"])
        if _measure(row).is_healthy
    }
    for was, now in sorted(pairs):
        yield f"Not compared, because the ages differ: {was}, and {now}."


def _inputs(comparison: Comparison) -> Iterator[str]:
    if comparison.code_changed:
        yield "The code changed."
    for row in comparison.settings:
        if row["setting"] == "scenarios":
            yield from _scenarios(row["before"] or {}, row["after"] or {})
        else:
            yield f"Setting {row['setting']}: {_value(row['before'])} -> {_value(row['after'])}"
    for change in ("added", "changed", "removed"):
        files = [row["file"] for row in comparison.files if row["change"] == change]
        yield from _first_few(f"File {change}", files)
    yield from _first_few("New", comparison.newly_covered)
    yield from _first_few("Gone", comparison.no_longer_covered)


def _first_few(label: str, items: Sequence[str]) -> Iterator[str]:
    yield from (f"{label}: {item}" for item in items[:_MOST_LISTED])
    if len(items) > _MOST_LISTED:
        yield f"{label}: {len(items) - _MOST_LISTED} more"


def _value(value: Any) -> str:
    return "unset" if value is None else value if isinstance(value, str) else json.dumps(value)


def _scenarios(before: dict[str, Any], after: dict[str, Any]) -> Iterator[str]:
    for name in sorted(before | after):
        was, now = (_stated(scenarios.get(name, {})) for scenarios in (before, after))
        if name not in after:
            yield f"Scenario {name} was removed."
        elif name not in before:
            stated = [f"{key} = {_value(value)}" for key, value in now.items()]
            yield f"Scenario {name} was added:\n{bullets(stated)}"
        elif changed := [key for key in was | now if was.get(key) != now.get(key)]:
            moves = [f"{key}: {_value(was.get(key))} -> {_value(now.get(key))}" for key in changed]
            yield f"Scenario {name} was changed:\n{bullets(moves)}"


def _stated(scenario: dict[str, Any]) -> dict[str, Any]:
    """The keys that its author wrote, as in TOML. A release records the defaults too."""
    with suppress(ValidationError):
        scenario = Scenario.model_validate(scenario).model_dump(mode="json", exclude_defaults=True)
    return dict(_flattened(scenario))


def _flattened(values: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in values.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        elif value is not None:
            yield prefix + key, value


def _revisions(cells: Rows) -> Iterator[str]:
    revised = _by_population(cells)
    if len(revised) > _MOST_IN_FULL:
        names = listed([name_and_code(population) for population in revised])
        yield f"Revised: {len(cells):,} cells of {names}. --format json lists all."
        return
    for population, own in revised.items():
        rates = [cell for cell in own if cell["death_rate_before"] != cell["death_rate_after"]]
        yield (
            f"Revised: {len(own):,} cells of {population} in "
            f"{year_ranges(cell['year'] for cell in own)}; {len(rates):,} have a new death rate."
        )
        if largest := sorted(rates, key=_deaths_moved, reverse=True)[:_MOST_LISTED]:
            names_shown = ("sex", "year", "age", "death_rate_before", "death_rate_after")
            records = [{in_words(name): cell[name] for name in names_shown} for cell in largest]
            yield "The largest revisions (--format json lists all):\n" + format_records(records)


def _deaths_moved(cell: dict[str, Any]) -> float:
    # By rate alone, the few people over 100 would always lead.
    change = abs((cell["death_rate_after"] or 0) - (cell["death_rate_before"] or 0))
    return change * (cell["exposure_after"] or cell["exposure_before"] or cell["age"] < FRAIL_AGE)
