"""The hazard models of Masters et al. Attained age is the clock, and people enter when surveyed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from cohortspan.stats.base import Array, Fit, FitError
from cohortspan.stats.blocks import LazyMatrix
from cohortspan.stats.cox import fit_baselines, fit_cox
from cohortspan.stats.royston_parmar import SplineTerms, centile_knots, fit_royston_parmar
from cohortspan.stats.survey import Design
from cohortspan.studies.attributable import covariates
from cohortspan.studies.attributable.covariates import Covariates
from cohortspan.studies.attributable.groups import Group
from cohortspan.studies.attributable.pooling import MIN_CELL_DEATHS, pool_sparse

ALL_AGES = np.array([25, 100])
TEN_YEAR_GROUPS = np.array([25, 35, 45, 55, 65, 75, 85, 100])

# Degrees of freedom of the baseline and of each class's effect, tried in turn.
_SPLINE_SIZES = ((4, 2), (4, 1), (2, 1), (1, 1))


@dataclass(frozen=True)
class HazardModel:
    terms: list[str]
    fit: Fit
    log_ratios: Callable[[Array, Array], Fit]
    """For each class in turn, at the given ages, for people surveyed at the given ages."""
    pooled_count: int
    edges: NDArray[np.integer] | None = None
    """Ages between which a ratio is one estimate. None where it is a smooth curve."""
    note: str | None = None


def cox(
    group: Group, classes: Sequence[str], edges: NDArray[np.integer], with_timing: bool = False
) -> HazardModel:
    """Equations 1 to 3: a ratio per class and age group, and `with_timing` for equation 3."""
    group.require_deaths(classes)
    own_edges = _pooled_edges(group, classes, edges)
    spells = _Spells.split(group, own_edges)
    others = group.background
    if with_timing:
        others += group.timing + _selection(group, classes)
    terms = [
        f"{name}_age_{first}_{last - 1}" for name in classes for first, last in pairwise(own_edges)
    ]
    numbers = group.class_numbers(classes)

    def columns(rows: slice) -> Array:
        person, band = spells.person[rows], spells.band[rows]
        x = np.zeros((len(person), len(terms) + len(others.names)), dtype=np.float32)
        x[:, len(terms) :] = others.values[person]
        exposed = np.flatnonzero(numbers[person])
        x[exposed, (numbers[person[exposed]] - 1) * (len(own_edges) - 1) + band[exposed]] = 1
        return x

    x = LazyMatrix((len(spells.person), len(terms) + len(others.names)), columns)
    fit = fit_cox(x, *spells.follow_up(group))
    mean_age = covariates.mean_age_at_survey(group.people)

    def log_ratios(ages: Array, ages_at_survey: Array) -> Fit:
        contrast = np.zeros((len(classes) * len(ages), len(fit.coefficients)))
        contrast[:, : len(terms)] = _band_indicators(own_edges, ages, len(classes))
        if with_timing:
            contrast[:, -len(classes) :] = _selection_contrast(ages_at_survey - mean_age, classes)
        return _combine(contrast, fit)

    pooled_count = others.pooled_count + len(edges) - len(own_edges)
    return HazardModel(terms + others.names, fit, log_ratios, pooled_count, own_edges)


def stratified_cox(group: Group, classes: Sequence[str], edges: NDArray[np.integer]) -> HazardModel:
    """Each class has its own baseline. Ratios are of the hazard accumulated over an age group."""
    group = group.between_ages(edges[0], edges[-1])
    group.require_deaths(classes)
    own_edges = _pooled_edges(group, classes, edges)
    spells = _Spells.split(group, own_edges)
    others = group.background + group.timing
    band_count = len(own_edges) - 1
    strata = group.class_numbers(classes)[spells.person] * band_count + spells.band
    x = LazyMatrix(
        (len(strata), len(others.names)), lambda rows: others.values[spells.person[rows]]
    )
    baselines = fit_baselines(x, *spells.follow_up(group), strata)

    def log_ratios(ages: Array, _: Array) -> Fit:
        reference = np.tile(_band_indicators(own_edges, ages, 1), (len(classes), 1))
        exposed = _band_indicators(own_edges, ages, len(classes))
        return _combine(np.hstack([-reference, exposed]), baselines)

    pooled_count = others.pooled_count + len(edges) - len(own_edges)
    return HazardModel([], baselines, log_ratios, pooled_count, own_edges)


def royston_parmar(group: Group, classes: Sequence[str]) -> HazardModel:
    """Equation 3's covariates, with splines in log age for the baseline and each class's effect."""
    group.require_deaths(classes)
    people = group.people
    varying = np.eye(len(classes) + 1)[group.class_numbers(classes), 1:]
    others = group.background + group.timing + _selection(group, classes)
    follow_up = (people.entry_age, people.exit_age, people.died, people.weight, group.design)
    mean_age, death_ages = covariates.mean_age_at_survey(people), people.exit_age[people.died]

    def attempt(baseline_size: int, effect_size: int) -> HazardModel:
        splines = SplineTerms(*(centile_knots(death_ages, n) for n in (baseline_size, effect_size)))
        fit = fit_royston_parmar(splines, varying, others.values, *follow_up)

        def log_ratios(ages: Array, ages_at_survey: Array) -> Fit:
            contrast = np.zeros((len(classes) * len(ages), len(others.names)))
            contrast[:, -len(classes) :] = _selection_contrast(ages_at_survey - mean_age, classes)
            return fit.log_hazard_ratios(ages, contrast)

        # Raises where a spline's hazard turns negative.
        fit.log_hazard_ratios(np.arange(ALL_AGES[0] + 2.5, ALL_AGES[1], 2.5))
        terms = [
            *(f"spline_{n + 1}" for n in range(baseline_size)),
            *(f"{name}_spline_{n + 1}" for name in classes for n in range(effect_size)),
            "intercept",
            *classes,
            *others.names,
        ]
        note = (
            None
            if (baseline_size, effect_size) == _SPLINE_SIZES[0]
            else f"Needed simpler splines: {baseline_size} and {effect_size} degrees of freedom."
        )
        return HazardModel(terms, fit, log_ratios, others.pooled_count, note=note)

    for sizes in _SPLINE_SIZES[:-1]:
        try:
            return attempt(*sizes)
        except FitError:
            continue
    return attempt(*_SPLINE_SIZES[-1])


@dataclass(frozen=True)
class _Spells:
    """Follow-up cut at the edges of age groups, with a row per person and group passed through."""

    person: NDArray[np.intp]
    band: NDArray[np.intp]
    edges: NDArray[np.integer]

    @classmethod
    def split(cls, group: Group, edges: NDArray[np.integer]) -> _Spells:
        entry, exit_ = (group.people[[name]].to_numpy() for name in ("entry_age", "exit_age"))
        person, band = np.nonzero((entry < edges[1:]) & (exit_ > edges[:-1]))
        return cls(person, band, edges)

    def follow_up(self, group: Group) -> tuple[Array, Array, NDArray[np.bool_], Array, Design]:
        entry, exit_ = group.people[["entry_age", "exit_age"]].to_numpy()[self.person].T
        first, last = self.edges[self.band], self.edges[self.band + 1]
        return (
            np.maximum(entry, first),
            np.minimum(exit_, last),
            group.people.died.to_numpy()[self.person] & (exit_ <= last),
            group.people.weight.to_numpy()[self.person],
            group.design.subset(self.person),
        )


def death_counts(group: Group, classes: Sequence[str], edges: NDArray[np.integer]) -> Array:
    """Deaths by age group and class, the reference first."""
    band = np.searchsorted(edges, group.deaths.people.exit_age)
    counts = np.zeros((len(edges) + 1, len(classes) + 1))
    np.add.at(counts, (band, group.deaths.class_numbers(classes)), 1)
    return counts[1:-1]


def _pooled_edges(
    group: Group, classes: Sequence[str], edges: NDArray[np.integer]
) -> NDArray[np.integer]:
    """Neighbouring age groups are joined until each has enough deaths in every class."""
    counts = death_counts(group, classes, edges)
    pools = pool_sparse(counts, MIN_CELL_DEATHS)
    return edges[np.flatnonzero(np.diff(pools, prepend=-1, append=-1))]


def _selection(group: Group, classes: Sequence[str]) -> Covariates:
    """Each class's own slope in age at survey, which the paper puts down to selection."""
    decades, number = covariates.decades_at_survey(group.people), group.class_numbers(classes)
    columns = {
        f"{name}_x_age_at_survey": decades * (number == place)
        for place, name in enumerate(classes, start=1)
    }
    return covariates.named_columns(columns, len(number))


def _selection_contrast(years_from_mean: Array, classes: Sequence[str]) -> Array:
    return np.kron(np.eye(len(classes)), years_from_mean[:, None] / 10)


def _band_indicators(edges: NDArray[np.integer], ages: Array, class_count: int) -> Array:
    return np.kron(np.eye(class_count), np.eye(len(edges) - 1)[np.searchsorted(edges, ages) - 1])


def _combine(contrast: Array, fit: Fit) -> Fit:
    return Fit(contrast @ fit.coefficients, contrast @ fit.covariance @ contrast.T)
