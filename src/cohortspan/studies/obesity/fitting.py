"""Fitting BMI transitions, death hazards and the trend in BMI at 25."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.linalg import block_diag

from cohortspan.config.scenario_keys import BMI_CLASSES
from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Fit, FitError
from cohortspan.stats.glm import fit_glm
from cohortspan.stats.ordered_logit import fit_ordered_logit
from cohortspan.stats.survey import Design
from cohortspan.studies.obesity import terms

ESTIMATES = Columns(
    population=str,
    model=str,
    first_year=int,
    last_year=int,
    term=str,
    other_term=str,
    coefficient=float,
    covariance=float,
)
ATTEMPTS = Columns(population=str, model=str, sample_size=int, deaths=int, failure=str)

# The trend is read back to 1967, and later surveys alone would put obesity then below zero.
LATEST_START_OF_MEASURED_TREND = 1980


@dataclass(frozen=True)
class Fitted:
    fit: Fit
    terms: Sequence[str]
    sample: pd.DataFrame
    """One row per person, or per point of a trend."""
    deaths: int | None = None


def fit_bmi_models(
    people: pd.DataFrame, person_ages: pd.DataFrame, young_adults: pd.DataFrame
) -> dict[str, pa.Table]:
    """Every model that the extracts can give, and why any that had data could not be fitted."""
    jobs: dict[tuple[str, str], Callable[[], Fitted]] = {}
    for model, (first, last) in terms.TRANSITION_SURVEYS.items():
        surveyed = people[people.first_year.between(first, last)]
        if surveyed.level_10_years_ago.notna().any():
            jobs["USA", model] = partial(fit_transitions, surveyed)
    if len(person_ages):
        for model, names in terms.HAZARD_TERMS.items():
            jobs["USA", model] = partial(fit_hazard, people, person_ages, names)
    for population, points in young_adults.groupby("population"):
        jobs[population, terms.MEASURED_TREND] = partial(fit_measured_trend, points)

    estimates: list[pd.DataFrame] = []
    attempts: list[Mapping[str, object]] = []
    for (population, model), job in jobs.items():
        key = {"population": population, "model": model}
        try:
            fitted = job()
        except FitError as error:
            attempts.append(key | {"failure": str(error)})
        else:
            estimates.append(_pairs(fitted).assign(**key))
            attempts.append({**key, "sample_size": len(fitted.sample), "deaths": fitted.deaths})
    return {"coefficients": ESTIMATES.table(*estimates), "attempts": ATTEMPTS.table(attempts)}


def fit_transitions(people: pd.DataFrame) -> Fitted:
    """Measured class on the class, age and sex of ten years before (the paper's appendix A)."""
    kept = people.level_10_years_ago.notna() & people.age.between(35, 84) & ~people.is_top_coded
    sample = people[kept]
    values = terms.variables(sample.age - 10, sample.sex == "female", sample.level_10_years_ago)
    fit = fit_ordered_logit(
        terms.design_matrix(terms.TRANSITION_SLOPES, values),
        sample.level_now,
        len(BMI_CLASSES),
        sample.weight,
        Design.from_labels(people.stratum, people.psu).subset(kept),
    )
    return Fitted(fit, (*terms.TRANSITION_SLOPES, *terms.CUTPOINTS), sample)


def fit_hazard(people: pd.DataFrame, person_ages: pd.DataFrame, names: Sequence[str]) -> Fitted:
    """The log odds of dying in a month. All specifications share one sample of complete cases."""
    is_complete = people[["level_now", "level_at_25", *terms.CONTROLS]].notna().all(axis=1)
    row_of_person = pd.Index(people.person).get_indexer(person_ages.person)
    kept = is_complete.to_numpy()[row_of_person]
    spans, rows = person_ages[kept], row_of_person[kept]
    if not spans.died.any():
        raise FitError("there are no deaths after the first two years of follow-up")

    def by_span(column: pd.Series) -> np.ndarray:
        return column.to_numpy()[rows]

    values = terms.variables(
        spans.age.to_numpy(),
        by_span(people.sex == "female"),
        by_span(people.level_now),
        by_span(people.level_at_25),
    )
    for name, levels in terms.CONTROLS.items():
        values |= {f"{name}_{level}": by_span(people[name] == level) for level in levels}
    fit = fit_glm(
        terms.design_matrix(names, values),
        spans.died / spans.months,
        "logit",
        by_span(people.weight) * spans.months,
        Design.from_labels(people.stratum, people.psu).subset(rows),
    )
    return Fitted(fit, names, people.iloc[np.unique(rows)], int(spans.died.sum()))


def fit_measured_trend(points: pd.DataFrame) -> Fitted:
    """Shares overweight and obese at ages 20-29 on log time (the paper's first sensitivity)."""
    if points.first_year.min() > LATEST_START_OF_MEASURED_TREND:
        raise FitError(f"no survey of measured BMI began by {LATEST_START_OF_MEASURED_TREND}")
    fits = []
    for name in terms.CLASSES_AT_25[1:]:
        known = points[points[name].notna()]
        years = (known.first_year + known.last_year + 1) / 2
        values = {
            "intercept": 1,
            "female": known.sex == "female",
            "log_time": np.log(years - terms.MEASURED_TREND_ORIGIN),
        }
        fits.append(fit_glm(terms.design_matrix(terms.TREND_TERMS, values), known[name], "linear"))
    both = Fit(
        np.concatenate([fit.coefficients for fit in fits]),
        block_diag(*(fit.covariance for fit in fits)),
    )
    # A model's years are those for which it has both series.
    return Fitted(both, terms.REQUIRED_TERMS[terms.MEASURED_TREND], points.dropna())


def _pairs(fitted: Fitted) -> pd.DataFrame:
    row, column = np.triu_indices(len(fitted.terms))
    names = np.array(fitted.terms)
    pairs = pd.DataFrame(
        {
            "first_year": fitted.sample.first_year.min(),
            "last_year": fitted.sample.last_year.max(),
            "term": names[row],
            "other_term": names[column],
            "coefficient": np.where(row == column, fitted.fit.coefficients[row], np.nan),
            "covariance": fitted.fit.covariance[row, column],
        }
    )
    return pairs[(row == column) | (pairs.covariance != 0)]
