"""Hazard ratios of the 16 groups, below and above attained age 60: the paper's Table A3."""

from __future__ import annotations

import numpy as np
import pandas as pd

from cohortspan.stats.base import Fit
from cohortspan.stats.cox import fit_cox
from cohortspan.stats.survey import Design
from cohortspan.studies.base import MAIN
from cohortspan.studies.quality_adjusted.groups import GROUPS, HAZARD_BANDS

VARIANTS = (MAIN, "education_adjusted", "all_deaths")
_MONTHS_LEFT_OUT = 48


def fit_band(people: pd.DataFrame, from_age: int, variant: str) -> Fit:
    """Log hazard ratios of all groups but the reference, from the model `smoking_bmi_people`.

    The clock is months since the exam, and each five-year group of age then has its own baseline.
    """
    group = GROUPS.get_indexer(pd.MultiIndex.from_frame(people[GROUPS.names]))
    # Ages and follow-up are whole numbers, so both are taken at their middle.
    months_to_60 = 12 * (HAZARD_BANDS[1] - people.age.to_numpy(float) - 0.5)
    followed = people.months_from_exam.to_numpy(float) + 0.5
    entry = np.full(len(people), 0.0 if variant == "all_deaths" else _MONTHS_LEFT_OUT)
    if from_age == HAZARD_BANDS[1]:
        entry, exit_ = np.maximum(entry, months_to_60), followed
    else:
        exit_ = np.minimum(followed, months_to_60)
    died = people.died.to_numpy(float)
    controls = [people.race == "black", ~people.race.isin(["white", "black"])]
    if variant == "education_adjusted":
        controls.append(people.has_college_degree)
    x = np.column_stack(
        [group[:, None] == np.arange(1, len(GROUPS)), *(c.to_numpy(float) for c in controls)]
    )
    is_known = (group >= 0) & np.isfinite(x.sum(axis=1) + died)
    used = is_known & people.age.between(25, 70).to_numpy() & (exit_ > entry)
    fit = fit_cox(
        x[used],
        entry[used],
        exit_[used],
        ((died == 1) & (exit_ == followed))[used],
        people.weight[used],
        Design.from_labels(people.stratum, people.psu).subset(used),
        strata=people.age[used].clip(upper=69) // 5,
    )
    kept = len(GROUPS) - 1
    return Fit(fit.coefficients[:kept], fit.covariance[:kept, :kept])


def hazard_ratios(people: pd.DataFrame, variant: str) -> pd.DataFrame:
    """Both bands. `covariance` is the mean between two log ratios, which share a reference."""
    bands = []
    for from_age in HAZARD_BANDS:
        fit = fit_band(people, from_age, variant)
        bands.append(
            GROUPS.to_frame(index=False).assign(
                from_age=from_age,
                hazard_ratio=np.exp([0, *fit.coefficients]),
                log_standard_error=[0, *fit.standard_errors],
                covariance=fit.covariance[np.triu_indices_from(fit.covariance, 1)].mean(),
            )
        )
    return pd.concat(bands, ignore_index=True)
