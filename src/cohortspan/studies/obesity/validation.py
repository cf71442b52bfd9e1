"""Predicted against measured BMI ten years on (the paper's appendix A, and later surveys)."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from cohortspan.config.scenario_keys import BMI_CLASSES
from cohortspan.forecast.base import grid_frame
from cohortspan.forecast.paths import summarise
from cohortspan.runtime.tables import Columns, estimate
from cohortspan.stats.base import Array
from cohortspan.studies.obesity import markov
from cohortspan.studies.obesity.inputs import Inputs, Regression, Survey

VALIDATION = Columns(
    population=str,
    transition_model=str,
    origin_first_year=int,
    origin_last_year=int,
    first_year=int,
    last_year=int,
    is_out_of_sample=bool,
    age_start=int,
    age_end=int,
    bmi_class=str,
    **estimate("predicted_share", "measured_share"),
)

AGE_GROUPS = {35: 54, 55: 69, 70: 84}
_END_AGES = markov.CONTINUING_AGES + markov.STEP_YEARS
# First years of the surveys that the paper pools at each end, by the transitions between them.
_PAPER = {
    "transitions_1988_1994": ((1976,), (1988,)),
    "transitions_1999_2002": ((1988,), (1999, 2001)),
    "transitions_2007_2008": ((1999, 2001), (2009,)),
}
_EXTENDED = ("transitions_1999_2008", "transitions_2009_2018")


def validations(inputs: Inputs) -> Iterator[pd.DataFrame]:
    """The paper's three checks where their surveys are loaded, and every later one."""
    if "survival_by_bmi" not in inputs.models:
        return
    origins = {s.first_year: s for s in inputs.measured if s.covers(markov.CONTINUING_AGES)}
    targets = {
        survey.first_year: survey
        for survey in inputs.measured
        if survey.covers(_END_AGES) and np.isfinite(survey.people_at(_END_AGES)).all()
    }
    for name, model in inputs.models.items():
        if name in _PAPER:
            pairs = [_PAPER[name]]
        elif name in _EXTENDED:
            later = [year for year in targets if year > model.last_year]
            pairs = [((year - markov.STEP_YEARS,), (year,)) for year in later]
        else:
            continue
        decade = markov.Decade(model, inputs.models["survival_by_bmi"])
        for before, after in pairs:
            if origins.keys() >= set(before) and targets.keys() >= set(after):
                table = _compare(
                    model, decade, [origins[y] for y in before], [targets[y] for y in after]
                )
                yield table.assign(population=inputs.population)


def _compare(
    model: Regression, decade: markov.Decade, origins: list[Survey], targets: list[Survey]
) -> pd.DataFrame:
    start = np.mean([survey.at(markov.CONTINUING_AGES) for survey in origins], axis=0)
    in_group = np.array([np.isin(_END_AGES, range(a, b + 1)) for a, b in AGE_GROUPS.items()])
    people = np.array([survey.people_at(_END_AGES) for survey in targets])

    def totals(shares: Array, counts: Array) -> Array:
        return in_group @ (shares * counts[..., None]).sum(axis=1)

    size = (in_group @ people.sum(axis=(0, 1)))[:, None]
    predicted = totals(decade.advance(start), people.sum(axis=0)) / size
    measured = sum(totals(s.at(_END_AGES), n) for s, n in zip(targets, people, strict=True)) / size
    table = grid_frame(
        {"age_start": list(AGE_GROUPS), "bmi_class": BMI_CLASSES},
        transition_model=model.name,
        origin_first_year=origins[0].first_year,
        origin_last_year=origins[-1].last_year,
        first_year=targets[0].first_year,
        last_year=targets[-1].last_year,
        is_out_of_sample=targets[0].first_year > model.last_year,
        **summarise(predicted_share=predicted),
        **summarise(measured_share=measured),
    )
    return table.assign(age_end=table.age_start.map(AGE_GROUPS))
