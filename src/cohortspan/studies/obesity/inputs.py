"""The tables of estimates as arrays of draws. The first draw is always the estimate itself.

Large arrays are kept in Fortran order. Arithmetic then runs along the many draws and not the few
classes, which is several times faster.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from cohortspan.config.scenario_keys import BMI_CLASSES
from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, random_stream, refusal
from cohortspan.forecast.paths import draw_paths, draw_shares
from cohortspan.stats.base import Array, Fit
from cohortspan.studies.base import path_count
from cohortspan.studies.obesity import terms

AGE_STARTS = np.arange(25, 85, 5)
MID_AGES = AGE_STARTS + 2
IS_FEMALE = np.array(SEXES) == "female"
SHARES = [f"{name}_share" for name in BMI_CLASSES]


@dataclass(frozen=True)
class Regression:
    name: str
    origin: str
    first_year: int
    last_year: int
    terms: tuple[str, ...]
    fit: Fit
    draws: Array

    def of(self, names: Sequence[str]) -> Array:
        return self.draws[:, [self.terms.index(name) for name in names]]

    def predict(self, values: Mapping[str, Any], names: Sequence[str] | None = None) -> Array:
        """The linear predictor, with draws before the variables' own axes."""
        names = names or terms.REQUIRED_TERMS[self.name]
        return np.tensordot(terms.design_matrix(names, values).T, self.of(names), axes=(0, 1)).T


class Survey:
    """One survey's BMI classes by sex and age group."""

    def __init__(self, cells: pd.DataFrame, settings: Settings, draw_count: int) -> None:
        self.cells = cells.sort_values(["sex", "age_start"], ignore_index=True)
        self.settings, self.draw_count = settings, draw_count
        first = cells.iloc[0]
        self.measure, self.origin = first.measure, first.input_origin
        self.first_year, self.last_year = int(first.first_year), int(first.last_year)
        self.label = f"{first.source} {self.first_year}-{self.last_year}"
        self.middle = (self.first_year + self.last_year + 1) / 2

    @cached_property
    def draws(self) -> Array:
        """Over (draw, cell, class)."""
        shares = self.cells[SHARES].to_numpy(float)
        sizes = self.cells.effective_sample_size.to_numpy(float)
        rng = random_stream(self.settings, "bmi", self.measure, self.first_year)
        return normalised(draw_shares(shares, sizes, self.draw_count, rng))

    def cells_at(self, ages: Any) -> np.ndarray:
        """The row that holds each sex and age, or -1."""
        return self._cell_of_age[:, ages]

    @cached_property
    def _cell_of_age(self) -> np.ndarray:
        cells, age = self.cells, np.arange(AGE_STARTS[-1] + 5)[:, None]
        holds = (cells.age_start.to_numpy() <= age) & ~(cells.age_end.to_numpy(float) < age)
        holds = holds & (cells.sex.to_numpy(str) == np.array(SEXES)[:, None, None])
        return np.where(holds.any(axis=-1), holds.argmax(axis=-1), -1)

    def covers(self, ages: Any) -> bool:
        return bool((self.cells_at(ages) >= 0).all())

    @property
    def open_group_count(self) -> int:
        """The age groups of the projection that take the shares of an open group, such as 80+."""
        return int(self.cells.age_end.isna().to_numpy()[self.cells_at(MID_AGES)].sum())

    def at(self, ages: Any) -> Array:
        """Shares over (draw, sex, age, class)."""
        return self.draws[:, self.cells_at(ages)]

    def people_at(self, ages: Any) -> Array:
        """People of each sex per year of age. An open group counts as five years."""
        first, last, people = (
            self.cells[name].to_numpy(float)
            for name in ("age_start", "age_end", "population_count")
        )
        return (people / np.nan_to_num(last - first + 1, nan=5))[self.cells_at(ages)]


@dataclass(frozen=True)
class Inputs:
    """All that one population's projection reads."""

    population: str
    measured: list[Survey]
    recalled: list[Survey]
    models: dict[str, Regression]

    @classmethod
    def from_frames(
        cls,
        population: str,
        surveyed: pd.DataFrame,
        coefficients: pd.DataFrame,
        settings: Settings,
        with_draws: bool = True,
    ) -> Inputs:
        count = path_count(settings) if with_draws else 0
        own = surveyed[surveyed.population == population]
        surveys = [Survey(c, settings, count) for _, c in own.groupby(["measure", "first_year"])]
        pairs = coefficients[coefficients.population == population]
        return cls(
            population,
            [survey for survey in surveys if survey.measure == "measured"],
            [survey for survey in surveys if survey.measure == "recalled_at_25"],
            {name: _regression(name, p, settings, count) for name, p in pairs.groupby("model")},
        )


def normalised(amounts: Array) -> Array:
    amounts = np.asfortranarray(amounts)
    return amounts / amounts.sum(axis=-1, keepdims=True)


def with_published(refit: Regression, published: pd.DataFrame, settings: Settings) -> Regression:
    """The paper's coefficients and standard errors. It prints no correlations, so ours stand in."""
    names = terms.REQUIRED_TERMS[refit.name]
    printed = published[published.model == refit.name].set_index("term").loc[list(names)]
    rows = [refit.terms.index(name) for name in names]
    errors, own_errors = printed.standard_error.to_numpy(float), refit.fit.standard_errors[rows]
    scale = np.divide(errors, own_errors, out=np.zeros(len(rows)), where=own_errors > 0)
    covariance = refit.fit.covariance[np.ix_(rows, rows)] * np.outer(scale, scale)
    np.fill_diagonal(covariance, errors**2)
    fit = Fit(printed.coefficient.to_numpy(float), covariance)
    draws = draw_paths(
        fit.coefficients,
        fit.covariance,
        len(refit.draws) - 1,
        random_stream(settings, "bmi_published", refit.name),
    )
    return Regression(refit.name, "published", 1988, 2004, names, fit, draws)


def _regression(name: str, pairs: pd.DataFrame, settings: Settings, count: int) -> Regression:
    if name not in terms.REQUIRED_TERMS:
        raise refusal(
            f"your bmi_coefficients table has the model {name!r}. "
            f"The models are {', '.join(terms.REQUIRED_TERMS)}."
        )
    where = f"in your bmi_coefficients table, {name}"
    estimates = pairs[pairs.term == pairs.other_term].set_index("term").coefficient
    mentioned = {*pairs.term, *pairs.other_term}
    if missing := sorted({*terms.REQUIRED_TERMS[name], *mentioned} - set(estimates.index)):
        raise refusal(f"{where} has no coefficient for {', '.join(missing)}. Add it.")
    known = terms.HAZARD_TERMS.get(name, terms.REQUIRED_TERMS[name])
    if unknown := sorted(mentioned - set(known)):
        raise refusal(f"{where} has the term {unknown[0]}. Its terms are {', '.join(known)}.")
    names = pd.Index([term for term in known if term in mentioned])
    row, column = names.get_indexer(pairs.term), names.get_indexer(pairs.other_term)
    covariance = np.zeros((len(names), len(names)))
    covariance[row, column] = covariance[column, row] = pairs.covariance
    spread = np.sqrt(np.abs(np.diag(covariance))).clip(min=1e-12)
    if np.linalg.eigvalsh(covariance / np.outer(spread, spread))[0] < -1e-3:
        raise refusal(f"{where} has an impossible covariance matrix. Give it with more digits.")
    if name in terms.TRANSITION_SURVEYS and (np.diff(estimates[list(terms.CUTPOINTS)]) <= 0).any():
        raise refusal(f"{where} has cutpoints that do not rise from class to class. Check them.")
    fit = Fit(estimates[names].to_numpy(float), covariance)
    first = pairs.iloc[0]
    draws = draw_paths(
        fit.coefficients, fit.covariance, count, random_stream(settings, "bmi", name)
    )
    years = int(first.first_year), int(first.last_year)
    return Regression(name, first.input_origin, *years, tuple(names), fit, draws)
