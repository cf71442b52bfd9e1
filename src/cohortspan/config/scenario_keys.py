"""What a scenario in cohortspan.toml may say. docs/scenarios.md says what each part assumes."""

from __future__ import annotations

import difflib
import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

BmiClass = Literal["normal", "overweight", "obese_1", "obese_2"]
BMI_CLASSES: tuple[BmiClass, ...] = get_args(BmiClass)
Sex = Literal["female", "male"]
_OLDEST_AGE = 110


def _require_five_year_cohort(year: int) -> int:
    if year % 5 or not 1865 <= year <= 2040:
        raise ValueError("name a cohort by its first birth year: 1865, 1870 and so on to 2040")
    return year


_Cohort = Annotated[int, AfterValidator(_require_five_year_cohort)]
_Years = Annotated[float, Field(ge=0, le=40, strict=True)]
_Share = Annotated[float, Field(gt=0, lt=1, strict=True)]


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _keys_are_known(cls, given: Any) -> Any:
        known = list(cls.model_fields)
        if not isinstance(given, Mapping):
            raise ValueError(f"write it as a table, with keys from {', '.join(known)}")
        for key in given:
            if key not in known:
                close = difflib.get_close_matches(key, known, n=1) or known
                raise ValueError(f"unknown key {key!r}. Use {' or '.join(close)}")
        return given


class Change(_Part):
    """What every change says: when it begins, and whom it reaches."""

    from_year: int = Field(ge=1950, le=2120, strict=True)
    sex: Literal["female", "male", "both"] = "both"
    from_age: int = Field(0, ge=0, le=_OLDEST_AGE, strict=True)
    to_age: int = Field(_OLDEST_AGE, ge=0, le=_OLDEST_AGE, strict=True)

    @property
    def is_limited(self) -> bool:
        return (self.sex, self.from_age, self.to_age) != ("both", 0, _OLDEST_AGE)

    @model_validator(mode="after")
    def _ages_are_ordered(self) -> Self:
        if self.to_age < self.from_age:
            raise ValueError("to_age must not be below from_age")
        return self


class GradualChange(Change):
    by_year: int | None = Field(None, ge=1950, le=2200, strict=True)
    """The year in which it is complete, after equal yearly steps. Without it, `from_year`."""

    @model_validator(mode="after")
    def _years_are_ordered(self) -> Self:
        if self.by_year is not None and self.by_year < self.from_year:
            raise ValueError("by_year must not come before from_year")
        return self


class PrevalenceChange(GradualChange):
    multiplier: float = Field(ge=0, le=5, strict=True)


class DeathRateChange(GradualChange):
    multiplier: float = Field(ge=0.1, le=10, strict=True)


class WeightLoss(GradualChange):
    eligible_bmi: float = Field(30.0, ge=25, le=50, strict=True)
    uptake: float = Field(ge=0, le=1, strict=True)
    """The share of the eligible who have taken it up."""
    weight_lost: float = Field(ge=0, le=0.5, strict=True)
    """As a share of body weight."""
    share_stopping: float = Field(0.0, ge=0, le=1, strict=True)
    share_regained: float = Field(1.0, ge=0, le=1, strict=True)
    """Of the weight that they lost, by those who stop."""


class RateChange(Change):
    multiplier: float = Field(ge=0, le=20, strict=True)


class TransitionShift(Change):
    odds_ratio: float = Field(ge=0.01, le=100, strict=True)
    """On the odds of ending a decade in a heavier class rather than a lighter one."""
    share_affected: float = Field(1.0, ge=0, le=1, strict=True)
    classes: tuple[BmiClass, ...] = Field(BMI_CLASSES, min_length=1)
    """The classes, at the start of a decade, whose members it reaches."""


class CohortPaths(_Part):
    years_smoked_before_40: dict[Sex, dict[_Cohort, _Years]] = {}
    obesity_at_40: dict[Sex, dict[_Cohort, _Share]] = {}


class Scenario(_Part):
    description: str = ""
    smoking_initiation: RateChange | None = None
    smoking_cessation: RateChange | None = None
    bmi_transitions: TransitionShift | None = None
    obesity_plateau: Change | None = None
    cohort_paths: CohortPaths = Field(default_factory=lambda: CohortPaths.model_validate({}))
    smoking_prevalence: PrevalenceChange | None = None
    obesity_prevalence: PrevalenceChange | None = None
    weight_loss: WeightLoss | None = None
    death_rates: DeathRateChange | None = None

    @property
    def changes_smoking(self) -> bool:
        path = self.cohort_paths.years_smoked_before_40
        return bool(self.changes_smoking_rates or self.smoking_prevalence or path)

    @property
    def changes_bmi(self) -> bool:
        ways = (self.bmi_transitions, self.obesity_plateau, self.cohort_paths.obesity_at_40)
        return any((*ways, self.obesity_prevalence, self.weight_loss))

    @property
    def keys_beyond_the_papers(self) -> list[str]:
        """Those that the papers' methods cannot express, and so would silently ignore."""
        return [
            f"{key} by age or sex" if part.is_limited else key
            for key, part in self
            if isinstance(part, GradualChange) or (isinstance(part, Change) and part.is_limited)
        ]

    @property
    def changes_smoking_rates(self) -> bool:
        return bool(self.smoking_initiation or self.smoking_cessation)

    @model_validator(mode="after")
    def _each_behaviour_is_set_once(self) -> Self:
        if self.changes_smoking_rates and self.cohort_paths.years_smoked_before_40:
            raise ValueError("give smoking rates or a path of years_smoked_before_40, not both")
        ways = (self.bmi_transitions, self.obesity_plateau, self.cohort_paths.obesity_at_40)
        if sum(map(bool, ways)) > 1:
            raise ValueError(
                "give only one of bmi_transitions, obesity_plateau and a path of obesity_at_40"
            )
        return self


def check_scenarios(scenarios: Mapping[str, Scenario], last_projection_year: int) -> None:
    """The rules that involve a scenario's name or another setting."""
    for name, scenario in scenarios.items():
        if name == "baseline":
            raise ValueError("scenarios.baseline: that name is taken. Choose another")
        if not re.fullmatch(r"[a-z][a-z0-9_]{0,59}", name):
            raise ValueError(
                f"scenarios.{name}: name it with up to 60 lower-case letters, digits and "
                "underscores, starting with a letter"
            )
        for key, part in scenario:
            if isinstance(part, Change) and part.from_year >= last_projection_year:
                raise ValueError(
                    f"scenarios.{name}.{key}: from_year must come before last_projection_year, "
                    f"{last_projection_year}"
                )
