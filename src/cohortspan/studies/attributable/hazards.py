"""Hazard ratios by age for one group, under every model and each of the paper's checks."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Array, FitError
from cohortspan.studies.attributable import hazard_models
from cohortspan.studies.attributable.base import (
    CLASSES_ABOVE_NORMAL,
    ERROR_COLUMNS,
    GROUP_KEY,
    OBESITY_CLASSES,
    SHARE_AGES,
    STEP,
)
from cohortspan.studies.attributable.covariates import mean_age_at_survey
from cohortspan.studies.attributable.groups import Group
from cohortspan.studies.attributable.hazard_models import ALL_AGES, TEN_YEAR_GROUPS, HazardModel
from cohortspan.studies.attributable.results import Results
from cohortspan.studies.base import MAIN

HAZARDS = Columns(
    **GROUP_KEY,
    variant=str,
    hazard_model=str,
    obesity_class=str,
    age=int,
    first_pooled_age=int,
    last_pooled_age=int,
    age_at_survey=float,
    death_count=int,
    hazard_ratio=float,
    log_standard_error=float,
    note=str,
    **dict.fromkeys(ERROR_COLUMNS, float),
)

_Fitter = Callable[[Group, Sequence[str]], HazardModel]

_COX_MODELS: dict[str, _Fitter] = {
    "cox_proportional": partial(hazard_models.cox, edges=ALL_AGES),
    "cox_age_groups": partial(hazard_models.cox, edges=TEN_YEAR_GROUPS),
    "cox_age_at_survey": partial(hazard_models.cox, edges=TEN_YEAR_GROUPS, with_timing=True),
}
_MODELS = _COX_MODELS | {"royston_parmar": hazard_models.royston_parmar}
_USE_AGE_AT_SURVEY = ("cox_age_at_survey", "royston_parmar")
_SURVEY_AGE_BANDS = ((55, 57), (61, 63), (67, 69), (73, 75))
_AGES = np.arange(ALL_AGES[0], ALL_AGES[1], STEP)


@dataclass(frozen=True)
class _Task:
    variant: str
    hazard_model: str
    group: Group
    fitter: _Fitter
    ages: NDArray[np.integer]
    classes: Sequence[str] = OBESITY_CLASSES


def fit_hazards(group: Group, results: Results) -> None:
    for task in _tasks(group):
        try:
            model = task.fitter(task.group, task.classes)
        except FitError as error:
            results.count("hazard_models_not_fitted", group)
            results.hazards += [_failure(task, name, error) for name in _variants(task)]
            continue
        results.count("sparse_terms_pooled", group, model.pooled_count)
        results.count("splines_simplified", group, model.note is not None)
        results.hazards += [_ratios(task, name, model) for name in _variants(task)]
        if task.variant == MAIN:
            results.add_coefficients(group, task.hazard_model, "death", model.terms, model.fit)


def _tasks(group: Group) -> Iterator[_Task]:
    ages = _ages_with_deaths(group, always=SHARE_AGES)
    for name, fitter in _MODELS.items():
        yield _Task(MAIN, name, group, fitter, ages)
    for name, fitter in _COX_MODELS.items():
        yield _Task("normal_weight_reference", name, group, fitter, ages, CLASSES_ABOVE_NORMAL)
    for first, last in _SURVEY_AGE_BANDS:
        band = group.where(group.people.entry_age.between(first, last + 1))
        own_ages = _ages_with_deaths(band, always=np.array([first // STEP * STEP]))
        fitter = partial(hazard_models.cox, edges=np.append(own_ages, own_ages[-1] + STEP))
        yield _Task(f"surveyed_at_{first}_{last}", "cox_age_groups", band, fitter, own_ages)
    # Outside these ages some class may have nobody at risk, and so no hazard to accumulate.
    fitter = partial(hazard_models.stratified_cox, edges=TEN_YEAR_GROUPS[1:-1])
    yield _Task("stratified_baselines", "cox_age_groups", group, fitter, SHARE_AGES)


def _ages_with_deaths(group: Group, always: NDArray[np.integer]) -> NDArray[np.integer]:
    deaths = hazard_models.death_counts(group, (), np.append(_AGES, ALL_AGES[1]))[:, 0]
    needed = np.concatenate([_AGES[deaths > 0], always])
    return np.arange(needed.min(), needed.max() + 1, STEP)


def _variants(task: _Task) -> list[str]:
    has_choice = task.variant == MAIN and task.hazard_model in _USE_AGE_AT_SURVEY
    return [MAIN, "observed_age_at_survey"] if has_choice else [task.variant]


def _ages_at_survey(task: _Task, variant: str) -> Array:
    """Whom each age's ratio is for.

    The paper holds age at survey at its mean, which nobody can be at a younger age. The variant
    takes the mean among those who died at each age, and so never leaves the data.
    """
    people, middles = task.group.people, task.ages + STEP / 2
    if variant != "observed_age_at_survey":
        return np.minimum(mean_age_at_survey(people), middles)
    deaths = task.group.deaths.people
    band = np.searchsorted(_AGES, deaths.exit_age) - 1
    weight = np.bincount(band, deaths.weight)
    years = np.bincount(band, deaths.weight * (deaths.exit_age - deaths.entry_age))
    seen = np.flatnonzero(weight)
    return middles - np.interp(task.ages, _AGES[seen], years[seen] / weight[seen])


def _ratios(task: _Task, variant: str, model: HazardModel) -> pd.DataFrame:
    ages, repeats = task.ages, len(task.classes)
    ages_at_survey = _ages_at_survey(task, variant)
    ratios = model.log_ratios(ages + STEP / 2, ages_at_survey)
    counts = hazard_models.death_counts(task.group, task.classes, np.append(ages, ages[-1] + STEP))
    columns = _labels(task, variant) | {
        "death_count": counts[:, 1:].T.ravel(),
        "hazard_ratio": np.exp(ratios.coefficients),
        "log_standard_error": ratios.standard_errors,
        "note": model.note,
    }
    if model.edges is not None:
        band = np.searchsorted(model.edges, ages, side="right")
        columns["first_pooled_age"] = np.tile(model.edges[band - 1], repeats)
        columns["last_pooled_age"] = np.tile(model.edges[band] - 1, repeats)
    if task.hazard_model in _USE_AGE_AT_SURVEY:
        columns["age_at_survey"] = np.tile(ages_at_survey, repeats)
    return pd.DataFrame(
        columns | dict(zip(ERROR_COLUMNS, _loadings(ratios.covariance).T, strict=True))
    )


def _failure(task: _Task, variant: str, error: FitError) -> pd.DataFrame:
    return pd.DataFrame(_labels(task, variant) | {"note": f"Not fitted: {error}."})


def _labels(task: _Task, variant: str) -> dict[str, object]:
    return {
        **task.group.key,
        "variant": variant,
        "hazard_model": task.hazard_model,
        "obesity_class": np.repeat(task.classes, len(task.ages)),
        "age": np.tile(task.ages, len(task.classes)),
    }


def _loadings(covariance: Array) -> Array:
    """Principal components, largest first, signed and rounded so that a refit gives the same."""
    values, vectors = np.linalg.eigh(covariance)
    components = (vectors * np.sqrt(values.clip(min=0)))[:, ::-1][:, : len(ERROR_COLUMNS)]
    largest = np.abs(components).argmax(axis=0)
    components *= np.sign(components[largest, np.arange(len(largest))])
    padded = np.pad(components, ((0, 0), (0, len(ERROR_COLUMNS) - len(largest))))
    return padded.round(4) + 0.0
