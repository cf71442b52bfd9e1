"""From survey people to tables of estimates. Nothing here depends on national death rates."""

from __future__ import annotations

import pandas as pd
import pyarrow as pa

from cohortspan.forecast.base import COEFFICIENTS, QUALITY
from cohortspan.studies.attributable.groups import split_into_groups
from cohortspan.studies.attributable.hazards import HAZARDS, fit_hazards
from cohortspan.studies.attributable.prevalence import AGE_PERIOD_COHORT, PREVALENCE, fit_prevalence
from cohortspan.studies.attributable.results import Results


def fit(people: pd.DataFrame) -> dict[str, pa.Table]:
    """`people` are the rows of `attributable_people` that no exclusion removed."""
    results = Results()
    for group in split_into_groups(people):
        fit_hazards(group, results)
        fit_prevalence(group, results)
    return {
        "hazards": HAZARDS.table(*results.hazards),
        "prevalence": PREVALENCE.table(*results.prevalence),
        "age_period_cohort": AGE_PERIOD_COHORT.table(*results.age_period_cohort),
        "coefficients": COEFFICIENTS.table(*results.coefficients),
        "quality": QUALITY.table(results.quality()),
    }
