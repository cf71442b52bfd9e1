"""Overweight and obesity by age, period and cohort, from fixed- and random-effects logits."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import expit

from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.cell_logit import Cells, fit_fixed_logit, fit_mixed_logit
from cohortspan.stats.survey import group_sums
from cohortspan.studies.attributable.base import CLASSES_ABOVE_NORMAL, GROUP_KEY, STEP
from cohortspan.studies.attributable.groups import Group
from cohortspan.studies.attributable.pooling import Levels, pooled_levels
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

_MIN_CASES = 10
_MIN_RANDOM_LEVELS = 3
_CENTRAL_AGE = 55


@dataclass(frozen=True)
class _Logit:
    terms: list[str]
    columns: Array
    fit: Fit
    deviations: dict[str, float] = field(default_factory=dict)

    def averages(self, means: sparse.csc_array) -> tuple[Array, Array]:
        """Means of the cells' fitted prevalence, with errors by the delta method."""
        share = expit(self.columns @ self.fit.coefficients)
        gradient = means @ (self.columns * (share * (1 - share))[:, None])
        return means @ share, np.sqrt(((gradient @ self.fit.covariance) * gradient).sum(axis=1))


def fit_prevalence(group: Group, results: Results) -> None:
    for model, fitter in (("fixed_effects", _fixed_effects), ("random_effects", _random_effects)):
        key = group.key | {"prevalence_model": model}
        try:
            grid, cells = _tabulate(group)
            # Shrinkage lets a random effect stand on few cases, or none.
            minimum = _MIN_CASES if model == "fixed_effects" else 0
            levels = [
                pooled_levels(grid[name], grid[list(cells)], minimum)
                for name in ("year", "birth_cohort")
            ]
            logits = {name: fitter(grid, own, levels) for name, own in cells.items()}
        except FitError as error:
            results.count("prevalence_models_not_fitted", group)
            failure = pd.DataFrame([key | {"note": f"Not fitted: {error}."}])
            results.prevalence.append(failure)
            results.age_period_cohort.append(failure)
            continue
        results.count("sparse_terms_pooled", group, sum(own.pooled_count for own in levels))
        results.prevalence.append(_by_cohort(grid, logits).assign(**key))
        results.age_period_cohort.append(_by_period(grid, cells, logits).assign(**key))
        for name, logit in logits.items():
            results.add_coefficients(group, model, name, logit.terms, logit.fit, logit.deviations)


def _tabulate(group: Group) -> tuple[pd.DataFrame, dict[str, Cells]]:
    """Unweighted cases by survey year, cohort and single age, and each class's weighted cells."""
    people = group.people
    has_class = {name: (people.bmi_class == name).to_numpy() for name in CLASSES_ABOVE_NORMAL}
    for name, outcome in has_class.items():
        if outcome.sum() < _MIN_CASES:
            raise FitError(f"too few people in {name}: {outcome.sum()}")
    group.require_sound_weights()
    by = ["year", "birth_cohort", "entry_age"]
    cell = people.groupby(by).ngroup().to_numpy()
    grid = people[by].iloc[np.unique(cell, return_index=True)[1]].reset_index(drop=True)
    grid = grid.assign(
        age=(grid.entry_age // STEP * STEP).astype(int),
        weight=np.bincount(cell, people.weight),
        sample_size=np.bincount(cell),
        **{name: np.bincount(cell, outcome) for name, outcome in has_class.items()},
    )
    return grid, {
        name: Cells(cell, outcome, people.weight, group.design)
        for name, outcome in has_class.items()
    }


def _age_terms(grid: pd.DataFrame) -> tuple[list[str], Array]:
    decades = (grid.entry_age.to_numpy() - _CENTRAL_AGE) / 10
    return ["intercept", "age", "age_squared"], np.vander(decades, 3, increasing=True)


def _fixed_effects(grid: pd.DataFrame, cells: Cells, levels: list[Levels]) -> _Logit:
    terms, x = _age_terms(grid)
    for index, names, _ in levels:
        terms, x = terms + names[1:], np.hstack([x, np.eye(len(names))[index, 1:]])
    return _Logit(terms, x, fit_fixed_logit(x, cells))


def _random_effects(grid: pd.DataFrame, cells: Cells, levels: list[Levels]) -> _Logit:
    if min(len(own.names) for own in levels) < _MIN_RANDOM_LEVELS:
        raise FitError(f"random effects need {_MIN_RANDOM_LEVELS} survey periods and cohorts")
    terms, x = _age_terms(grid)
    fit = fit_mixed_logit(x, [own.of_row for own in levels], cells)
    for index, names, _ in levels:
        terms, x = terms + names, np.hstack([x, np.eye(len(names))[index]])
    deviations = {
        f"{name}_standard_deviation": float(value)
        for name, value in zip(("year", "birth_cohort"), fit.standard_deviations, strict=True)
    }
    return _Logit(terms, x, fit, deviations)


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
