"""A survey's people by sex and race, and whether a group can support a hazard model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from cohortspan.forecast.base import SEXES
from cohortspan.stats.base import FitError
from cohortspan.stats.survey import Design, effective_share
from cohortspan.studies.attributable import covariates
from cohortspan.studies.attributable.pooling import MIN_CELL_DEATHS

GROUPS = [*((sex, race) for sex in SEXES for race in ("black", "white", "all")), ("both", "all")]

MIN_DEATHS = 50
MAX_WEIGHT_EFFECT = 10


@dataclass(frozen=True)
class Group:
    key: dict[str, str]
    people: pd.DataFrame
    design: Design

    @cached_property
    def background(self) -> covariates.Covariates:
        return covariates.background(self.people)

    @cached_property
    def timing(self) -> covariates.Covariates:
        return covariates.timing(self.people)

    @cached_property
    def deaths(self) -> Group:
        return self.where(self.people.died)

    def where(self, rows: ArrayLike) -> Group:
        return replace(self, people=self.people[np.asarray(rows)], design=self.design.subset(rows))

    def between_ages(self, first: int, last: int) -> Group:
        """Those at risk between two exact ages. A later death is no death here."""
        kept = self.where((self.people.exit_age > first) & (self.people.entry_age < last))
        died = kept.people.died & (kept.people.exit_age <= last)
        return replace(kept, people=kept.people.assign(died=died))

    def class_numbers(self, classes: Sequence[str]) -> NDArray[np.intp]:
        """Each person's place among `classes`, from 1. Everyone else is the reference, 0."""
        own = self.people.bmi_class.array
        numbers = [classes.index(name) + 1 if name in classes else 0 for name in own.categories]
        return np.array(numbers, dtype=np.intp)[own.codes]

    def require_deaths(self, classes: Sequence[str]) -> None:
        counts = np.bincount(self.deaths.class_numbers(classes), minlength=len(classes) + 1)
        if counts.sum() < MIN_DEATHS:
            raise FitError(f"too few deaths: {counts.sum()}, where {MIN_DEATHS} are needed")
        if counts.min() < MIN_CELL_DEATHS:
            name = ("the reference class", *classes)[counts.argmin()]
            raise FitError(
                f"too few deaths in {name}: {counts.min()}, where {MIN_CELL_DEATHS} are needed"
            )
        self.require_sound_weights()
        self.deaths.require_sound_weights("deaths")

    def require_sound_weights(self, noun: str = "people") -> None:
        weight = self.people.weight.to_numpy()
        effective = len(weight) * effective_share(weight)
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
