"""Relative risks of death and of poor health, fitted to the people whom NHANES examined."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortspan.forecast.base import SEXES, grid_frame
from cohortspan.forecast.life_table import OPEN_AGE
from cohortspan.forecast.risks.lexis_grid import ADULT_AGE
from cohortspan.forecast.risks.relative_risks import BMI, SMOKING, bmi_steps
from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.cox import fit_cox
from cohortspan.stats.survey import Design

RELATIVE_RISKS = Columns(
    population=str,
    risk=str,
    outcome=str,
    sex=str,
    age=int,
    relative_risk=float,
    log_standard_error=float,
    event_count=int,
)
_REPORTED_AGES = {"death": np.arange(40, 100, 10), "poor_health": np.arange(20, 90, 10)}
_FOLLOWED_AGES = np.arange(35, 100, 5)
_YEARS_SKIPPED = 3
_MIN_EVENTS = 500


def fit_relative_risks(people: pd.DataFrame) -> pa.Table:
    """Each risk and outcome that the people can support. The rest are left to the starter.

    Smoking and illness both make people thin, which hides the harm of weight. So BMI is the highest
    that a person had or recalls, its risks come from never smokers, and early deaths are left out.
    """
    return RELATIVE_RISKS.table(*(_fits(people) if len(people) else ()))


def _fits(people: pd.DataFrame) -> Iterator[pd.DataFrame]:
    design = Design.from_labels(people.stratum, people.psu)
    known = people[["highest_bmi", "smoking_status", "race", "education"]].notna().all(axis=1)
    people = people.assign(row=np.arange(len(people)))[known & ~people.is_top_coded]
    for risk, own in ((SMOKING, people), (BMI, people[people.smoking_status == "never"])):
        for outcome, rows in (("death", _followed(own)), ("poor_health", _asked(own))):
            if rows.event.sum() < _MIN_EVENTS:
                continue
            try:
                fit = _fit(rows, risk, outcome, design.subset(rows.row))
            except FitError:
                continue
            yield _by_age(fit, risk, outcome).assign(event_count=rows.event.sum())


def _followed(people: pd.DataFrame) -> pd.DataFrame:
    """Follow-up in five-year bands of attained age, so that a risk can change with age."""
    linked = people[people.died.notna()]
    rows = linked.merge(pd.DataFrame({"band": _FOLLOWED_AGES}), how="cross")
    examined = rows.age + 0.5
    last = examined + rows.months_from_exam / 12
    rows = rows.assign(
        entry=np.maximum(examined + _YEARS_SKIPPED, rows.band),
        exit=np.minimum(last, rows.band + 5),
        event=rows.died.astype(bool) & (last <= rows.band + 5),
        age=rows.band + 2,
    )
    return rows[rows.exit > rows.entry + 1e-6]


def _asked(people: pd.DataFrame) -> pd.DataFrame:
    rows = people[people.is_in_poor_health.notna()]
    return rows.assign(event=rows.is_in_poor_health.astype(bool))


def _shape(rows: pd.DataFrame, risk: str) -> Array:
    """How a log relative risk varies. Smoking's peaks in late middle age; BMI's shows no bend."""
    decades = (rows.age.to_numpy(float) - 65) / 10
    terms = [np.ones(len(rows)), (rows.sex == "male") - 0.5, decades]
    return np.column_stack([*terms, decades**2] if risk == SMOKING else terms)


def _fit(rows: pd.DataFrame, risk: str, outcome: str, design: Design) -> Fit:
    """The first coefficients are those of the risk's `_shape`."""
    bmi = rows.highest_bmi.to_numpy(float)
    doses = [(bmi_steps(bmi), BMI)]
    if risk == SMOKING:
        statuses = [(rows.smoking_status == name).to_numpy(float) for name in ("current", "former")]
        doses = [*((status, SMOKING) for status in statuses), *doses]
    covariates = np.column_stack(
        [
            *(dose[:, None] * _shape(rows, name) for dose, name in doses),
            bmi < 20,
            pd.get_dummies(rows[["race", "education"]], drop_first=True),
        ]
    ).astype(float)
    if outcome == "death":
        return fit_cox(covariates, rows.entry, rows.exit, rows.event, rows.weight, design, rows.sex)
    return _prevalence_ratios(np.column_stack([covariates, _shape(rows, SMOKING)]), rows, design)


def _prevalence_ratios(covariates: Array, rows: pd.DataFrame, design: Design) -> Fit:
    """Poisson regression of a yes or no, whose design-based errors do not assume its variance."""
    from statsmodels.genmod.families import Poisson
    from statsmodels.genmod.generalized_linear_model import GLM

    if np.linalg.matrix_rank(covariates) < covariates.shape[1]:
        raise FitError("the covariates are collinear")
    events, weights = rows.event.to_numpy(float), (rows.weight / rows.weight.mean()).to_numpy()
    fitted = GLM(events, covariates, Poisson(), var_weights=weights).fit()
    information = (covariates * (weights * fitted.mu)[:, None]).T @ covariates
    scores = covariates * (weights * (events - fitted.mu))[:, None]
    return Fit(fitted.params, design.sandwich(information, scores))


def _by_age(fit: Fit, risk: str, outcome: str) -> pd.DataFrame:
    """Beyond the ages that were fitted, risks fade to none: at 110, and for death at 18 too."""
    rows = grid_frame({"sex": SEXES, "age": _REPORTED_AGES[outcome]})
    shape = _shape(rows, risk)
    own = slice(shape.shape[1])
    rows["relative_risk"] = np.exp(shape @ fit.coefficients[own]).clip(min=1)
    rows["log_standard_error"] = np.sqrt(np.sum(shape @ fit.covariance[own, own] * shape, axis=1))
    ends = [ADULT_AGE, OPEN_AGE] if outcome == "death" else [OPEN_AGE]
    faded = grid_frame({"sex": SEXES, "age": ends}, relative_risk=1.0, log_standard_error=0.0)
    return pd.concat([rows, faded]).assign(population="USA", risk=risk, outcome=outcome)
