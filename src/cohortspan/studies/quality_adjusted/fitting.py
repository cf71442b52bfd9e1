"""NHANES and MEPS to the tables of estimates that the projection reads."""

from __future__ import annotations

import pandas as pd
import pyarrow as pa

from cohortspan.frames import Columns
from cohortspan.stats.base import FitError
from cohortspan.studies.quality_adjusted.hazards import VARIANTS, hazard_ratios
from cohortspan.studies.quality_adjusted.utilities import utility_model, utility_norms

_TABLES = {
    "hazard_ratios": Columns(
        population=str,
        variant=str,
        from_age=int,
        smoking_status=str,
        bmi_class=str,
        hazard_ratio=float,
        standard_error=float,
        covariance=float,
    ),
    "utility_model": Columns(
        term=str, coefficient=float, standard_error=float, population_share=float
    ),
    "utility_norms": Columns(age=int, mean_utility=float),
    "failures": Columns(part=str, reason=str),
}


def fit_quality_adjusted(nhanes: pd.DataFrame, meps: pd.DataFrame) -> dict[str, pa.Table]:
    """`nhanes` is the model `smoking_bmi_people`, and `meps` is `stg_meps`."""
    parts: dict[str, list[pd.DataFrame]] = {name: [] for name in _TABLES}

    def report(part: str, reason: str) -> None:
        parts["failures"].append(pd.DataFrame([{"part": part, "reason": reason}]))

    linked = nhanes[nhanes.is_survey_usable]
    for variant in VARIANTS if linked.died.notna().any() else ():
        try:
            ratios = hazard_ratios(linked, variant)
            parts["hazard_ratios"].append(ratios.assign(population="USA", variant=variant))
        except FitError as error:
            report("hazard_ratios", f"Your NHANES files cannot fit {variant}: {error}.")
    for name, part, fit in (
        ("utility_model", "utility_decrements", utility_model),
        ("utility_norms", "utility_norms", utility_norms),
    ):
        try:
            parts[name] += [fit(meps)] if len(meps) else []
        except FitError as error:
            report(part, f"Your MEPS file cannot fit them: {error}.")
    return {name: columns.table(*parts[name]) for name, columns in _TABLES.items()}
