"""Which models are fitted, on whom, and with which covariates."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from cohortspan.studies.base import MAIN

CHANGES = ("stable", "large_loss", "small_loss", "small_gain", "large_gain")
CLASSES = ("normal", "underweight", "overweight", "obese_1", "obese_2")
MARGINAL_STRUCTURAL, COX = "marginal_structural", "cox"

# Each specification holds those before it.
ADDED_COVARIATES = {
    "weight_only": (),
    "sociodemographic": (
        *("sex", "age", "race", "education"),
        *("marital_status", "log_income", "log_wealth"),
    ),
    "health_behaviors": ("smoking_status", "is_active"),
    "health_conditions": ("has_disease", "new_diagnosis", "poor_health"),
}
SPECIFICATIONS = tuple(ADDED_COVARIATES)
_FIXED = {"sex": "sex", "age": "baseline_age", "race": "race", "education": "education"}
_NUMERIC = ("log_income", "log_wealth")
_IN_THE_FILE = {
    "log_income": "household_income",
    "log_wealth": "household_wealth",
    "has_disease": "diagnoses",
    "new_diagnosis": "diagnoses",
    "poor_health": "self_rated_health",
    "ever_smoked": "smoking_status",
    "ever_had_disease": "diagnoses",
    "ever_in_poor_health": "self_rated_health",
}


@dataclass(frozen=True)
class Covariates:
    """A specification's covariates, split by whether a panel has them."""

    present: tuple[str, ...]
    absent: tuple[str, ...]
    is_usable: bool
    """False where the panel has none of those that the specification adds."""

    @classmethod
    def of(cls, specification: str, intervals: pd.DataFrame) -> Covariates:
        steps = SPECIFICATIONS[: SPECIFICATIONS.index(specification) + 1]
        names = [name for step in steps for name in ADDED_COVARIATES[step]]
        present = tuple(name for name in names if intervals[_FIXED.get(name, name)].notna().any())
        added = ADDED_COVARIATES[specification]
        absent = tuple(name for name in names if name not in present)
        return cls(present, absent, not added or any(name in present for name in added))

    @property
    def fixed(self) -> list[str]:
        return [_FIXED[name] for name in self.present if name in _FIXED]

    @property
    def current(self) -> list[str]:
        return [name for name in self.present if name not in _FIXED]

    @property
    def baseline(self) -> list[str]:
        return [*self.fixed, *(f"baseline_{name}" for name in self.current)]

    @property
    def prior(self) -> list[str]:
        return [f"prior_{name}" for name in self.current]

    @property
    def omitted(self) -> str | None:
        return in_the_file(*self.absent) or None


def in_the_file(*names: str) -> str:
    """Derived columns by the names that a user knows."""
    return ", ".join(dict.fromkeys(_IN_THE_FILE.get(name, name) for name in names))


def with_categories(intervals: pd.DataFrame) -> pd.DataFrame:
    """Rows of `weight_change_intervals`, with each category typed and its reference first."""
    varying = [n for names in ADDED_COVARIATES.values() for n in names if n not in _FIXED]
    types: dict[str, str | pd.CategoricalDtype] = dict.fromkeys(
        ("sex", "race", "education", "interval_number"), "category"
    )
    for prefix in ("", "prior_", "baseline_"):
        types |= {prefix + name: "category" for name in varying if name not in _NUMERIC}
    for name in ("weight_change", "unit_change"):
        types[name] = types[f"previous_{name}"] = pd.CategoricalDtype(CHANGES)
    types["baseline_class"] = pd.CategoricalDtype(CLASSES)
    return intervals.astype(types).sort_values(["person", "interval_number"], ignore_index=True)


@dataclass(frozen=True)
class Sample:
    name: str
    column: str = "person"
    keeps: Callable[[pd.Series], pd.Series] = pd.Series.notna


@dataclass(frozen=True)
class Model:
    variant: str = MAIN
    specification: str = "health_conditions"
    sample: Sample = Sample("all")
    change: str = "weight_change"
    baseline_weight: tuple[str, ...] = ("baseline_class",)
    holds_previous_change: bool = True

    @property
    def previous_change(self) -> str:
        return f"previous_{self.change}"

    @property
    def exposures(self) -> list[str]:
        """The columns whose hazard ratios are published."""
        previous = [self.previous_change] if self.holds_previous_change else []
        return [*self.baseline_weight, *previous, self.change]

    @property
    def estimators(self) -> tuple[str, ...]:
        return (MARGINAL_STRUCTURAL, COX) if self.variant == MAIN else (MARGINAL_STRUCTURAL,)


def term_names(column: str) -> dict[str, str]:
    """The published name of each of an exposure's regressors."""
    if column == "baseline_class":
        return {f"{column}={level}": level for level in CLASSES[1:]}
    if column.endswith("_change"):
        prefix = "previous_" if column.startswith("previous_") else ""
        return {f"{column}={level}": prefix + level for level in CHANGES[1:]}
    return {column: column}


def _equal_to(wanted: object) -> Callable[[pd.Series], pd.Series]:
    return lambda values: values == wanted


_NEVER_SMOKERS = Sample("never_smokers", "ever_smoked", _equal_to(False))
_SENSITIVITY_SAMPLES = (
    Sample("never_diagnosed", "ever_had_disease", _equal_to(False)),
    Sample("always_in_good_health", "ever_in_poor_health", _equal_to(False)),
    _NEVER_SMOKERS,
)

MODELS = (
    *(Model(specification=name) for name in SPECIFICATIONS),
    Model(sample=Sample("ever_smokers", "ever_smoked", _equal_to(True))),
    Model(sample=_NEVER_SMOKERS),
    *(
        Model(sample=Sample(f"baseline_{c}", "baseline_class", _equal_to(c)), baseline_weight=())
        for c in CLASSES
    ),
    *(Model(sample.name, sample=sample) for sample in _SENSITIVITY_SAMPLES),
    Model(
        "no_early_deaths",
        sample=Sample("no_early_deaths", "years_to_death", lambda years: ~(years <= 8)),
    ),
    Model("quadratic_bmi", baseline_weight=("baseline_bmi", "baseline_bmi_squared")),
    *(Model("bmi_units", name, change="unit_change") for name in SPECIFICATIONS),
    Model("latest_change_only", holds_previous_change=False),
)
