"""From tables of estimates to attributable shares: in total, by age and cohort, and projected."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import DeathRates
from cohortspan.runtime.tables import Columns, estimate
from cohortspan.stats.base import Array
from cohortspan.studies.attributable.base import ERROR_COLUMNS, GROUP_KEY, SHARE_AGES, STEP
from cohortspan.studies.attributable.cohort_grid import CohortGrid
from cohortspan.studies.attributable.formula import (
    REPORTED_CLASSES,
    Ratios,
    Shares,
    attributable_shares,
    prevalence_behind,
    reported,
)
from cohortspan.studies.attributable.standard import Standard
from cohortspan.studies.base import MAIN

_SHARE = {
    **GROUP_KEY,
    "hazard_model": str,
    "obesity_class": str,
    **estimate("attributable_share"),
    "standard_error": float,
}
TOTALS = Columns(**_SHARE, variant=str, input_origin=str, note=str)
BY_AGE = Columns(
    **_SHARE, birth_cohort=int, age=int, prevalence=float, is_projected=bool, death_share=float
)
PROJECTION = Columns(**_SHARE, year=int, prevalence=float, is_projected=bool, standard_year=int)

_Rows = dict[str, Any]


@dataclass(frozen=True)
class _Inputs:
    """What one group's hazard models share. Weights are over (cohort, age) and add up to 1."""

    cohorts: NDArray[np.integer]
    grids: dict[str, CohortGrid | str]
    """By prevalence model: the grid, or why there is none."""
    death_shares: Array | None
    deaths_by_class: Array | None
    """Over (age, class), each class's share of the deaths at that age."""


def attribute(
    hazards: pd.DataFrame,
    prevalence: pd.DataFrame,
    deaths: pd.DataFrame,
    death_rates: pd.DataFrame,
    settings: Settings,
) -> dict[str, pa.Table]:
    key = list(GROUP_KEY)
    prevalence_of, deaths_of = (dict(list(table.groupby(key))) for table in (prevalence, deaths))
    standards = {
        name: Standard.from_rates(DeathRates.from_frame(rows), settings)
        for name, rows in death_rates.groupby("population")
    }
    totals, by_age, projection = [], [], []
    for group, models in _with_loadings(hazards).groupby(key):
        labels = dict(zip(key, group, strict=True))
        inputs = _inputs(
            prevalence_of.get(group, prevalence[:0]), deaths_of.get(group, deaths[:0]), settings
        )
        grid, standard = inputs.grids["fixed_effects"], standards.get(labels["population"])
        for (variant, model), rows in models.groupby(["variant", "hazard_model"]):
            own = labels | {"hazard_model": model}
            ratios = Ratios.from_rows(rows) if rows.hazard_ratio.notna().all() else None
            source = {"input_origin": rows.input_origin.iloc[0], "note": rows.note.iloc[0]}
            totals += [own | source | total for total in _totals(variant, ratios, inputs)]
            if variant != MAIN or ratios is None or isinstance(grid, str):
                continue
            shares = attributable_shares(grid.prevalence, grid.standard_error, ratios)
            by_age.append(own | _by_age(shares, grid, inputs))
            if standard is not None and grid.follows_cohorts:
                years = np.arange(grid.first_year, settings.last_projection_year + 1)
                weights = standard.weights(labels["sex"], inputs.cohorts, years)
                projection.append(own | _projection(shares, grid, years, weights, standard.year))
    return {
        "totals": TOTALS.table(TOTALS.stack(totals)),
        "by_age": BY_AGE.table(BY_AGE.stack(by_age)),
        "projection": PROJECTION.table(PROJECTION.stack(projection)),
    }


def _with_loadings(hazards: pd.DataFrame) -> pd.DataFrame:
    """A user's table has standard errors alone, which are taken to move together."""
    loadings = hazards[ERROR_COLUMNS].astype(float).fillna(0)
    loadings[ERROR_COLUMNS[0]] = hazards[ERROR_COLUMNS[0]].fillna(hazards.log_standard_error)
    return pd.concat([hazards.drop(columns=ERROR_COLUMNS), loadings], axis=1)


def _inputs(prevalence: pd.DataFrame, deaths: pd.DataFrame, settings: Settings) -> _Inputs:
    youngest = settings.last_projection_year - SHARE_AGES[0]
    needed = np.concatenate([prevalence.birth_cohort.dropna(), deaths.birth_cohort, [youngest]])
    cohorts = np.arange(int(needed.min()) // STEP * STEP, int(needed.max()) + STEP, STEP)
    grids = {
        model: _grid(prevalence[prevalence.prevalence_model == model], cohorts)
        for model in ("fixed_effects", "random_effects")
    }
    if deaths.empty:
        return _Inputs(cohorts, grids, None, None)
    place = np.searchsorted(cohorts, deaths.birth_cohort), np.searchsorted(SHARE_AGES, deaths.age)
    weights = np.zeros((len(cohorts), len(SHARE_AGES)))
    weights[place] = deaths.death_share / deaths.death_share.sum()
    by_class = np.zeros((*weights.shape, 3))
    by_class[(*place, slice(1, None))] = deaths[["obese_1_share", "obese_2_share"]]
    at_age = (by_class * weights[..., None]).sum(axis=0) / weights.sum(axis=0).clip(1e-300)[:, None]
    return _Inputs(cohorts, grids, weights, None if np.isnan(at_age).any() else at_age)


def _grid(rows: pd.DataFrame, cohorts: NDArray[np.integer]) -> CohortGrid | str:
    if rows.empty:
        return "No prevalence for this group."
    if rows.note.notna().any():
        return f"No prevalence. {rows.note.iloc[0]}"
    if missing := sorted(set(SHARE_AGES) - set(rows.age)):
        return f"No prevalence at ages {missing[0]} to {missing[0] + STEP - 1}."
    return CohortGrid.from_rows(rows, cohorts)


def _totals(variant: str, ratios: Ratios | None, inputs: _Inputs) -> Iterator[_Rows]:
    """The total for these ratios. The main ones are also tried with other sources of prevalence."""
    sources: dict[str, CohortGrid | str | None] = {variant: inputs.grids["fixed_effects"]}
    if variant == MAIN:
        sources["random_effects_prevalence"] = inputs.grids["random_effects"]
        sources["observed_deaths"] = None
    for name, grid in sources.items():
        labels = {"variant": name, "obesity_class": REPORTED_CLASSES}
        if ratios is None:
            yield labels
        elif isinstance(grid, str):
            yield labels | {"note": grid}
        elif inputs.death_shares is None:
            yield labels | {"note": "No distribution of deaths for this group."}
        elif grid is not None and ratios.has_overweight and not grid.has_overweight:
            yield labels | {"note": "The prevalence table lacks overweight."}
        elif grid is not None:
            shares = attributable_shares(grid.prevalence, grid.standard_error, ratios)
            yield labels | shares.average(inputs.death_shares).columns()
        elif inputs.deaths_by_class is None:
            yield labels | {"note": "The distribution of deaths has no obesity classes."}
        else:
            # Holding this prevalence lets the shares of deaths err with the ratios, as they do.
            behind = prevalence_behind(inputs.deaths_by_class, ratios)[None]
            shares = attributable_shares(behind, 0 * behind, ratios)
            yield labels | shares.average(inputs.death_shares.sum(axis=0)[None]).columns()


def _by_age(shares: Shares, grid: CohortGrid, inputs: _Inputs) -> _Rows:
    """Each cohort from the age at which it was first seen, and any other cell with deaths."""
    weights = inputs.death_shares
    shown = grid.is_reached if weights is None else grid.is_reached | (weights > 0)
    cohort, age = np.nonzero(shown)
    per_cell = {
        "birth_cohort": inputs.cohorts[cohort],
        "age": SHARE_AGES[age],
        "is_projected": grid.is_carried[shown],
        "death_share": np.full(len(age), np.nan) if weights is None else weights[shown],
    }
    return _long(
        Shares(shares.values[shown], shares.loadings[shown]), grid.prevalence[shown], per_cell
    )


def _projection(
    shares: Shares, grid: CohortGrid, years: NDArray[np.integer], weights: Array, standard_year: int
) -> _Rows:
    per_year = {"year": years, "is_projected": years > grid.last_year}
    rows = _long(shares.average(weights), np.tensordot(weights, grid.prevalence), per_year)
    return rows | {"standard_year": standard_year}


def _long(shares: Shares, prevalence: Array, labels: dict[str, NDArray[Any]]) -> _Rows:
    return {
        **{name: np.repeat(values, len(REPORTED_CLASSES)) for name, values in labels.items()},
        "obesity_class": np.tile(REPORTED_CLASSES, len(prevalence)),
        "prevalence": reported(prevalence).ravel(),
        **shares.columns(),
    }
