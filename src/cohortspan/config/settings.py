"""Every setting of a build, with its default and its bounds."""

from __future__ import annotations

import difflib
import json
import math
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator, model_validator

from cohortspan.config.populations import known_code
from cohortspan.config.scenario_keys import Scenario, check_scenarios
from cohortspan.errors import InputError

MIN_FIT_YEARS = 10
MORTALITY_MODELS = (
    "combination",
    "age_period_cohort",
    "poisson_lee_carter",
    "lee_carter",
    "smoking",
    "obesity",
    "smoking_obesity",
    "smoking_obesity_interaction",
)
"""Named here, so that a misspelling is refused before the models' libraries are loaded."""


class Settings(BaseModel):
    """Validated settings. docs/settings.md lists the same names."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    populations: tuple[str, ...] = ()
    use_starter: bool = True
    start_age: int = Field(default=55, ge=40, le=75)
    end_age: int = Field(default=85, ge=50, le=90)
    first_fit_year: int = Field(default=1982, ge=1750, le=2100)
    last_fit_year: int | None = Field(default=None, ge=1750, le=2100)
    last_projection_year: int = Field(default=2060, ge=1800, le=2120)
    shock_years: tuple[int, ...] = (2020, 2021, 2022)
    jump_off: Literal["observed", "fitted"] = "observed"
    default_model: str = "auto"
    backtest_fit_years: int = Field(default=29, ge=MIN_FIT_YEARS, le=100)
    backtest_horizon: int = Field(default=15, ge=10, le=30)
    health_backtest_step: int = Field(default=3, ge=1, le=10)
    smoking_source: Literal["auto", "cisnet", "survey_recall"] = "auto"
    base_year: int | None = Field(default=None, ge=1950, le=2100)
    last_follow_up_year: int | None = Field(default=None, ge=1986, le=2100)
    hrs_cohorts: Literal["published", "all"] = "published"
    hrs_last_wave: int | None = Field(default=None, ge=3, le=99)
    weight_truncation: float = Field(default=0.001, ge=0, le=0.1)
    paper_analyses: bool = True
    discount_rate: float = Field(default=0.03, ge=-0.05, le=0.25)
    simulations: int = Field(default=1000, ge=100, le=20_000)
    seed: int = Field(default=2016, ge=0, lt=2**31)
    scenarios: dict[str, Scenario] = {}

    @property
    def fit_limit(self) -> float:
        """The latest year that may be fitted, which is infinite without `last_fit_year`."""
        return self.last_fit_year or math.inf

    @field_validator("default_model")
    @classmethod
    def _model_is_known(cls, name: str) -> str:
        known = ("auto", *MORTALITY_MODELS)
        if name not in known:
            close = difflib.get_close_matches(name.lower(), known, n=1)
            hint = f"The nearest is {close[0]}" if close else f"Choose from {', '.join(known)}"
            raise ValueError(f"there is no such model. {hint}")
        return name

    @field_validator("populations")
    @classmethod
    def _as_codes(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(known_code(name) or name for name in names)

    @model_validator(mode="after")
    def _ranges_are_ordered(self) -> Self:
        if self.end_age - self.start_age < 10:
            raise ValueError("end_age must be at least 10 above start_age")
        last = self.last_fit_year
        if last is not None and last - self.first_fit_year + 1 < MIN_FIT_YEARS:
            raise ValueError(f"first_fit_year to last_fit_year must span {MIN_FIT_YEARS} years")
        if self.last_projection_year <= (last or self.first_fit_year):
            raise ValueError("last_projection_year must come after the years that are fitted")
        if self.base_year is not None and self.base_year >= self.last_projection_year:
            raise ValueError("base_year must come before last_projection_year")
        check_scenarios(self.scenarios, self.last_projection_year)
        return self


def validate_settings(values: Mapping[str, Any], origin: str) -> Settings:
    """Settings from plain values, or an error that says which one is wrong."""
    for name in values:
        _require_known(name, origin)
    try:
        return Settings.model_validate(values)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(str(part) for part in first["loc"] if part != "[key]")
        value = "" if isinstance(first["input"], dict) else f" = {first['input']!r}"
        subject = f"{place}{value}: " if place else ""
        cause = first["msg"].removeprefix("Value error, ")
        raise InputError(f"{origin}: {subject}{cause}.") from error


def read_config(path: Path) -> dict[str, Any]:
    """The values in a cohortspan.toml."""
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Name another with --config.") from error
    except ValueError as error:
        raise InputError(f"{path}: not valid UTF-8 TOML ({error}).") from error


def apply_assignments(remembered: Mapping[str, Any], assignments: Iterable[str]) -> dict[str, Any]:
    """Remembered `--set` values, updated by NAME=VALUE. An empty value forgets the name."""
    values = dict(remembered)
    for assignment in assignments:
        name, equals, text = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise InputError(f"--set {assignment}: write it as NAME=VALUE.")
        _require_known(name, "--set")
        if text:
            values[name] = _parse_value(text)
        else:
            values.pop(name, None)
    return values


def _parse_value(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return text


def _require_known(name: str, origin: str) -> None:
    known = list(Settings.model_fields)
    if name not in known:
        close = difflib.get_close_matches(name, known, n=1)
        hint = f"Did you mean {close[0]}?" if close else f"The settings are {', '.join(known)}."
        raise InputError(f"{origin}: unknown setting {name!r}. {hint}")
