"""Why headlines moved: each changed input is swapped in turn, and the model is fitted again."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from cohortspan.errors import InputError
from cohortspan.stats.base import FitError
from cohortspan.warehouse.headline import Headlines, Key
from cohortspan.warehouse.release_inputs import ReleaseInputs
from cohortspan.warehouse.wording import listed, year_ranges

Cause = Literal[
    "settings",
    "removed_years",
    "revised_years",
    "new_years",
    "cohort_histories",
    "health_surveys",
    "default_model",
    "code",
    "unexplained",
]
NEGLIGIBLE_YEARS = 0.005
_NO_BEARING_ON_A_BASELINE = ("scenarios", "populations", "paper_analyses")
_CELL = ["sex", "year", "age"]
_HISTORY = ["sex", "birth_cohort", "years_smoked_before_40", "obesity_at_40"]
_SURVEY = ["sex", "first_year", "age_start", "prevalence", "standard_error"]


class _Step(NamedTuple):
    cause: Cause
    detail: str
    inputs: ReleaseInputs
    """With this change and all those before it."""


@dataclass(frozen=True)
class Explanation:
    details: dict[Cause, str]
    """Everything that differs between the releases and could move a headline."""
    shares: dict[Key, dict[Cause, float]]
    """The years that each cause added, where that can be computed. They sum to the move."""


def explain(
    then: ReleaseInputs, now: ReleaseInputs, before: Headlines, after: Headlines, code_changed: bool
) -> Explanation:
    """`before` and `after` hold the same figures of one population."""
    steps = list(_steps(then, now))
    details = {step.cause: step.detail for step in steps}
    if code_changed:
        details["code"] = "another version of cohortspan, or of a numerical library"
    moves = {key: after[key].years - before[key].years for key in after}
    if len(details) <= 1:
        only: Cause = next(iter(details), "unexplained")
        return Explanation(details, {key: {only: move} for key, move in moves.items()})

    measures = {figure.measure for figure in after.values()}
    try:
        refits = [one.headlines(measures) for one in (then, *(step.inputs for step in steps))]
    except (FitError, InputError, ValueError, LookupError):
        # A mix of two releases' inputs, or an old release's settings, may fit no model of today's.
        return Explanation(details, {})
    shares = {}
    for key, move in moves.items():
        if all(key in refit for refit in refits):
            parts = zip(steps, pairwise(refit[key] for refit in refits), strict=True)
            own = {step.cause: last - first for step, (first, last) in parts}
            rest = move - sum(own.values())
            if code_changed or abs(rest) > NEGLIGIBLE_YEARS:
                own["code" if code_changed else "unexplained"] = rest
            shares[key] = own
    return Explanation(details, shares)


def _steps(inputs: ReleaseInputs, goal: ReleaseInputs) -> Iterator[_Step]:
    names = [
        name
        for name, value in goal.settings.items()
        if value != inputs.settings.get(name) and name not in _NO_BEARING_ON_A_BASELINE
    ]
    if names:
        model = goal.model if "default_model" in names else inputs.model
        inputs = replace(inputs, settings=goal.settings, model=model)
        yield _Step("settings", listed(names), inputs)

    old, new = inputs.death_rates, goal.death_rates
    shared_old, shared_new = old[old.year.isin(new.year)], new[new.year.isin(old.year)]
    revised = _changed(shared_old, shared_new, [*_CELL, "death_rate", "exposure"], "year")
    # In this order no refit joins two editions, whose seam would look like a change in mortality.
    rate_steps: list[tuple[Cause, Collection[int], pd.DataFrame]] = [
        ("removed_years", set(old.year) - set(new.year), shared_old),
        ("revised_years", revised, shared_new),
        ("new_years", set(new.year) - set(old.year), new),
    ]
    for cause, changed, rates in rate_steps:
        if changed:
            inputs = replace(inputs, death_rates=rates)
            yield _Step(cause, f"death rates for {year_ranges(changed)}", inputs)

    if _changed(inputs.histories, goal.histories, _HISTORY, "birth_cohort"):
        inputs = replace(inputs, histories=goal.histories)
        yield _Step("cohort_histories", "smoking or obesity by birth cohort", inputs)
    if years := _changed(inputs.prevalence, goal.prevalence, _SURVEY, "first_year"):
        inputs = replace(inputs, prevalence=goal.prevalence)
        yield _Step("health_surveys", f"the surveys of {year_ranges(years)}", inputs)
    if inputs.model != goal.model:
        detail = f"{goal.model or 'none'} in place of {inputs.model or 'none'}"
        yield _Step("default_model", detail, replace(inputs, model=goal.model))


def _changed(old: pd.DataFrame, new: pd.DataFrame, columns: list[str], by: str) -> list[int]:
    """The values of `by` whose rows differ, by more than a starter table's rounding."""
    was, now = (
        dict(iter(rows[columns].sort_values(columns).groupby(by))) if len(rows) else {}
        for rows in (old, new)
    )

    def is_same(a: pd.DataFrame, b: pd.DataFrame) -> bool:
        x, y = (rows.drop(columns="sex").to_numpy(float, na_value=np.nan) for rows in (a, b))
        return list(a.sex) == list(b.sex) and np.allclose(x, y, 1e-6, 0, equal_nan=True)

    return [
        int(value)
        for value in was.keys() | now.keys()
        if not (value in was and value in now and is_same(was[value], now[value]))
    ]
