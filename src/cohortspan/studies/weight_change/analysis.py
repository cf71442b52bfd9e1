"""The whole chapter, on every panel."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import COEFFICIENTS
from cohortspan.runtime.tables import Columns, estimate
from cohortspan.studies.base import MAIN
from cohortspan.studies.weight_change.confounding import confounding_tests, prior_change_regression
from cohortspan.studies.weight_change.estimates import NamedFit, Row
from cohortspan.studies.weight_change.hazards import fit_hazards
from cohortspan.studies.weight_change.plan import MODELS, with_categories

_MODEL = dict.fromkeys(("panel", "variant", "specification", "sample"), str)
_RATIO = {
    **dict.fromkeys(("panel", "outcome", "term", "status", "note"), str),
    **estimate("ratio"),
    "likelihood_ratio": float,
    "degrees_of_freedom": int,
    "p_value": float,
    "interval_count": int,
}
TABLES = {
    "hazard_ratios": Columns(
        **_MODEL,
        **dict.fromkeys(("estimator", "term", "status", "note", "omitted_covariates"), str),
        **estimate("hazard_ratio"),
        **dict.fromkeys(("person_count", "interval_count", "death_count"), int),
    ),
    "weights": Columns(
        **_MODEL,
        weight_kind=str,
        interval_count=int,
        **dict.fromkeys(("mean", "standard_deviation", "minimum", "percentile_1"), float),
        **dict.fromkeys(("median", "percentile_99", "maximum", "effective_share"), float),
        truncated_count=int,
        unsupported_share=float,
    ),
    "balance": Columns(
        **_MODEL, covariate=str, term=str, unweighted_difference=float, weighted_difference=float
    ),
    "confounding_tests": Columns(**_RATIO, test=str, health_indicator=str),
    "prior_change": Columns(**_RATIO),
    "coefficients": COEFFICIENTS,
}


def analyse_panels(intervals: pd.DataFrame, settings: Settings) -> dict[str, pa.Table]:
    """Every table of the study from `weight_change_intervals`. None has a row per person."""
    rows: dict[str, list[Row]] = {name: [] for name in TABLES}
    for _, panel in intervals.groupby("panel"):
        for table, row in _analyse(with_categories(panel), settings):
            rows[table].append(row)
    return {name: columns.table(rows[name]) for name, columns in TABLES.items()}


def _analyse(panel: pd.DataFrame, settings: Settings) -> Iterator[tuple[str, Row]]:
    name = panel.panel.iloc[0]
    for model in MODELS:
        key = {
            "panel": name,
            "variant": model.variant,
            "specification": model.specification,
            "sample": model.sample.name,
        }
        for estimator in model.estimators:
            hazards = fit_hazards(panel, model, estimator, settings.weight_truncation)
            yield from (
                ("hazard_ratios", key | {"estimator": estimator} | r) for r in hazards.ratios
            )
            yield from (("weights", key | row) for row in hazards.weights)
            yield from (("balance", key | row) for row in hazards.balance)
            if hazards.fit and (model.variant, model.sample.name) == (MAIN, "all"):
                label = f"{name}: {estimator}, {model.specification}"
                yield from _coefficients(hazards.fit, panel.population.iloc[0], label)
    yield from (("confounding_tests", {"panel": name} | row) for row in confounding_tests(panel))
    yield from (("prior_change", {"panel": name} | row) for row in prior_change_regression(panel))


def _coefficients(named: NamedFit, population: str, model: str) -> Iterator[tuple[str, Row]]:
    key = {"population": population, "analysis": "weight_change", "model": model}
    for term, value, error in zip(
        named.names, named.fit.coefficients, named.fit.standard_errors, strict=True
    ):
        values = {"term": term, "coefficient": value, "standard_error": error}
        yield "coefficients", key | {"outcome": "death", "sex": "both"} | values
