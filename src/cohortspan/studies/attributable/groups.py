"""A survey's people by sex and race, and whether a group can support a hazard model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from cohortspan.stats.base import FitError
from cohortspan.stats.survey import Design
from cohortspan.studies.base import SEXES

GROUPS = [*((sex, race) for sex in SEXES for race in ("black", "white", "all")), ("both", "all")]

MIN_DEATHS = 50
MIN_CELL_DEATHS = 10
MAX_WEIGHT_EFFECT = 10


@dataclass(frozen=True)
class Group:
    key: dict[str, str]
    people: pd.DataFrame
    design: Design

    def where(self, rows: ArrayLike) -> Group:
        return replace(self, people=self.people[np.asarray(rows)], design=self.design.subset(rows))

    def between_ages(self, first: int, last: int) -> Group:
        """Those at risk between two exact ages. A later death is no death here."""
        kept = self.where((self.people.exit_age > first) & (self.people.entry_age < last))
        died = kept.people.died & (kept.people.exit_age <= last)
        return replace(kept, people=kept.people.assign(died=died))

    def class_numbers(self, classes: Sequence[str]) -> NDArray[np.intp]:
        """Each person's place among `classes`, from 1. Everyone else is the reference, 0."""
        numbers = np.zeros(len(self.people), dtype=np.intp)
        for number, name in enumerate(classes, start=1):
            numbers[(self.people.bmi_class == name).to_numpy()] = number
        return numbers

    def require_deaths(self, classes: Sequence[str]) -> None:
        died = self.people.died.to_numpy()
        if died.sum() < MIN_DEATHS:
            raise FitError(f"too few deaths: {died.sum()}, where {MIN_DEATHS} are needed")
        counts = np.bincount(self.class_numbers(classes)[died], minlength=len(classes) + 1)
        if counts.min() < MIN_CELL_DEATHS:
            name = ("the reference class", *classes)[counts.argmin()]
            raise FitError(
                f"too few deaths in {name}: {counts.min()}, where {MIN_CELL_DEATHS} are needed"
            )
        self.require_sound_weights()
        self.where(died).require_sound_weights("deaths")

    def require_sound_weights(self, noun: str = "people") -> None:
        weight = self.people.weight.to_numpy()
        effective = weight.sum() ** 2 / (weight @ weight)
        if len(weight) > MAX_WEIGHT_EFFECT * effective:
            raise FitError(
                f"extreme weights: {len(weight):,} {noun} count as only {effective:,.0f}"
            )


def split_into_groups(people: pd.DataFrame) -> Iterator[Group]:
    """Every group of every survey, empty or not. Each keeps its whole survey's design."""
    labelled = people.astype(
        dict.fromkeys(people.select_dtypes(exclude=["number", bool]), "category")
    )
    for survey, rows in labelled.groupby("survey", observed=True):
        everyone = Group({}, rows, Design.from_labels(rows.stratum, rows.psu))
        for sex, race in GROUPS:
            inside = ((rows.sex == sex) | (sex == "both")) & ((rows.race == race) | (race == "all"))
            key = {"population": "USA", "survey": survey, "sex": sex, "race": race}
            yield replace(everyone.where(inside), key=key)


def pool_sparse(counts: NDArray[np.number], minimum: int) -> NDArray[np.intp]:
    """Number the runs of neighbouring rows whose totals reach `minimum` in every column."""
    pools, total, pool = np.empty(len(counts), dtype=np.intp), np.zeros(counts.shape[1]), 0
    for row, count in enumerate(counts):
        pools[row], total = pool, total + count
        if (total >= minimum).all():
            pool, total = pool + 1, 0 * total
    return np.minimum(pools, max(pool - 1, 0))


def cohort_pools(
    cohorts: NDArray[np.integer], counts: NDArray[np.number], minimum: int
) -> tuple[NDArray[np.intp], list[str], int]:
    """Each row's pool of five-year cohorts, the pools' names, and how many cohorts were joined."""
    distinct, index = np.unique(cohorts, return_inverse=True)
    totals = np.column_stack([np.bincount(index, column) for column in counts.T])
    pools = pool_sparse(totals, minimum)
    members = (distinct[pools == pool] for pool in range(pools[-1] + 1))
    names = [f"cohort_{years[0]}_{years[-1] + 4}" for years in members]
    return pools[index], names, len(distinct) - len(names)
