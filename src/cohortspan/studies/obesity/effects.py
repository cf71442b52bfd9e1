"""What projected BMI does to death rates and life expectancy at 40, alone and with smoking."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from cohortspan.config.scenario_keys import BMI_CLASSES, Scenario
from cohortspan.config.settings import Settings
from cohortspan.forecast.base import BASELINE, SEXES, DeathRates
from cohortspan.forecast.paths import ScenarioChange, summarise
from cohortspan.runtime.grid import Grid
from cohortspan.runtime.tables import Columns, Part, Parts, estimate, labelled
from cohortspan.stats.base import Array
from cohortspan.studies.base import MAIN
from cohortspan.studies.obesity import terms
from cohortspan.studies.obesity.inputs import (
    AGE_STARTS,
    MID_AGES,
    Inputs,
    Regression,
    with_published,
)
from cohortspan.studies.obesity.outlook import (
    MEASURED_AGE_25,
    NO_GROWTH_IN_YOUNG,
    Course,
    Outlook,
    mean_hazard,
)
from cohortspan.studies.scaled_rates import scaled_expectancy
from cohortspan.studies.scenario_histories import path_log_odds
from cohortspan.studies.smoking import age_groups as smoking_cohorts
from cohortspan.studies.smoking.projection import AGES, GROUP_OF_AGE, SmokingProjection

_KEY = {"population": str, "scenario": str, "sex": str, "base_year": int, "year": int}
TABLES = {
    "effects": Columns(
        **_KEY, driver=str, variant=str, **estimate("change_years", "scenario_change_years")
    ),
    "ratios": Columns(**_KEY, driver=str, age=int, **estimate("death_rate_ratio")),
    "classes": Columns(**_KEY, measure=str, age=int, bmi_class=str, **estimate("share")),
    "prevalence": Columns(**_KEY, **estimate("obese_share", "obese_2_share")),
}

PUBLISHED = "published_coefficients"
_REFITTED_HAZARDS = {"unadjusted": "hazard_unadjusted", "without_age_25": "hazard_without_age_25"}
_PUBLISHED_HAZARDS = {
    PUBLISHED: "hazard",
    **{f"published_{variant}": model for variant, model in _REFITTED_HAZARDS.items()},
}
_COMBINED_VARIANTS = (MAIN, PUBLISHED)


@dataclass(frozen=True)
class Variant:
    course: str
    hazard: Regression


def variants(inputs: Inputs, published: pd.DataFrame, settings: Settings) -> dict[str, Variant]:
    """The main projection, the paper's four sensitivity analyses, and its own coefficients."""
    models = inputs.models
    found = {name: Variant(name, models["hazard"]) for name in (MAIN, NO_GROWTH_IN_YOUNG)}
    if terms.MEASURED_TREND in models:
        found[MEASURED_AGE_25] = Variant(MEASURED_AGE_25, models["hazard"])
    for name, model in _REFITTED_HAZARDS.items():
        if model in models:
            found[name] = Variant(MAIN, models[model])
    for name, model in _PUBLISHED_HAZARDS.items():
        if model in models and inputs.population == "USA":
            found[name] = Variant(MAIN, with_published(models[model], published, settings))
    return found


class _ObesityAlone(NamedTuple):
    """What a scenario that changes only smoking shares with the baseline."""

    frames: list[Part]
    changes: dict[str, Array]
    """In life expectancy, for each variant."""
    ratios: dict[str, Array]
    """Of death rates, for the variants that are combined with smoking."""


@dataclass(frozen=True)
class Effects:
    """One population's effects from one base year. All scenarios share the same draws."""

    outlook: Outlook
    variants: Mapping[str, Variant]
    death_rates: DeathRates
    cohorts: pd.DataFrame
    smoking: SmokingProjection | None

    def frames(self, scenarios: Mapping[str, Scenario]) -> Parts:
        gains = defaultdict[tuple[str, str], ScenarioChange](ScenarioChange)
        at_start: dict[str, Array] = {}
        baseline = self._obesity(BASELINE, Scenario(), at_start)
        for name, scenario in {BASELINE: Scenario(), **scenarios}.items():
            own = self._obesity(name, scenario, at_start) if scenario.changes_bmi else baseline
            frames, changes = list(own.frames), {("obesity", v): c for v, c in own.changes.items()}
            if (smoking := self._smoking_ratios(name)) is not None:
                for label, obesity in own.ratios.items():
                    ratios = np.multiply(obesity, smoking, order="F")
                    changes["combined", label] = self._change_in_expectancy(ratios)
                    if label == MAIN:
                        frames.append(self._ratios(ratios, "combined"))
            for (driver, label), change in changes.items():
                gain = gains[driver, label].of(change)
                frames.append(self._effects(change, gain, driver=driver, variant=label))
            yield from labelled(frames, scenario=name, base_year=self.outlook.base_year)

    def _obesity(self, name: str, scenario: Scenario, at_start: dict[str, Array]) -> _ObesityAlone:
        """The first call puts each variant's hazard in the base year into `at_start`."""
        main = self._course(MAIN, name, scenario)
        found = _ObesityAlone([*_classes(main, self.outlook.years), self._prevalence(main)], {}, {})
        for label, variant in self.variants.items():
            is_main = variant.course == MAIN
            course = main if is_main else self._course(variant.course, name, scenario)
            hazard = mean_hazard(course, variant.hazard)
            at_base = at_start.setdefault(label, hazard[:, :, :1].copy(order="F"))
            # As in the paper, BMI has no effect from age 85.
            ratios = np.ones((*hazard.shape[:-1], hazard.shape[-1] + 1), order="F")
            np.divide(hazard, at_base, out=ratios[..., :-1])
            found.changes[label] = self._change_in_expectancy(ratios)
            if label in _COMBINED_VARIANTS:
                found.ratios[label] = ratios
        found.frames.append(self._ratios(found.ratios[MAIN], "obesity"))
        return found

    @cached_property
    def _axes(self) -> dict[str, object]:
        return {"sex": SEXES, "year": self.outlook.years}

    def _course(self, course: str, name: str, scenario: Scenario) -> Course:
        moved = None
        if scenario.cohort_paths.obesity_at_40:
            own, baseline = (self.cohorts[self.cohorts.scenario == s] for s in (name, BASELINE))
            moved = path_log_odds(own, baseline, self.outlook.years, MID_AGES)
        return self.outlook.course(course, scenario, moved)

    def _smoking_ratios(self, scenario: str) -> Array | None:
        base_year, years = self.outlook.base_year, self.outlook.years
        if self.smoking is None or base_year not in self.smoking.supported_years:
            return None
        by_sex = [self.smoking.project(sex, base_year, years, scenario).ratios for sex in SEXES]
        return np.stack(by_sex, axis=1)

    def _change_in_expectancy(self, ratios: Array) -> Array:
        base = self.death_rates.only(np.array([self.outlook.base_year])).rates[:, 0, AGES]
        by_sex = [
            scaled_expectancy(rates, ratios[:, sex], GROUP_OF_AGE)
            - scaled_expectancy(rates, np.ones(len(smoking_cohorts.AGE_STARTS)), GROUP_OF_AGE)
            for sex, rates in enumerate(base)
        ]
        return np.stack(by_sex, axis=1)

    def _effects(self, change: Array, gain: Array, **labels: str) -> Part:
        estimates = summarise(change_years=change, scenario_change_years=gain)
        return "effects", Grid(self._axes, **labels, **estimates)

    def _ratios(self, ratios: Array, driver: str) -> Part:
        axes = self._axes | {"age": smoking_cohorts.AGE_STARTS}
        return "ratios", Grid(axes, driver=driver, **summarise(death_rate_ratio=ratios))

    def _prevalence(self, course: Course) -> Part:
        """Ages are weighted as in the starting survey, or equally where it has no counts."""
        people = self.outlook.basis.measured[-1].people_at(MID_AGES)
        weights = people if np.isfinite(people).all() else np.ones_like(people)
        weights = weights / weights.sum(axis=1, keepdims=True)
        shares = np.einsum("dsyac,sa->dsyc", course.current, weights)
        obese = summarise(obese_share=shares[..., 2] + shares[..., 3])
        heaviest = summarise(obese_2_share=shares[..., 3])
        return "prevalence", Grid(self._axes, **obese, **heaviest)


def _classes(course: Course, years: np.ndarray) -> Parts:
    measures = {
        "current": (course.current, BMI_CLASSES),
        "at_25": (course.at_25, ("normal", "overweight", "obese")),
    }
    for measure, (shares, classes) in measures.items():
        axes = {"sex": SEXES, "year": years, "age": AGE_STARTS, "bmi_class": classes}
        yield "classes", Grid(axes, measure=measure, **summarise(share=shares))
