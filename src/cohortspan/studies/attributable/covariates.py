"""The columns that the hazard models adjust for."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortspan.stats.base import Array
from cohortspan.stats.blocks import weighted_cross_product
from cohortspan.stats.model_matrix import independent_columns
from cohortspan.studies.attributable.pooling import MIN_CELL_DEATHS, pooled_levels

_CATEGORIES = ("sex", "race", "education", "income_group", "marital_status", "region")
_MIN_LEVEL_DEATHS = 5


@dataclass(frozen=True)
class Covariates:
    names: list[str]
    values: Array
    pooled_count: int
    """Levels and cohorts with too few deaths for a term of their own."""

    def __add__(self, other: Covariates) -> Covariates:
        values = np.hstack([self.values, other.values])
        return Covariates(self.names + other.names, values, self.pooled_count + other.pooled_count)


def named_columns(columns: dict[str, Array], row_count: int, pooled_count: int = 0) -> Covariates:
    # Single precision halves the largest arrays, and holds indicators exactly.
    values = np.array(list(columns.values()), dtype=np.float32).reshape(len(columns), row_count)
    return Covariates(list(columns), np.ascontiguousarray(values.T), pooled_count)


def background(people: pd.DataFrame) -> Covariates:
    """Indicators against each category's commonest level, which also takes in the sparse ones."""
    died = people.died.to_numpy()
    columns, pooled_count = {}, 0
    for name in _CATEGORIES:
        codes, levels = people[name].cat.codes.to_numpy(), people[name].cat.categories
        sizes, deaths = (np.bincount(c, minlength=len(levels)) for c in (codes, codes[died]))
        for code in np.flatnonzero((sizes > 0) & (np.arange(len(levels)) != sizes.argmax())):
            if deaths[code] < _MIN_LEVEL_DEATHS:
                pooled_count += 1
            else:
                columns[f"{name}_{levels[code]}"] = codes == code
    return _without_aliases(named_columns(columns, len(people), pooled_count))


def _without_aliases(covariates: Covariates) -> Covariates:
    """Two questions that the same years lack have one and the same `not_asked` indicator."""
    x = covariates.values
    means, products = x.mean(axis=0, dtype=float), weighted_cross_product(x, np.ones(len(x)))
    kept = independent_columns(products / len(x) - np.outer(means, means))
    names = [covariates.names[place] for place in kept]
    return Covariates(names, covariates.values.take(kept, axis=1), covariates.pooled_count)


def mean_age_at_survey(people: pd.DataFrame) -> float:
    return float(np.average(people.entry_age, weights=people.weight))


def timing(people: pd.DataFrame) -> Covariates:
    """Birth cohort, and age at survey with its square, in decades from the mean."""
    pools, names, pooled_count = pooled_levels(
        people.birth_cohort, people[["died"]], MIN_CELL_DEATHS
    )
    columns = {name: pools == pool for pool, name in enumerate(names) if pool}
    decades = decades_at_survey(people)
    columns |= {"age_at_survey": decades, "age_at_survey_squared": decades**2}
    return named_columns(columns, len(people), pooled_count)


def decades_at_survey(people: pd.DataFrame) -> Array:
    return (people.entry_age.to_numpy() - mean_age_at_survey(people)) / 10
