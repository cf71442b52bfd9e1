"""BMI and the death rates that follow from it, projected from one base year."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cohortspan.config.scenario_keys import BMI_CLASSES, Scenario, TransitionShift
from cohortspan.stats.base import Array
from cohortspan.studies.base import MAIN, YEARS_A_SURVEY_LASTS
from cohortspan.studies.obesity import age_25, markov, terms
from cohortspan.studies.obesity.inputs import MID_AGES, Inputs, Regression, Survey, normalised

NO_GROWTH_IN_YOUNG, MEASURED_AGE_25 = "no_growth_in_young", "measured_age_25"
AT_RISK = slice(3, None)
"""The age groups from 40 to 84."""

_FIRST_TREND_SURVEY = 1999
_MIN_TREND_SURVEYS = 3
_TRANSITIONS = ("transitions_1999_2008", "transitions_2009_2018")
_NEEDED_MODELS = ("hazard", "survival_by_bmi", "survival_by_bmi_at_25")


@dataclass(frozen=True)
class Basis:
    """The surveys and the transitions that a base year rests on."""

    measured: list[Survey]
    """Those that set the trend at ages 25-34. The last is the starting distribution."""
    recalled: list[Survey]
    transitions: Regression


def basis_for(inputs: Inputs, base_year: int) -> Basis | None:
    """What was known by the base year, or None if that is too little to project from."""
    measured = [
        survey
        for survey in inputs.measured
        if _FIRST_TREND_SURVEY <= survey.first_year <= base_year and survey.covers(MID_AGES)
    ]
    recalled = [
        survey
        for survey in inputs.recalled
        if survey.first_year <= base_year and survey.covers(age_25.RECALL_AGES)
    ]
    transitions = [inputs.models[name] for name in _TRANSITIONS if name in inputs.models]
    if not (
        len(measured) >= _MIN_TREND_SURVEYS
        and base_year - measured[-1].last_year <= YEARS_A_SURVEY_LASTS
        and age_25.has_trend(recalled)
        and transitions
        and all(name in inputs.models for name in _NEEDED_MODELS)
    ):
        return None
    complete = [model for model in transitions if model.last_year <= base_year]
    return Basis(measured, recalled, complete[-1] if complete else transitions[0])


def supported_years(inputs: Inputs) -> list[int]:
    last = max((survey.last_year for survey in inputs.measured), default=0)
    candidates = range(_FIRST_TREND_SURVEY, last + YEARS_A_SURVEY_LASTS + 1)
    return [year for year in candidates if basis_for(inputs, year)]


@dataclass(frozen=True)
class Course:
    """Shares over (draw, sex, year, age group, class), of current BMI and of BMI at 25."""

    current: Array
    at_25: Array


class Outlook:
    """The paper's projection and its variations. All share the same draws."""

    def __init__(self, inputs: Inputs, base_year: int, last_year: int) -> None:
        basis = basis_for(inputs, base_year)
        if basis is None:
            raise ValueError(f"the inputs do not support the base year {base_year}")
        self.inputs, self.basis, self.base_year = inputs, basis, base_year
        self.years = np.arange(base_year, last_year + 1)
        self.floored_count = 0
        self._start = basis.measured[-1].at(MID_AGES)
        self._decade = markov.Decade(basis.transitions, inputs.models["survival_by_bmi"])
        self._entering = self._floored(
            markov.entering_trend(basis.measured, self.years + markov.STEP_YEARS)
        )
        self._survival = markov.survival_from_25(inputs.models["survival_by_bmi_at_25"], 3)
        self._born = age_25.birth_years_of(self.years)
        self._recalled = self._floored(
            age_25.recalled_cohorts(basis.recalled, self._survival, self._born)
        )

    @cached_property
    def baseline(self) -> Course:
        return Course(self._current(MAIN), self._at_25(MAIN))

    def course(
        self, variant: str, scenario: Scenario, cohort_log_odds: Array | None = None
    ) -> Course:
        """`cohort_log_odds`, over (sex, year, age group), is how far a user's path moves BMI."""
        shift, plateau = scenario.bmi_transitions, scenario.obesity_plateau
        current, at_25 = self.baseline.current, self.baseline.at_25
        held = max(plateau.from_year, self.base_year) if plateau else None
        if shift or variant == NO_GROWTH_IN_YOUNG:
            current = self._current(variant, shift)
        if plateau or variant != MAIN:
            at_25 = self._at_25(variant, held)
        if held is not None:
            current = np.take(current.T, np.minimum(self.years, held) - self.base_year, axis=2).T
        if cohort_log_odds is not None:
            current = heavier(current, cohort_log_odds[..., None])
        return Course(current, at_25)

    def _current(self, variant: str, shift: TransitionShift | None = None) -> Array:
        entering = None if variant == NO_GROWTH_IN_YOUNG else self._entering
        return markov.project_current(self._start, self._decade, entering, self.years, shift)

    def _at_25(self, variant: str, last_change: int | None = None) -> Array:
        cohorts = self._measured if variant == MEASURED_AGE_25 else self._recalled
        if variant == NO_GROWTH_IN_YOUNG:
            last_change = self.base_year - int(MID_AGES[0] - 25)
        return age_25.among_survivors(cohorts, self._survival, self.years, last_change)

    @cached_property
    def _measured(self) -> Array:
        trend = self.inputs.models[terms.MEASURED_TREND]
        return self._floored(age_25.measured_cohorts(trend, self._born))

    def _floored(self, trend: Array) -> Array:
        self.floored_count += int((trend[0] < 0).sum())
        return normalised(trend.clip(min=0))


def mean_hazard(course: Course, hazard: Regression) -> Array:
    """The population's hazard ratio over (draw, sex, year, age group from 40).

    Current BMI and BMI at 25 are projected apart, and so are taken to be independent.
    """
    values = terms.variables(MID_AGES[AT_RISK, None], 0, np.arange(len(BMI_CLASSES)))
    by_class = hazard.predict(values, terms.OBESE_NOW)
    mean = np.einsum(
        "dsyac,dac->dsya", course.current[:, :, :, AT_RISK], np.exp(by_class, order="F")
    )
    if terms.CLASSES_AT_25[-1] in hazard.terms:
        ratios = np.exp(np.insert(hazard.of(terms.CLASSES_AT_25[1:]), 0, 0, axis=1))
        mean *= np.einsum(
            "dsyac,dc->dsya", course.at_25[:, :, :, AT_RISK], np.asfortranarray(ratios)
        )
    return mean


def heavier(shares: Array, log_odds: Array) -> Array:
    """Shares after the odds of lying above each cut between classes rise by `log_odds`."""
    below = np.cumsum(shares[..., :-1], axis=-1).clip(0, 1)
    change = below / (1 + (1 - below) * np.expm1(log_odds)) - below
    return shares + np.diff(change, prepend=0, append=0)
