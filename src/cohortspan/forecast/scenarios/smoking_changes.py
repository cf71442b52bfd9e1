"""The cohorts' smoking under a scenario, and the average risk that it leaves."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from cohortspan.config.scenario_keys import Scenario
from cohortspan.forecast.risks.lexis_grid import calendar_years
from cohortspan.forecast.risks.risk_projection import COHORT_MIDDLE, RiskProjection, smoking_shares
from cohortspan.forecast.risks.smoking_course import follow_smoking
from cohortspan.forecast.scenarios.reach import RiskChange, multipliers, without_reversal


def change_smoking(projection: RiskProjection, scenario: Scenario) -> RiskChange:
    """Rates and paths act first. A prevalence is a multiple of whatever they leave."""
    assert projection.smoking
    baseline, years = projection.smoking_course, calendar_years(projection.birth_years)
    path = scenario.cohort_paths.years_smoked_before_40
    years_smoked = projection.smoking.years_smoked_before_40.replaced(path, COHORT_MIDDLE)
    terms = replace(projection.smoking, years_smoked_before_40=years_smoked)
    starting, quitting = terms.hazards(projection.birth_years)
    starting = starting * multipliers(scenario.smoking_initiation, years)
    follow = partial(
        follow_smoking,
        quitting=quitting * multipliers(scenario.smoking_cessation, years),
        excess_risk=projection.smokers_excess[0],
        death_rates=baseline.never_smoker_rates,
        are_never_smokers_rates=True,
    )
    course = follow(starting) if path or scenario.changes_smoking_rates else baseline
    if scenario.smoking_prevalence:
        multiple = multipliers(scenario.smoking_prevalence, years)
        target = np.where(multiple == 1, np.nan, np.minimum(course.current * multiple, 1))
        course = follow(starting * multiple, current_target=target)
    # The error in the risk of poor health does not change who survives.
    changed, unchanged = (
        np.log1p(projection.smokers_excess * one.exposure[[[0, 1, 2], [0, 0, 2]]])
        for one in (course, baseline)
    )
    log_ratios = changed - unchanged
    return RiskChange(
        smoking_shares(course), without_reversal(log_ratios[:, :2], log_ratios[:, 2:])
    )
