"""Overweight and obesity by age, period and cohort, from fixed- and random-effects logits."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from scipy.special import expit

from cohortspan.frames import Columns
from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.cell_logit import Cells, fit_fixed_logit, fit_mixed_logit
from cohortspan.stats.survey import group_sums
from cohortspan.studies.attributable.base import CLASSES_ABOVE_NORMAL, GROUP_KEY, STEP
from cohortspan.studies.attributable.groups import Group
from cohortspan.studies.attributable.pooling import cohort_pools
from cohortspan.studies.attributable.results import Results

PREVALENCE = Columns(
    **GROUP_KEY,
    prevalence_model=str,
    birth_cohort=int,
    age=int,
    **{
        f"{name}_{quantity}": float
        for name in CLASSES_ABOVE_NORMAL
        for quantity in ("prevalence", "standard_error")
    },
    note=str,
)
AGE_PERIOD_COHORT = Columns(
    **GROUP_KEY,
    prevalence_model=str,
    obesity_class=str,
    year=int,
    birth_cohort=int,
    age=int,
    sample_size=int,
    observed_prevalence=float,
    prevalence=float,
    standard_error=float,
    note=str,
)

_MIN_COHORT_CASES = 10
_MIN_RANDOM_LEVELS = 3
_CENTRAL_AGE = 55


@dataclass(frozen=True)
class _Logit:
    terms: list[str]
    columns: Array
    fit: Fit

    def averages(self, means: sparse.csc_array) -> tuple[Array, Array]:
        """Means of the cells' fitted prevalence, with errors by the delta method."""
        share = expit(self.columns @ self.fit.coefficients)
        gradient = means @ (self.columns * (share * (1 - share))[:, None])
        return means @ share, np.sqrt(((gradient @ self.fit.covariance) * gradient).sum(axis=1))


def fit_prevalence(group: Group, results: Results) -> None:
    people = group.people
    cell_of_row = people.groupby(["year", "birth_cohort", "entry_age"]).ngroup().to_numpy()
    has_class = {name: (people.bmi_class == name).to_numpy() for name in CLASSES_ABOVE_NORMAL}
    for model in ("fixed_effects", "random_effects"):
        key = group.key | {"prevalence_model": model}
        try:
            _require_cases(group, has_class)
            grid = _grid(people, cell_of_row, has_class)
            cells = {
                name: Cells(cell_of_row, outcome, people.weight, group.design)
                for name, outcome in has_class.items()
            }
            if model == "fixed_effects":
                cases = grid[list(has_class)].to_numpy()
                *pools, pooled_count = cohort_pools(
                    grid.birth_cohort.to_numpy(), cases, _MIN_COHORT_CASES
                )
                results.count("sparse_terms_pooled", group, pooled_count)
                logits = {name: _fixed_effects(grid, cells[name], *pools) for name in cells}
            else:
                logits = {name: _random_effects(grid, cells[name]) for name in cells}
        except FitError as error:
            results.count("prevalence_models_not_fitted", group)
            failure = pd.DataFrame([key | {"note": f"Not fitted: {error}."}])
            results.prevalence.append(failure)
            results.age_period_cohort.append(failure)
            continue
        results.prevalence.append(_by_cohort(grid, logits).assign(**key))
        results.age_period_cohort.append(_by_period(grid, cells, logits).assign(**key))
        for name, logit in logits.items():
            results.add_coefficients(group, model, name, logit.terms, logit.fit)


def _require_cases(group: Group, has_class: dict[str, NDArray[np.bool_]]) -> None:
    for name, outcome in has_class.items():
        if outcome.sum() < _MIN_COHORT_CASES:
            raise FitError(f"too few people in {name}: {outcome.sum()}")
    group.require_sound_weights()


def _grid(
    people: pd.DataFrame, cell_of_row: NDArray[np.intp], has_class: dict[str, NDArray[np.bool_]]
) -> pd.DataFrame:
    """One row per survey year, cohort and single age, with its weight and unweighted counts."""
    first_rows = np.unique(cell_of_row, return_index=True)[1]
    grid = people.iloc[first_rows][["year", "birth_cohort", "entry_age"]].reset_index(drop=True)
    return grid.assign(
        age=(grid.entry_age // STEP * STEP).astype(int),
        weight=np.bincount(cell_of_row, people.weight),
        sample_size=np.bincount(cell_of_row),
        **{name: np.bincount(cell_of_row, outcome) for name, outcome in has_class.items()},
    )


def _age_terms(grid: pd.DataFrame) -> tuple[list[str], Array]:
    decades = (grid.entry_age.to_numpy() - _CENTRAL_AGE) / 10
    return ["intercept", "age", "age_squared"], np.vander(decades, 3, increasing=True)


def _levels(values: pd.Series, name: str) -> tuple[NDArray[np.intp], list[str]]:
    distinct, index = np.unique(values, return_inverse=True)
    return index, [f"{name}_{value}" for value in distinct]


def _fixed_effects(
    grid: pd.DataFrame, cells: Cells, cohort: NDArray[np.intp], cohort_names: list[str]
) -> _Logit:
    terms, x = _age_terms(grid)
    for index, names in (_levels(grid.year, "year"), (cohort, cohort_names)):
        terms, x = terms + names[1:], np.hstack([x, np.eye(len(names))[index, 1:]])
    return _Logit(terms, x, fit_fixed_logit(x, cells))


def _random_effects(grid: pd.DataFrame, cells: Cells) -> _Logit:
    terms, x = _age_terms(grid)
    groupings = [_levels(grid.year, "year"), _levels(grid.birth_cohort, "cohort")]
    if min(len(names) for _, names in groupings) < _MIN_RANDOM_LEVELS:
        raise FitError(f"random effects need {_MIN_RANDOM_LEVELS} survey periods and cohorts")
    fit = fit_mixed_logit(x, [index for index, _ in groupings], cells)
    for index, names in groupings:
        terms, x = terms + names, np.hstack([x, np.eye(len(names))[index]])
    return _Logit(terms, x, fit)


def _pool(grid: pd.DataFrame, by: list[str]) -> tuple[pd.DataFrame, sparse.csc_array]:
    """Coarser cells, and the matrix that takes weighted means over them."""
    keys, index = np.unique(grid[by].to_numpy(), axis=0, return_inverse=True)
    index, weight = index.ravel(), grid.weight.to_numpy()
    pooled = pd.DataFrame(keys, columns=by).assign(
        sample_size=np.bincount(index, grid.sample_size), cell_count=np.bincount(index)
    )
    return pooled, group_sums(index, len(keys), weight / np.bincount(index, weight)[index])


def _by_cohort(grid: pd.DataFrame, logits: dict[str, _Logit]) -> pd.DataFrame:
    table, means = _pool(grid, ["birth_cohort", "age"])
    for name, logit in logits.items():
        table[f"{name}_prevalence"], table[f"{name}_standard_error"] = logit.averages(means)
    # A cohort seen in only a corner of an age group does not stand for the whole of it.
    is_well_seen = 2 * table.cell_count >= table.groupby("age").cell_count.transform("max")
    return table[is_well_seen].drop(columns=["sample_size", "cell_count"])


def _by_period(
    grid: pd.DataFrame, cells: dict[str, Cells], logits: dict[str, _Logit]
) -> pd.DataFrame:
    table, means = _pool(grid, ["year", "birth_cohort", "age"])
    parts = []
    for name, logit in logits.items():
        fitted, error = logit.averages(means)
        observed = means @ (cells[name].cases / cells[name].trials)
        parts.append(
            table.assign(
                obesity_class=name,
                observed_prevalence=observed,
                prevalence=fitted,
                standard_error=error,
            )
        )
    return pd.concat(parts).drop(columns="cell_count")
