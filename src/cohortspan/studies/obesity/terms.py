"""The regressions' names and terms, which fitting and projecting must agree on.

A term is a variable, or variables joined by `:` for their product.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from cohortspan.config.scenario_keys import BMI_CLASSES
from cohortspan.stats.base import Array

CLASSES_AT_25 = ("normal_at_25", "overweight_at_25", "obese_at_25")

TRANSITION_SURVEYS = {
    f"transitions_{first}_{last}": (first, last)
    for first, last in ((1988, 1994), (1999, 2002), (2007, 2008), (1999, 2008), (2009, 2018))
}
_MODIFIERS = ("age", "age_squared", "female")
TRANSITION_SLOPES = (
    *_MODIFIERS,
    *BMI_CLASSES[1:],
    *(f"{name}:{modifier}" for name in BMI_CLASSES[1:] for modifier in _MODIFIERS),
)
CUTPOINTS = tuple(f"cutpoint_{name}" for name in BMI_CLASSES[:-1])

_BASE = ("intercept", "female", "age")
OBESE_NOW = ("obese_1", "obese_2", "obese_1:age", "obese_2:age")
CONTROLS = {
    "race": ("black", "hispanic", "other"),
    "education": ("high_school", "some_college", "college"),
    "smoking_status": ("former", "current"),
}
CONTROL_TERMS = tuple(f"{name}_{value}" for name, values in CONTROLS.items() for value in values)
HAZARD_TERMS = {
    "hazard": (*_BASE, *CLASSES_AT_25[1:], *OBESE_NOW, *CONTROL_TERMS),
    "hazard_unadjusted": (*_BASE, *CLASSES_AT_25[1:], *OBESE_NOW),
    "hazard_without_age_25": (*_BASE, *OBESE_NOW, *CONTROL_TERMS),
    "survival_by_bmi": (*_BASE, "overweight", *OBESE_NOW),
    "survival_by_bmi_at_25": (*_BASE, *CLASSES_AT_25[1:]),
}

MEASURED_TREND = "measured_at_25"
TREND_TERMS = ("intercept", "female", "log_time", "female:log_time")
MEASURED_TREND_ORIGIN = 1940

REQUIRED_TERMS = {
    **dict.fromkeys(TRANSITION_SURVEYS, (*TRANSITION_SLOPES, *CUTPOINTS)),
    **{
        model: tuple(term for term in terms if term not in CONTROL_TERMS)
        for model, terms in HAZARD_TERMS.items()
    },
    MEASURED_TREND: tuple(f"{name}/{term}" for name in CLASSES_AT_25[1:] for term in TREND_TERMS),
}
"""What a projection reads of each model. Controls cancel out of a ratio of death rates."""


def variables(age: Any, female: Any, level: Any = 0, level_at_25: Any = 0) -> dict[str, Any]:
    """The variables of the transition and hazard models. Age counts from 35, as in the paper."""
    return {
        "intercept": 1,
        "female": female,
        "age": age - 35,
        "age_squared": (age - 35) ** 2,
        **{name: level == index for index, name in enumerate(BMI_CLASSES)},
        "overweight_at_25": level_at_25 == 1,
        "obese_at_25": level_at_25 >= 2,
    }


def design_matrix(terms: Sequence[str], values: Mapping[str, Any]) -> Array:
    """The terms along a last axis, over the shape to which all the variables broadcast."""
    shape = np.broadcast_shapes(*(np.shape(value) for value in values.values()))
    matrix = np.empty((*shape, len(terms)))
    for index, term in enumerate(terms):
        matrix[..., index] = math.prod(np.asarray(values[name]) for name in term.split(":"))
    return matrix
