"""A scenario as ratios of average risk to the baseline's, on each simulated path."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from cohortspan.config.scenario_keys import Scenario
from cohortspan.forecast.base import SEXES, random_stream
from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.paths import with_point_estimate
from cohortspan.forecast.risks.cohort_grid import by_year
from cohortspan.forecast.risks.projection import NEEDS, RiskProjection
from cohortspan.forecast.risks.relative_risks import BMI, OUTCOMES, SMOKING
from cohortspan.forecast.scenarios.bmi_changes import change_bmi
from cohortspan.forecast.scenarios.reach import RiskChange, multipliers
from cohortspan.forecast.scenarios.smoking_changes import change_smoking
from cohortspan.stats.base import Array


def lacks(projection: RiskProjection, scenario: Scenario) -> str | None:
    """Why a scenario cannot be run on a population, if it cannot."""
    name = projection.observed.population
    if scenario.changes_smoking and not projection.smoking:
        return f"A change in smoking needs, for {name}, {NEEDS[SMOKING]}."
    if scenario.changes_bmi and not projection.bmi:
        return f"A change in BMI needs, for {name}, {NEEDS[BMI]}."
    return None


@dataclass(frozen=True)
class ScenarioRisks:
    """Smoking and BMI are projected apart, so their ratios multiply."""

    projection: RiskProjection
    scenario: Scenario

    @cached_property
    def changes(self) -> dict[str, RiskChange]:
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

    def death_ratios(self, years: ArrayLike) -> Array:
        """Over (path, sex, year, age). Where no path differs from the first, there is only one."""
        stress = multipliers(self.scenario.death_rates, np.add.outer(years, 0 * AGES))
        return self._ratios("death", years, np.log(stress))

    def poor_health_ratios(self, years: ArrayLike) -> Array:
        return self._ratios("poor_health", years, np.zeros((len(SEXES), np.size(years), len(AGES))))

    def _ratios(self, outcome: str, years: ArrayLike, logs: Array) -> Array:
        """On each path, the log ratio moves in a straight line with each risk's own error."""
        draws, errors = [], []
        for risk, change in self.changes.items():
            estimate, higher = by_year(change.log_ratios[OUTCOMES.index(outcome)], years)
            logs = logs + estimate
            if (higher != estimate).any():
                draws.append(self._draws(risk, outcome))
                errors.append(higher - estimate)
        if not draws:
            return np.exp(logs[None], dtype=np.float32)
        weights = np.column_stack([np.ones_like(draws[0]), *draws]).astype(np.float32)
        paths = np.tensordot(weights, np.array([logs, *errors], np.float32), 1)
        return np.exp(paths, out=paths)

    def _draws(self, risk: str, outcome: str) -> Array:
        """One standard normal for each path, which every scenario shares."""
        settings = self.projection.settings
        rng = random_stream(settings, "relative_risks", risk, outcome)
        return with_point_estimate(rng.standard_normal(settings.simulations))
