"""NHANES and MEPS to the tables of estimates that the projection reads."""

from __future__ import annotations

import pandas as pd
import pyarrow as pa

from cohortspan.runtime.tables import Columns, Parts, collect, labelled
from cohortspan.stats.base import FitError
from cohortspan.studies.quality_adjusted.hazards import VARIANTS, hazard_ratios
from cohortspan.studies.quality_adjusted.utilities import utility_model, utility_norms

_FAILURES = Columns(population=str, part=str, failure=str)
_HAZARD_TABLES = {
    "hazard_ratios": Columns(
        population=str,
        variant=str,
        from_age=int,
        smoking_status=str,
        bmi_class=str,
        hazard_ratio=float,
        log_standard_error=float,
        covariance=float,
    ),
    "failures": _FAILURES,
}
_UTILITY_TABLES = {
    "utility_model": Columns(
        term=str, coefficient=float, standard_error=float, population_share=float
    ),
    "utility_norms": Columns(age=int, mean_utility=float),
    "failures": _FAILURES,
}


def fit_hazards(people: pd.DataFrame) -> dict[str, pa.Table]:
    """`people` is the model `smoking_bmi_people`."""
    return collect(_HAZARD_TABLES, labelled(_from_nhanes(people), population="USA"))


def fit_utilities(people: pd.DataFrame) -> dict[str, pa.Table]:
    """`people` is the model `stg_meps`."""
    return collect(_UTILITY_TABLES, _from_meps(people))


def _from_nhanes(people: pd.DataFrame) -> Parts:
    linked = people[people.is_survey_usable]
    for variant in VARIANTS if linked.died.notna().any() else ():
        try:
            ratios = hazard_ratios(linked, variant)
            yield "hazard_ratios", ratios.assign(variant=variant)
        except FitError as error:
            reason = f"Your NHANES files cannot fit {variant}: {error}."
            yield "failures", pd.DataFrame([{"part": "hazard_ratios", "failure": reason}])


def _from_meps(people: pd.DataFrame) -> Parts:
    fits = (
        ("utility_model", "utility_decrements", utility_model),
        ("utility_norms", "utility_norms", utility_norms),
    )
    for name, part, fit in fits if len(people) else ():
        try:
            yield name, fit(people)
        except FitError as error:
            reason = f"Your MEPS file cannot fit them: {error}."
            yield "failures", pd.DataFrame([{"population": "USA", "part": part, "failure": reason}])
