"""How much smoking and BMI raise a person's risks of death and of poor health, and how soon."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortspan.forecast.base import SEXES
from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.risks.lexis_grid import ADULT_AGE, Curve
from cohortspan.stats.base import Array

OUTCOMES = ("death", "poor_health")
SMOKING, BMI = "smoking", "bmi"
SAFE_BMI, HIGHEST_BMI, BMI_STEP = 25.0, 50.0, 5.0
BMI_HALF_LIFE = 5.0
"""The years in which risk moves half of the way to that of a new weight. It is an assumption."""
_CIGARETTES_A_DAY = 20


@dataclass(frozen=True)
class RelativeRisks:
    """Logs over (outcome, sex, age): a smoker's against a never smoker's, or for 5 units of BMI."""

    logs: Array
    standard_errors: Array

    @classmethod
    def from_frame(cls, table: pd.DataFrame, risk: str) -> RelativeRisks | None:
        """None unless the table has both outcomes for both sexes."""
        rows = table[table.risk == risk]
        if rows.groupby(["outcome", "sex"]).ngroups < len(OUTCOMES) * len(SEXES):
            return None
        rows = rows.assign(log=np.log(rows.relative_risk), error=rows.log_standard_error.fillna(0))
        by_outcome = [rows[rows.outcome == outcome] for outcome in OUTCOMES]
        logs, errors = (
            np.array([Curve.from_rows(own, "age", name).at(AGES) for own in by_outcome])
            for name in ("log", "error")
        )
        return cls(logs * (AGES >= ADULT_AGE), errors * (AGES >= ADULT_AGE))

    @property
    def versions(self) -> Array:
        """The logs as estimated and one standard error higher: (outcome, version, sex, 1, age)."""
        return np.stack([self.logs, self.logs + self.standard_errors], axis=1)[..., None, :]


def bmi_steps(bmi: Array) -> Array:
    """The steps of 5 units above 25. Too few people lie above 50 to show a further rise."""
    return (bmi.clip(SAFE_BMI, HIGHEST_BMI) - SAFE_BMI) / BMI_STEP


def excess_left_after_quitting() -> Array:
    """The share of a smoker's excess risk that remains, over (age, age at quitting).

    This is the curve of CISNET's Smoking History Generator. People quit in mid-year.
    """
    years = (AGES[:, None] - AGES).clip(min=0) + 0.5
    pace = -0.1711 + 0.00102 * _CIGARETTES_A_DAY + 0.00171 * AGES
    return np.exp(pace.clip(max=0) * years**1.08)


def after_bmi_lag(ratios: Array) -> Array:
    """Ratios of risk along a cohort's ages, each closing its gap to the given one gradually."""
    pace = 1 - 0.5 ** (1 / BMI_HALF_LIFE)
    changes = np.moveaxis(ratios - 1, -1, 0) * pace
    for age in range(1, len(changes)):
        changes[age] += changes[age - 1] * (1 - pace)
    return 1 + np.moveaxis(changes, 0, -1)
