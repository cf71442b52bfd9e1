"""A frame of the share in poor health, checked and put in the shape of `health_prevalence`."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from cohortspan.api.columns import Supplied
from cohortspan.api.supplied_rates import UNNAMED, SuppliedRates
from cohortspan.config.project import code_list
from cohortspan.errors import InputError
from cohortspan.forecast.base import SEXES
from cohortspan.forecast.health.surveys import Surveys, group_ends, sampling_variance
from cohortspan.forecast.life_table import OPEN_AGE
from cohortspan.readers import labels

NO_YEAR = -1
_SERIES = ["population", "health_measure", "first_year", "sex"]
_PRECISION = ["standard_error", "sample_size", "effective_sample_size"]


def supplied_prevalence(frame: Any) -> pd.DataFrame:
    """A label that the frame lacks is `UNNAMED`, and a year `NO_YEAR`."""
    supplied = Supplied(frame, "prevalence")
    supplied.require("prevalence")
    year = "first_year" if "first_year" in supplied else "year"
    first_year = supplied.whole_numbers(year) if year in supplied else NO_YEAR
    rows = pd.DataFrame(
        {
            **{n: supplied.numbers(n) for n in ("prevalence", *_PRECISION, "questionnaire_year")},
            "population": supplied.populations() if "population" in supplied else UNNAMED,
            "health_measure": supplied.decoded("health_measure", labels.snake_case)
            if "health_measure" in supplied
            else UNNAMED,
            "sex": supplied.decoded("sex", labels.sex) if "sex" in supplied else UNNAMED,
            "first_year": first_year,
            "last_year": supplied.numbers("last_year").fillna(first_year).astype(int),
        }
    )
    rows = _with_ages(rows, supplied)
    following = rows.groupby(_SERIES).age_start.shift(-1)
    for is_wrong, fault in (
        (rows.prevalence.isna(), "prevalence is empty"),
        (rows.prevalence > 1, "prevalence must be a share from 0 to 1, not a percentage,"),
        (rows.standard_error > 1, "standard_error must be a share from 0 to 1"),
        (rows.last_year < rows.first_year, "last_year comes before first_year"),
        (rows.age_start > OPEN_AGE, f"the age is over {OPEN_AGE}"),
        (rows.age_end < rows.age_start, "age_end comes before age_start"),
        (following <= rows.age_end.fillna(np.inf), "the ages overlap another row's"),
    ):
        if is_wrong.any():
            raise supplied.error(f"{fault} in row {is_wrong.idxmax()}")
    by_series = rows.groupby(["population", "health_measure"])
    return rows.assign(age_end=pd.concat(group_ends(own) for _, own in by_series))


def _with_ages(rows: pd.DataFrame, supplied: Supplied) -> pd.DataFrame:
    """Where ages are plain numbers, each group runs up to the next, and the last is open."""
    name = "age_start" if "age_start" in supplied else "age"
    supplied.require(name)
    ages = pd.DataFrame(supplied.decoded(name, labels.age_range).tolist(), dtype=float)
    ends = supplied.numbers("age_end") if "age_end" in supplied else ages[1]
    rows = rows.assign(age_start=ages[0].astype(int), age_end=ends)
    rows = rows.sort_values([*_SERIES, "age_start"])
    if "age_end" not in supplied and (ages[0] == ages[1].fillna(ages[0])).all():
        following = rows.groupby(_SERIES).age_start.shift(-1)
        rows["age_end"] = np.maximum(following - 1, rows.age_start)
    return rows


def of_population(rows: pd.DataFrame, population: str) -> pd.DataFrame:
    """Where either side names no population, the other must have only one."""
    if population == UNNAMED and rows.population.nunique() > 1:
        raise InputError("prevalence: it has several populations, and the death rates name none.")
    is_own = rows.population.isin((population, UNNAMED)) | (population == UNNAMED)
    return rows[is_own].assign(population=population)


def supplied_surveys(rows: pd.DataFrame, rates: SuppliedRates) -> list[Surveys]:
    """The population's measures, as the models take them. There are none if it has no rows."""
    rows = of_population(rows, rates.population)
    if (rows.first_year == NO_YEAR).any():
        raise InputError("prevalence: it lacks the column year, or first_year and last_year.")
    if (is_unweighted := ~(rows[_PRECISION] > 0).any(axis=1)).any():
        raise InputError(
            f"prevalence: row {is_unweighted.idxmax()} has neither a standard_error nor a "
            "sample_size. A forecast needs one, to tell change from noise."
        )
    return [
        _both_sexes(_with_breaks(own), rates.sexes[:2]) for _, own in rows.groupby("health_measure")
    ]


def _with_breaks(rows: pd.DataFrame) -> pd.DataFrame:
    """Each round's questionnaire, from the breaks that are declared and those that are known."""
    series = rows.population.iloc[0], rows.health_measure.iloc[0]
    changes = dict.fromkeys(rows.questionnaire_year.dropna().astype(int), np.nan) | {
        int(known["first_year"]): float(known["question_changes_at_age"] or "nan")
        for known in code_list("health_questionnaires")
        if (known["population"], known["health_measure"]) == series
    }
    breaks = np.array([0, *sorted(changes)])
    asked = pd.Series(breaks[np.searchsorted(breaks, rows.first_year, "right") - 1], rows.index)
    return rows.assign(questionnaire_year=asked, question_changes_at_age=asked.map(changes))


def _both_sexes(rows: pd.DataFrame, sexes: list[str]) -> Surveys:
    """The models take two sexes, so a lone one stands for both, with half its weight in each."""
    found = sorted(set(rows.sex))
    if len(sexes) == 1 and len(found) == 1 and UNNAMED in (*sexes, *found):
        sexes = found
    if not set(sexes) <= set(found):
        raise InputError(
            f"prevalence: its sexes are {', '.join(found)}, and the death rates' are "
            f"{', '.join(sexes)}. Give rows for each of those."
        )
    rows = rows[rows.sex.isin(sexes)]
    if len(sexes) > 1:
        return Surveys.from_frame(rows)
    twice = Surveys.from_frame(pd.concat(rows.assign(sex=sex) for sex in SEXES))
    cells = twice.cells.assign(standard_error=np.sqrt(sampling_variance(twice.cells)))
    return replace(twice, cells=cells.assign(information=cells.information / 2))
