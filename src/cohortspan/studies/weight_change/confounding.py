"""Whether illness is a time-dependent confounder, and how one weight change predicts the next."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from cohortspan.stats.base import FitError
from cohortspan.stats.cox import fit_cox, log_partial_likelihood
from cohortspan.stats.model_matrix import indicators, model_matrix
from cohortspan.stats.multinomial import WEAK_PENALTY, fit_multinomial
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
from cohortspan.studies.weight_change.hazards import cox_arguments, hazard_matrix
from cohortspan.studies.weight_change.plan import CHANGES, Covariates, in_the_file, term_names

_HEALTH_INDICATORS = ("new_diagnosis", "poor_health")


@dataclass(frozen=True)
class _Regression:
    named: NamedFit
    """Its names are `outcome:regressor`."""
    log_likelihood: float


_Fitter = Callable[[pd.DataFrame, str, list[str]], _Regression]


@dataclass(frozen=True)
class _Test:
    rows: pd.DataFrame
    fitter: _Fitter
    outcome: str
    outcome_names: dict[str, str]
    """The published name of each level that is set against the outcome's reference."""
    controls: list[str]
    tested: dict[str, dict[str, str]]
    """For each tested column, the published name of each regressor."""


def confounding_tests(panel: pd.DataFrame) -> Iterator[Row]:
    """The chapter's three pairs of nested models, for each indicator of health."""
    covariates = Covariates.of("health_behaviors", panel)
    controls = [*covariates.fixed, *(c for c in covariates.prior if c != "prior_is_active")]
    changes = ["previous_weight_change", "weight_change"]
    for indicator in _HEALTH_INDICATORS:
        prior = f"prior_{indicator}"
        known = panel[panel[prior].notna() & panel[indicator].notna()]
        illness = {prior: {f"{prior}=yes": indicator}}
        tests = {
            "illness_predicts_weight_change": _Test(
                _after_first_interval(known),
                _multinomial,
                "weight_change",
                {level: level for level in CHANGES[1:]},
                ["interval_number", *controls],
                illness,
            ),
            "illness_predicts_death": _Test(
                known[known.is_followed & known.is_traced],
                _cox,
                "died",
                {"True": "death"},
                [*controls, "baseline_class", *changes],
                illness,
            ),
            "weight_change_predicts_illness": _Test(
                known,
                _multinomial,
                indicator,
                {"yes": indicator},
                ["interval_number", *controls, "baseline_class"],
                {column: term_names(column) for column in changes},
            ),
        }
        lacking = None
        if known.empty:
            lacking = {
                "status": "missing_covariates",
                "note": f"It needs {in_the_file(indicator)}, which the panel lacks.",
            }
        for name, test in tests.items():
            for row in _run(test):
                yield {"test": name, "health_indicator": indicator, **row, **(lacking or {})}


def prior_change_regression(panel: pd.DataFrame) -> Iterator[Row]:
    """Weight change on the change before it, and on weight at baseline."""
    return _run(
        _Test(
            _after_first_interval(panel),
            _multinomial,
            "weight_change",
            {level: level for level in CHANGES[1:]},
            ["interval_number"],
            {name: term_names(name) for name in ("baseline_class", "previous_weight_change")},
        )
    )


def _after_first_interval(panel: pd.DataFrame) -> pd.DataFrame:
    return panel[panel.interval_number != 1]


def _run(test: _Test) -> Iterator[Row]:
    full, shared = None, {"interval_count": len(test.rows)}
    try:
        full, shared = _compare(test, shared)
    except FitError as error:
        shared |= failure(error)
    for level, outcome in test.outcome_names.items():
        for column, terms in test.tested.items():
            for regressor, term in terms.items():
                row = {"outcome": outcome, "term": term, **shared}
                if full:
                    row |= _sparse_cell(test, level, column, regressor) or full.ratio(
                        f"{level}:{regressor}", "ratio"
                    )
                yield row


def _compare(test: _Test, shared: Row) -> tuple[NamedFit, Row]:
    rows = test.rows
    counts = rows[test.outcome].value_counts()
    if counts.sum() - counts.to_numpy().max(initial=0) < FEWEST_EVENTS:
        raise NoEstimateError("too_few_events", f"It has fewer than {FEWEST_EVENTS} events.")
    if test.outcome == "died":
        rows = without_eventless_levels(rows, "died", [*test.controls, *test.tested])
    null, full = (
        test.fitter(rows, test.outcome, columns)
        for columns in (test.controls, [*test.controls, *test.tested])
    )
    freedom = len(full.named.names) - len(null.named.names)
    if not freedom:
        return full.named, shared
    statistic = max(2 * (full.log_likelihood - null.log_likelihood), 0)
    return full.named, shared | {
        "likelihood_ratio": statistic,
        "degrees_of_freedom": freedom,
        "p_value": chdtrc(freedom, statistic),
    }


def _multinomial(rows: pd.DataFrame, outcome: str, columns: list[str]) -> _Regression:
    x = model_matrix(rows, columns)
    codes, levels = rows[outcome].factorize(sort=True)
    fit = fit_multinomial(x.values, codes, by_person(rows), WEAK_PENALTY)
    names = [f"{level}:{name}" for level in levels[1:] for name in x.names]
    return _Regression(NamedFit(names, fit), fit.log_likelihood)


def _cox(rows: pd.DataFrame, outcome: str, columns: list[str]) -> _Regression:
    rows, x = hazard_matrix(rows, columns)
    names, arguments = cox_arguments(rows, x)
    fit = fit_cox(**arguments, design=by_person(rows))
    named = NamedFit([f"True:{name}" for name in names], fit)
    return _Regression(named, log_partial_likelihood(**arguments))


def _sparse_cell(test: _Test, level: str, column: str, regressor: str) -> Row | None:
    """A ratio rests on four cells: the level or its reference, with the term or its reference."""
    outcome, term = test.rows[test.outcome].astype("category"), test.rows[column]
    outcomes, terms = dict(indicators(outcome)), dict(indicators(term))
    nobody = np.zeros(len(outcome), dtype=bool)
    smallest = min(
        np.sum(outcomes.get(f"{test.outcome}={a}", nobody) * terms.get(b, nobody))
        for a in (level, outcome.cat.categories[0])
        for b in (regressor, f"{column}={term.cat.categories[0]}")
    )
    if smallest >= FEWEST_EVENTS_PER_TERM:
        return None
    note = f"The ratio rests on a cell with fewer than {FEWEST_EVENTS_PER_TERM} intervals."
    return {"status": "too_few_events", "note": note}
