"""Ten-year transition probabilities, from the ordered logits' coefficients."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd

from cohortspan.config.scenario_keys import BMI_CLASSES
from cohortspan.forecast.base import SEXES, grid_frame
from cohortspan.forecast.paths import summarise
from cohortspan.runtime.tables import Columns, estimate
from cohortspan.stats.base import Array
from cohortspan.stats.ordered_logit import level_probabilities
from cohortspan.studies.obesity import markov, terms
from cohortspan.studies.obesity.inputs import MID_AGES, Inputs

TRANSITIONS = Columns(
    population=str,
    transition_model=str,
    sex=str,
    age=int,
    from_class=str,
    to_class=str,
    standard_error=float,
    **estimate("probability"),
)
AS_PRINTED = Columns(quantity=str, sex=str, **estimate("computed"))

_MOVES = [f"{start} to {end}" for start in BMI_CLASSES for end in BMI_CLASSES]
_DECADES = {
    "1980-1990": "transitions_1988_1994",
    "1990-2000": "transitions_1999_2002",
    "1998-2008": "transitions_2007_2008",
}
_SURVEY_OF_MEAN_AGE = 2007


def transitions(inputs: Inputs) -> Iterator[pd.DataFrame]:
    """Each model's probabilities at the ages from which the projection steps."""
    axes = {
        "sex": SEXES,
        "age": markov.CONTINUING_AGES,
        "from_class": BMI_CLASSES,
        "to_class": BMI_CLASSES,
    }
    for name, model in inputs.models.items():
        if name in terms.TRANSITION_SURVEYS:
            draws = level_probabilities(markov.transition_log_odds(model, markov.CONTINUING_AGES))
            yield grid_frame(
                axes,
                population=inputs.population,
                transition_model=name,
                standard_error=draws[1:].std(axis=0, ddof=1),
                **summarise(probability=draws),
            )


def as_printed(inputs: Inputs) -> Iterator[pd.DataFrame]:
    """The paper's Tables 1 and 2, which fix age at the mean of ages 25-84 in 2007-08."""
    survey = next((s for s in inputs.measured if s.first_year == _SURVEY_OF_MEAN_AGE), None)
    if survey is None or not survey.covers(MID_AGES):
        return
    people = survey.people_at(MID_AGES).sum(axis=0)
    if not np.isfinite(people).all():
        return
    mean_age = np.average(MID_AGES, weights=people)
    by_sex = {
        name: level_probabilities(markov.transition_log_odds(model, [mean_age]))[:, :, 0]
        for name, model in inputs.models.items()
        if name in terms.TRANSITION_SURVEYS
    }
    if "transitions_1999_2008" in by_sex:
        for index, sex in enumerate(SEXES):
            yield _cells("ten-year probability", sex, by_sex["transitions_1999_2008"][:, index])
    both = {span: by_sex[name].mean(axis=1) for span, name in _DECADES.items() if name in by_sex}
    for span, draws in both.items():
        yield _cells(f"ten-year probability, {span}", "both", draws)
    for before, after in pairwise(_DECADES):
        if before in both and after in both:
            change = both[after] - both[before]
            yield _cells(f"change in probability, {before} to {after}", "both", change)


def _cells(quantity: str, sex: str, draws: Array) -> pd.DataFrame:
    names = [f"{quantity}: {move}" for move in _MOVES]
    return grid_frame({"quantity": names}, sex=sex, **summarise(computed=draws))
