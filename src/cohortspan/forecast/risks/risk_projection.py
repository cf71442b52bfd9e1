"""One population's projection of smoking and BMI: its fit, its stored terms and its baseline."""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property
from typing import TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import DeathRates
from cohortspan.forecast.risks.bmi_surface import CLASS_SHARES, BmiTerms, class_shares, fit_bmi
from cohortspan.forecast.risks.lexis_grid import FIRST_BIRTH_YEAR, Curve, cohort_death_rates
from cohortspan.forecast.risks.relative_risks import BMI, SMOKING, RelativeRisks
from cohortspan.forecast.risks.smoking_course import SmokingCourse, SmokingTerms, follow_smoking
from cohortspan.forecast.risks.smoking_fit import fit_smoking, rate_patterns
from cohortspan.stats.base import Array

COHORT_MIDDLE = 2
"""The birth year, counted from its first, at which a five-year cohort's history stands."""
NEEDS = {
    risk: f"the tables cohort_histories, {table} and relative_risks (of death and of poor health, "
    "for each sex)"
    for risk, table in ((SMOKING, "smoking_rates"), (BMI, "bmi_distributions"))
}
_Terms = TypeVar("_Terms", SmokingTerms, BmiTerms)


@dataclass(frozen=True)
class RiskInputs:
    """One population's rows of the tables that the projection is fitted to."""

    histories: pd.DataFrame
    smoking_rates: pd.DataFrame
    smoking_surveys: pd.DataFrame
    bmi_surveys: pd.DataFrame
    relative_risks: pd.DataFrame


@dataclass(frozen=True)
class RiskProjection:
    """Either risk is None where the population lacks its inputs."""

    observed: DeathRates
    settings: Settings
    relative_risks: pd.DataFrame
    smoking: SmokingTerms | None = None
    bmi: BmiTerms | None = None

    @classmethod
    def fit(cls, inputs: RiskInputs, observed: DeathRates, settings: Settings) -> RiskProjection:
        if inputs.histories.empty:
            return cls(observed, settings, inputs.relative_risks)
        middles = inputs.histories.assign(born=inputs.histories.birth_cohort + COHORT_MIDDLE)
        smoking = bmi = None
        risks = RelativeRisks.from_frame(inputs.relative_risks, SMOKING)
        if risks and (patterns := rate_patterns(inputs.smoking_rates)):
            years = Curve.from_rows(middles, "born", "years_smoked_before_40")
            surveys = inputs.smoking_surveys
            smoking = fit_smoking(years, patterns, surveys, risks, observed, settings)
        if RelativeRisks.from_frame(inputs.relative_risks, BMI):
            obesity = Curve.from_rows(middles, "born", "obesity_at_40")
            bmi = fit_bmi(obesity, inputs.bmi_surveys, observed)
        return cls(observed, settings, inputs.relative_risks, smoking, bmi)

    @classmethod
    def from_terms(
        cls,
        terms: pd.DataFrame,
        relative_risks: pd.DataFrame,
        observed: DeathRates,
        settings: Settings,
    ) -> RiskProjection:
        """The projection whose `term_rows` these are."""
        smoking, bmi = _read_terms(SmokingTerms, terms), _read_terms(BmiTerms, terms)
        return cls(observed, settings, relative_risks, smoking, bmi)

    def term_rows(self) -> list[pd.DataFrame]:
        return [
            curve.rows().assign(risk=risk, term=term)
            for risk, terms in ((SMOKING, self.smoking), (BMI, self.bmi))
            if terms
            for term, curve in vars(terms).items()
        ]

    @property
    def birth_years(self) -> NDArray[np.int64]:
        last = max(self.settings.last_projection_year, FIRST_BIRTH_YEAR)
        return np.arange(FIRST_BIRTH_YEAR, last + 1)

    @cached_property
    def death_rates(self) -> Array:
        return cohort_death_rates(self.observed, self.birth_years, self.settings)

    def risks(self, risk: str) -> RelativeRisks:
        risks = RelativeRisks.from_frame(self.relative_risks, risk)
        assert risks, "a risk is fitted only where it has relative risks"
        return risks

    @cached_property
    def smokers_excess(self) -> Array:
        """Over (outcome, version, sex, 1, age). See `smoking_course` for the versions."""
        return np.expm1(self.risks(SMOKING).versions[:, [0, 1, 0]])

    @cached_property
    def smoking_course(self) -> SmokingCourse:
        """In three versions: as estimated, with risks one standard error higher, and deathless."""
        assert self.smoking
        death_rates = np.multiply.outer([1, 1, 0], self.death_rates)
        hazards = self.smoking.hazards(self.birth_years)
        return follow_smoking(*hazards, self.smokers_excess[0], death_rates)

    @cached_property
    def shares(self) -> dict[str, Array]:
        """The baseline's columns of `risk_factors`, over (sex, birth year, age)."""
        shares = smoking_shares(self.smoking_course) if self.smoking else {}
        if self.bmi:
            shares |= bmi_shares(self.bmi.shares_above_cuts(self.birth_years))
        return shares


def smoking_shares(course: SmokingCourse) -> dict[str, Array]:
    return {"current_smoker_share": course.current[0], "former_smoker_share": course.former[0]}


def bmi_shares(above_cuts: Array) -> dict[str, Array]:
    classes = dict(zip(CLASS_SHARES, class_shares(above_cuts).clip(0, 1), strict=True))
    return {"obesity_share": above_cuts[1].clip(0, 1), **classes}


def _read_terms(kind: type[_Terms], terms: pd.DataFrame) -> _Terms | None:
    by_term = [terms[terms.term == field.name] for field in fields(kind)]
    if any(rows.empty for rows in by_term):
        return None
    return kind(*(Curve.from_rows(rows, "position", "value") for rows in by_term))
