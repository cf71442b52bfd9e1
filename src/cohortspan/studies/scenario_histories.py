"""Scenarios as the papers' methods see them: as changes to the cohorts' histories."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import logit

from cohortspan.config.scenario_keys import RateChange, Scenario
from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, STATUS, grid_frame
from cohortspan.forecast.cohort_histories import BIRTH_COHORTS, BIRTH_YEARS, by_birth_year
from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Array
from cohortspan.studies.base import MAIN
from cohortspan.studies.obesity.inputs import MID_AGES, Inputs
from cohortspan.studies.obesity.outlook import Outlook, heavier, supported_years

COHORTS = Columns(
    population=str,
    scenario=str,
    sex=str,
    birth_cohort=int,
    years_smoked_before_40=float,
    obesity_at_40=float,
)
_IN_PAPERS = (
    "Its rows in the papers' marts are what each paper's method says. Quote scenario_effects."
)
_AGES = np.arange(40)
_AROUND_40 = np.isin(MID_AGES, (37, 42))


@dataclass(frozen=True)
class SmokingRates:
    """Yearly probabilities over (sex, birth year, age below 40)."""

    initiation: Array
    cessation: Array

    @classmethod
    def from_frame(cls, rates: pd.DataFrame, source: str) -> SmokingRates | None:
        """The user's rates, else those of the cohorts' own source, else any that are complete.

        A cohort that lacks an age takes the rate of the nearest cohort that has it.
        """
        for candidate in ("user_table", source, "cisnet", "survey_recall"):
            rows = rates[(rates.source == candidate) & rates.age.isin(_AGES)]
            if rows.groupby(["sex", "age"]).ngroups == len(SEXES) * len(_AGES):
                return cls(*(_filled(rows, name) for name in ("initiation_rate", "cessation_rate")))
        return None

    def continued_to(self, last_age: int) -> SmokingRates:
        """From 40 nobody starts, and smokers quit at their cohort's mean rate at 35-39."""
        later = np.zeros(last_age + 1 - len(_AGES))
        quitting = self.cessation[..., -5:].mean(axis=-1, keepdims=True) + later
        return SmokingRates(
            np.concatenate([self.initiation, np.zeros_like(quitting)], axis=-1),
            np.concatenate([self.cessation, quitting], axis=-1),
        )

    def prevalence(self, scenario: Scenario) -> tuple[Array, Array]:
        """The shares who have ever smoked and who smoke, over (sex, birth year, age)."""
        starting = _changed(self.initiation, scenario.smoking_initiation)
        quitting = _changed(self.cessation, scenario.smoking_cessation)
        ever = 1 - np.cumprod(1 - starting, axis=-1)
        smoking = np.diff(ever, prepend=0)
        for age in range(1, smoking.shape[-1]):
            smoking[..., age] += smoking[..., age - 1] * (1 - quitting[..., age])
        return ever, smoking


def _filled(rows: pd.DataFrame, name: str) -> Array:
    wide = rows.pivot(index="birth_cohort", columns=["sex", "age"], values=name).sort_index(axis=1)
    by_year = wide.reindex(BIRTH_YEARS // 5 * 5).ffill().bfill().to_numpy(float)
    return by_year.reshape(len(BIRTH_YEARS), len(SEXES), -1).swapaxes(0, 1)


def _changed(probability: Array, change: RateChange | None) -> Array:
    """The multiplier acts on the hazard, so that a probability stays below 1."""
    if change is None or change.multiplier == 1:
        return probability
    applies = BIRTH_YEARS[:, None] + np.arange(probability.shape[-1]) >= change.from_year
    return np.where(applies, 1 - (1 - probability) ** change.multiplier, probability)


def ratio(changed: Array, baseline: Array) -> Array:
    return np.divide(changed, baseline, out=np.ones_like(changed), where=baseline > 0)


@dataclass(frozen=True)
class Baseline:
    """What one population's scenarios depart from."""

    histories: pd.DataFrame
    smoking: SmokingRates | None
    bmi: Inputs

    @classmethod
    def by_population(
        cls,
        histories: pd.DataFrame,
        smoking_rates: pd.DataFrame,
        surveyed: pd.DataFrame,
        coefficients: pd.DataFrame,
        settings: Settings,
    ) -> dict[str, Baseline]:
        """For each population with cohort histories. Without scenarios none is needed."""
        defaults = histories[histories.is_default].groupby("population")
        return {
            population: cls(
                own,
                SmokingRates.from_frame(
                    smoking_rates[smoking_rates.population == population], own.source.iloc[0]
                ),
                Inputs.from_frames(population, surveyed, coefficients, settings, with_draws=False),
            )
            for population, own in (defaults if settings.scenarios else ())
        }

    def lacks(self, scenario: Scenario) -> str | None:
        if scenario.changes_smoking_rates and self.smoking is None:
            return "It needs a smoking_rates table with both sexes and every age below 40."
        if scenario.bmi_transitions and not supported_years(self.bmi):
            return "It needs the BMI projection's bmi_distributions and bmi_coefficients tables."
        return None

    def cohorts(self, scenario: Scenario) -> pd.DataFrame:
        series = {
            "years_smoked_before_40": self._years_smoked(scenario),
            "obesity_at_40": self._obesity(scenario),
        }
        for name, by_sex in scenario.cohort_paths:
            for sex, path in by_sex.items():
                at = np.searchsorted(BIRTH_COHORTS, list(path))
                series[name][SEXES.index(sex), at] = list(path.values())
        return grid_frame({"sex": SEXES, "birth_cohort": BIRTH_COHORTS}, **series)

    def outlook(self, from_year: int, last_year: int) -> Outlook:
        """The BMI projection from the last year before a change that the surveys support."""
        years = supported_years(self.bmi)
        start = max((year for year in years if year <= from_year), default=years[0])
        return Outlook(self.bmi, start, last_year)

    def _years_smoked(self, scenario: Scenario) -> Array:
        """The rates give the proportion of change, so the series keeps its own level."""
        years = by_birth_year(self.histories, "years_smoked_before_40", BIRTH_COHORTS + 2.0)
        if not (scenario.changes_smoking_rates and self.smoking):
            return years
        changed, unchanged = (
            _by_cohort(self.smoking.prevalence(course)[1].sum(axis=-1))
            for course in (scenario, Scenario())
        )
        return np.minimum(years * ratio(changed, unchanged), len(_AGES))

    def _obesity(self, scenario: Scenario) -> Array:
        born = BIRTH_COHORTS + 2.0
        if plateau := scenario.obesity_plateau:
            born = np.minimum(born, plateau.from_year - 40)
        obesity = by_birth_year(self.histories, "obesity_at_40", born)
        if not scenario.bmi_transitions:
            return obesity
        outlook = self.outlook(scenario.bmi_transitions.from_year, BIRTH_YEARS[-1] + 40)
        changed, unchanged = (
            logit(course.current[0][:, :, _AROUND_40, 2:].sum(axis=-1).mean(axis=-1))
            for course in (outlook.course(MAIN, scenario), outlook.baseline)
        )
        shift = (changed - unchanged)[:, np.maximum(BIRTH_YEARS + 40 - outlook.base_year, 0)]
        return heavier(np.stack([1 - obesity, obesity], -1), _by_cohort(shift)[..., None])[..., 1]


def _by_cohort(by_year: Array) -> Array:
    return by_year.reshape(len(SEXES), -1, 5).mean(axis=-1)


def path_log_odds(changed: pd.DataFrame, baseline: pd.DataFrame, years: Any, ages: Any) -> Array:
    """How far a path of obesity at 40 moves the odds from that age on, over (sex, year, age)."""
    born = np.asarray(years)[:, None] - ages
    new, old = (
        logit(by_birth_year(cohorts, "obesity_at_40", born).clip(1e-6, 1 - 1e-6))
        for cohorts in (changed, baseline)
    )
    return (new - old) * (ages >= 40)


def scenario_tables(
    histories: pd.DataFrame,
    smoking_rates: pd.DataFrame,
    surveyed: pd.DataFrame,
    coefficients: pd.DataFrame,
    populations: pd.DataFrame,
    settings: Settings,
) -> dict[str, pa.Table]:
    cohorts, status = [], []
    baselines = Baseline.by_population(histories, smoking_rates, surveyed, coefficients, settings)
    for population in populations.population:
        baseline = baselines.get(population)
        for name, scenario in settings.scenarios.items():
            key = {"population": population, "analysis": "scenarios_in_papers", "part": name}
            lack = baseline.lacks(scenario) if baseline else "It needs a cohort_histories table."
            if keys := " or ".join(scenario.keys_beyond_the_papers):
                lack = f"The papers' methods cannot express {keys}, so it has no rows there."
            if baseline is None or lack:
                status.append(key | {"status": "not_run", "note": lack})
                continue
            cohorts.append(baseline.cohorts(scenario).assign(population=population, scenario=name))
            status.append(key | {"status": "complete", "note": _IN_PAPERS})
    return {"cohorts": COHORTS.table(*cohorts), "status": STATUS.table(status)}
