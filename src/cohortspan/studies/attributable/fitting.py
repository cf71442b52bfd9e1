"""From survey people to tables of estimates. Nothing here depends on national death rates."""

from __future__ import annotations

import pandas as pd
import pyarrow as pa

from cohortspan.frames import Columns
from cohortspan.studies.attributable.groups import split_into_groups
from cohortspan.studies.attributable.hazards import HAZARDS, fit_hazards
from cohortspan.studies.attributable.prevalence import AGE_PERIOD_COHORT, PREVALENCE, fit_prevalence
from cohortspan.studies.attributable.results import Results
from cohortspan.studies.base import COEFFICIENTS, QUALITY


def fit(people: pd.DataFrame) -> dict[str, pa.Table]:
    """`people` are the rows of `attributable_people` that no exclusion removed."""
    results = Results()
    for group in split_into_groups(people):
        fit_hazards(group, results)
        fit_prevalence(group, results)
    return {
        "hazards": _stack(HAZARDS, results.hazards),
        "prevalence": _stack(PREVALENCE, results.prevalence),
        "age_period_cohort": _stack(AGE_PERIOD_COHORT, results.age_period_cohort),
        "coefficients": _stack(COEFFICIENTS, results.coefficients),
        "quality": QUALITY.table(results.quality()),
    }


def _stack(columns: Columns, parts: list[pd.DataFrame]) -> pa.Table:
    return columns.table(pd.concat(parts, ignore_index=True) if parts else [])
