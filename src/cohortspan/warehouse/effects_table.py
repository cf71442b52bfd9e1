"""The short table that `cohortspan scenario` prints."""

from __future__ import annotations

import pandas as pd

from cohortspan.warehouse.query import format_table
from cohortspan.warehouse.release import Release

_KEY = ["population", "scenario", "sex", "year"]


def shown_years(release: Release) -> list[int]:
    """The last projected year, and the round year nearest to halfway there."""
    last = release.record["settings"]["last_projection_year"]
    [row] = release.rows(
        "select max(year) as year from observed_death_rates "
        "where population in (select population from model_selection)"
    )
    observed = row["year"] or last
    halfway = round((observed + last) / 20) * 10
    return [halfway, last] if observed < halfway < last else [last]


def format_effects(effects: pd.DataFrame, age: int) -> str:
    columns = {
        ("remaining_years", 0): "life at birth",
        ("remaining_years", age): f"life at {age}",
        ("healthy_years", age): f"healthy years at {age}",
        ("death_rate", age): f"death rate at {age}",
    }
    rows: dict[tuple[object, ...], dict[tuple[str, int], str]] = {}
    for row in effects.itertuples():
        key = tuple(getattr(row, name) for name in _KEY)
        rows.setdefault(key, {})[row.measure, row.age] = _format(
            row.change, row.change_lower, row.change_upper, row.measure
        )
    lines = [[*key, *(found.get(column, "") for column in columns)] for key, found in rows.items()]
    return (
        f"{format_table([*_KEY, *columns.values()], lines)}\n\n"
        "Changes from the baseline, in years and in percent of the death rate, with 95% intervals."
    )


def _format(change: float, lower: float, upper: float, measure: str) -> str:
    shown = ".1%" if measure == "death_rate" else ".2f"
    return f"{change:+z{shown}} ({lower:z{shown}} to {upper:z{shown}})"
