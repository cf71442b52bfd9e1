"""A scenario as ratios of average risk to the baseline's, on each simulated path."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache, cached_property
from statistics import NormalDist

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from cohortspan.config.scenario_keys import Change, Scenario
from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, DeathRates, random_stream
from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.paths import with_point_estimate
from cohortspan.forecast.risks.lexis_grid import by_year
from cohortspan.forecast.risks.relative_risks import BMI, OUTCOMES, SMOKING
from cohortspan.forecast.risks.risk_projection import NEEDS, RiskProjection
from cohortspan.forecast.scenarios.bmi_changes import change_bmi
from cohortspan.forecast.scenarios.reach import RiskChange, multipliers
from cohortspan.forecast.scenarios.smoking_changes import change_smoking
from cohortspan.runtime.cache import shared_within_build
from cohortspan.stats.base import Array


def caution(scenario: Scenario, observed: DeathRates) -> str:
    """What whoever reads a scenario's results must be told, or nothing."""
    first = min((part.from_year for _, part in scenario if isinstance(part, Change)), default=None)
    if first is None or first > observed.years[-1]:
        return ""
    return (
        f"It begins in {first}, but {observed.population} is observed to {observed.years[-1]}. "
        "Those years do not change, so the next one shows all that it would have done by then."
    )


@dataclass(frozen=True)
class ScenarioRisks:
    """Smoking and BMI are projected apart, so their ratios multiply."""

    projection: RiskProjection
    scenario: Scenario

    @cached_property
    def changes(self) -> dict[str, RiskChange]:
        return shared_within_build((replace(self.projection), self.scenario), self._changes)

    def _changes(self) -> dict[str, RiskChange]:
        changes = {}
        if self.scenario.changes_smoking:
            changes[SMOKING] = change_smoking(self.projection, self.scenario)
        if self.scenario.changes_bmi:
            changes[BMI] = change_bmi(self.projection, self.scenario)
        return changes

    @property
    def shares(self) -> dict[str, Array]:
        """The columns of `risk_factors` that differ from the baseline's."""
        return {name: v for change in self.changes.values() for name, v in change.shares.items()}

    def death_ratios(self, years: ArrayLike, ages: NDArray[np.int64] = AGES) -> Array:
        """Over (path, sex, year, age). Where no path differs from the first, there is only one."""
        stress = multipliers(self.scenario.death_rates, np.add.outer(years, 0 * AGES))
        return self._ratios("death", years, ages, np.log(stress[..., ages]))

    def poor_health_ratios(self, years: ArrayLike, ages: NDArray[np.int64] = AGES) -> Array:
        unchanged = np.zeros((len(SEXES), np.size(years), len(ages)))
        return self._ratios("poor_health", years, ages, unchanged)

    def _ratios(
        self, outcome: str, years: ArrayLike, ages: NDArray[np.int64], logs: Array
    ) -> Array:
        """On each path, the log ratio moves in a straight line with each risk's own error."""
        draws, errors = [], []
        for risk, change in self.changes.items():
            estimate, higher = by_year(change.log_ratios[OUTCOMES.index(outcome)], years, ages)
            logs = logs + estimate
            if (higher != estimate).any():
                draws.append(self._draws(risk, outcome))
                errors.append(higher - estimate)
        if not draws:
            return np.exp(logs[None])
        weights = np.array([np.ones_like(draws[0]), *draws], np.float32)
        # Transposed, so that the result is in Fortran order like the rates that it multiplies.
        paths = np.tensordot(np.array([logs, *errors], np.float32).T, weights, 1).T
        return np.exp(paths, out=paths)

    def _draws(self, risk: str, outcome: str) -> Array:
        """One standard normal for each path, which every scenario shares."""
        settings = self.projection.settings
        count, rng = settings.simulations, random_stream(settings, "relative_risks", risk, outcome)
        return with_point_estimate(rng.permutation(_normal_scores(count)))

    def log_ratios(self, outcome: str, years: ArrayLike) -> Array:
        """The point estimate's parts from smoking and from BMI, over (risk, sex, year, age)."""
        parts = np.zeros((2, len(SEXES), np.size(years), len(AGES)))
        for risk, change in self.changes.items():
            parts[(SMOKING, BMI).index(risk)] = by_year(
                change.log_ratios[OUTCOMES.index(outcome), 0], years
            )
        return parts


@cache
def _normal_scores(count: int) -> Array:
    """Evenly spaced quantiles, so that an interval's width does not depend on the seed."""
    return np.array([NormalDist().inv_cdf((rank + 0.5) / count) for rank in range(count)])


@dataclass(frozen=True)
class StoredRisks:
    """The marts `risk_projection_terms` and `relative_risks`, from which scenarios are run."""

    terms: pd.DataFrame
    relative_risks: pd.DataFrame

    def projection(self, observed: DeathRates, settings: Settings) -> RiskProjection:
        terms, risks = (
            rows[rows.population == observed.population] for rows in vars(self).values()
        )
        return RiskProjection.from_terms(terms, risks, observed, settings)

    def lacks(self, population: str, scenario: Scenario) -> str | None:
        """Why a scenario cannot be run on a population, if it cannot."""
        projected = set(self.terms.risk[self.terms.population == population])
        for risk, name, is_changed in (
            (SMOKING, "smoking", scenario.changes_smoking),
            (BMI, "BMI", scenario.changes_bmi),
        ):
            if is_changed and risk not in projected:
                return f"A change in {name} needs, for {population}, {NEEDS[risk]}."
        return None

    def scenarios(self, observed: DeathRates, settings: Settings) -> dict[str, ScenarioRisks]:
        """Those of the settings that can be run on a population."""
        projection = self.projection(observed, settings)
        return {
            name: ScenarioRisks(projection, scenario)
            for name, scenario in settings.scenarios.items()
            if not self.lacks(observed.population, scenario)
        }
