"""Hazard ratios from the marginal structural model, and from Cox regression beside it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from cohortspan.stats.base import FitError
from cohortspan.stats.cox import fit_cox
from cohortspan.stats.glm import fit_glm
from cohortspan.stats.model_matrix import ModelMatrix, indicators, model_matrix
from cohortspan.studies.weight_change.estimates import (
    FEWEST_EVENTS,
    FEWEST_EVENTS_PER_TERM,
    NamedFit,
    NoEstimateError,
    Row,
    by_person,
    failure,
    without_eventless_levels,
)
from cohortspan.studies.weight_change.plan import (
    COX,
    Covariates,
    Model,
    in_the_file,
    term_names,
)
from cohortspan.studies.weight_change.weights import balance, fit_weights

_FEWEST_DEATHS_PER_COEFFICIENT = 2


@dataclass
class Hazards:
    """One model under one estimator. Diagnostics are kept even where it gave no estimate."""

    ratios: list[Row] = field(default_factory=list)
    weights: list[Row] = field(default_factory=list)
    balance: list[Row] = field(default_factory=list)
    fit: NamedFit | None = None


def fit_hazards(panel: pd.DataFrame, model: Model, estimator: str, truncation: float) -> Hazards:
    """A row for every term of the model, with its hazard ratio or the reason for none."""
    covariates, sample = Covariates.of(model.specification, panel), model.sample
    rows = panel[panel.is_followed & sample.keeps(panel[sample.column])]
    at_risk = rows[rows.is_traced]
    result, failed = Hazards(), None
    try:
        _require_covariates(panel, model, covariates)
        _require_deaths(at_risk, FEWEST_EVENTS)
        if estimator == COX:
            columns = [*covariates.baseline, *covariates.prior, *model.exposures]
            result.fit = _fit_cox(*hazard_matrix(at_risk, columns))
        else:
            weights = fit_weights(rows, model, covariates, truncation)
            result.weights = weights.summary()
            result.balance = balance(at_risk, model, covariates, weights.final)
            weighted = at_risk.assign(weight=weights.final)
            inputs = hazard_matrix(weighted, [*covariates.baseline, *model.exposures])
            weights.require_sound()
            result.fit = _fit_pooled_logistic(*inputs)
    except FitError as error:
        failed = failure(error)

    shared = {
        "person_count": at_risk.person.nunique(),
        "interval_count": len(at_risk),
        "death_count": int(at_risk.died.sum()),
        "omitted_covariates": covariates.omitted,
    }
    for column in model.exposures:
        for regressor, term in term_names(column).items():
            outcome = failed or _too_few_deaths(at_risk, column, regressor)
            if outcome is None and result.fit:
                outcome = result.fit.ratio(regressor, "hazard_ratio")
            result.ratios.append({"term": term, **shared, **(outcome or {})})
    return result


def hazard_matrix(rows: pd.DataFrame, columns: Sequence[str]) -> tuple[pd.DataFrame, ModelMatrix]:
    """The rows that inform a model of death, and their regressors, led by each interval's own."""
    columns = ["interval_number", *columns]
    rows = without_eventless_levels(rows, "died", columns)
    x = model_matrix(rows, columns)
    _require_deaths(rows, max(FEWEST_EVENTS, _FEWEST_DEATHS_PER_COEFFICIENT * len(x.names)))
    return rows, x


def cox_arguments(rows: pd.DataFrame, x: ModelMatrix) -> tuple[list[str], Row]:
    """Cox regression on years since entry, with strata in place of the intervals' intercepts."""
    kept = [not name.startswith(("intercept", "interval_number=")) for name in x.names]
    return [name for name, keep in zip(x.names, kept, strict=True) if keep], {
        "covariates": x.values[:, kept],
        "entry": rows.start_years,
        "exit_": rows.stop_years,
        "died": rows.died,
        "strata": rows.interval_number.cat.codes,
    }


def _fit_cox(rows: pd.DataFrame, x: ModelMatrix) -> NamedFit:
    names, arguments = cox_arguments(rows, x)
    return NamedFit(names, fit_cox(**arguments, design=by_person(rows)))


def _fit_pooled_logistic(rows: pd.DataFrame, x: ModelMatrix) -> NamedFit:
    """Pooled over person-months, so that odds ratios are hazard ratios however long a wave lasts.

    An interval's months share their covariates, so they collapse to one binomial row.
    """
    months = ((rows.stop_years - rows.start_years) * 12).clip(lower=1)
    fit = fit_glm(x.values, rows.died / months, "logit", rows.weight * months, by_person(rows))
    return NamedFit(x.names, fit)


def _require_covariates(panel: pd.DataFrame, model: Model, covariates: Covariates) -> None:
    # A panel with no deaths has no years_to_death, but lacks nothing.
    if model.sample.column.startswith("ever_") and panel[model.sample.column].isna().all():
        note = f"The sample needs {in_the_file(model.sample.column)}, which the panel lacks."
        raise NoEstimateError("missing_covariates", note)
    if not covariates.is_usable:
        note = "The panel has none of the covariates that this specification adds."
        raise NoEstimateError("missing_covariates", note)


def _require_deaths(rows: pd.DataFrame, needed: int) -> None:
    if (deaths := int(rows.died.sum())) < needed:
        raise NoEstimateError("too_few_deaths", f"It has {deaths} deaths, and needs {needed}.")


def _too_few_deaths(rows: pd.DataFrame, column: str, regressor: str) -> Row | None:
    if rows[column].dtype != "category":
        return None
    deaths = {name: is_level.sum() for name, is_level in indicators(rows[column][rows.died])}
    reference = f"{column}={rows[column].cat.categories[0]}"
    if min(deaths.get(name, 0) for name in (regressor, reference)) >= FEWEST_EVENTS_PER_TERM:
        return None
    note = f"The category or its reference has fewer than {FEWEST_EVENTS_PER_TERM} deaths."
    return {"status": "too_few_deaths", "note": note}
