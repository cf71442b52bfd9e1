"""What the projected death rates do to life expectancy at 40 and to survival from 50 to 85."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortspan.forecast.base import QUALITY, SEXES, base_years, quality_part
from cohortspan.forecast.paths import ScenarioChange, summarise
from cohortspan.runtime.grid import Grid
from cohortspan.runtime.tables import Columns, Part, Parts, collect, estimate, labelled
from cohortspan.stats.base import Array
from cohortspan.studies.base import MAIN
from cohortspan.studies.scaled_rates import scaled_expectancy, scaled_survival
from cohortspan.studies.smoking.age_groups import AGE_STARTS, years_smoked
from cohortspan.studies.smoking.projection import (
    AGES,
    GROUP_OF_AGE,
    Projected,
    SmokingProjection,
)

_KEY = {"population": str, "scenario": str, "sex": str, "base_year": int, "year": int}
_TABLES = {
    "effects": Columns(**_KEY, variant=str, **estimate("change_years", "scenario_change_years")),
    "rates": Columns(
        **_KEY, age=int, **estimate("lung_cancer_rate", "death_rate", "death_rate_ratio")
    ),
    "survival": Columns(**_KEY, **estimate("survival", "relative_change")),
    "quality": QUALITY,
}
_FROM_50_TO_85 = slice(50 - AGES[0], 85 - AGES[0])


class _Results(NamedTuple):
    """Of one course of smoking. The counts are of rates floored, and of cohorts beyond it."""

    parts: list[Part]
    counts: tuple[int, int]


def project_smoking(projections: Iterable[SmokingProjection]) -> dict[str, pa.Table]:
    parts: list[Part] = []
    for projection in projections:
        population = projection.death_rates.population
        counts = []
        for base_year, sex in product(
            base_years(projection.supported_years, projection.settings), SEXES
        ):
            for scenario, results in _scenarios(projection, sex, base_year):
                labels = {"population": population, "sex": sex, "base_year": base_year}
                parts += labelled(results.parts, scenario=scenario, **labels)
                counts.append(results.counts)
        if counts:
            parts += _quality(population, *np.sum(counts, axis=0))
    return collect(_TABLES, parts)


def _scenarios(
    projection: SmokingProjection, sex: str, base_year: int
) -> Iterator[tuple[str, _Results]]:
    years = np.arange(base_year, projection.settings.last_projection_year + 1)
    rates = projection.base_rates(sex, base_year)
    at_base = scaled_expectancy(rates, np.ones(len(AGE_STARTS)), GROUP_OF_AGE)
    gains = defaultdict[str, ScenarioChange](ScenarioChange)
    by_smoking: dict[bytes, _Results] = {}
    for scenario in projection.scenarios:
        history = projection.history(sex, scenario)
        # Scenarios that differ only in obesity share one projection.
        smoking = years_smoked(history, years[:, None], AGE_STARTS).tobytes()
        if smoking not in by_smoking:
            parts: list[Part] = []
            for variant in projection.variants(base_year):
                projected = projection.project(sex, base_year, years, scenario, variant)
                change = scaled_expectancy(rates, projected.ratios, GROUP_OF_AGE) - at_base
                gain = gains[variant].of(change)
                estimates = summarise(change_years=change, scenario_change_years=gain)
                parts.append(("effects", Grid({"year": years}, variant=variant, **estimates)))
                if variant == MAIN:
                    grouped = projection.grouped_base_rates(sex, base_year)
                    parts.append(("rates", _rates(projected, years, grouped)))
                    parts.append(("survival", _survival(projected, years, rates)))
                    counts = _counts(projected, years, history)
            by_smoking[smoking] = _Results(parts, counts)
        yield scenario, by_smoking[smoking]


def _rates(projected: Projected, years: np.ndarray, base_rates: Array) -> Grid:
    ratios = summarise(death_rate_ratio=projected.ratios)
    return Grid(
        {"year": years, "age": AGE_STARTS},
        **summarise(lung_cancer_rate=projected.lung_cancer_rates),
        **ratios,
        **{name.replace("_ratio", ""): ratio * base_rates for name, ratio in ratios.items()},
    )


def _survival(projected: Projected, years: np.ndarray, base_rates: Array) -> Grid:
    rates, groups = base_rates[_FROM_50_TO_85], GROUP_OF_AGE[_FROM_50_TO_85]
    survival = scaled_survival(rates, projected.ratios, groups)
    at_base = scaled_survival(rates, np.ones(len(AGE_STARTS)), groups)
    return Grid(
        {"year": years}, **summarise(survival=survival, relative_change=survival / at_base - 1)
    )


def _counts(projected: Projected, years: np.ndarray, history: pd.DataFrame) -> tuple[int, int]:
    born = years[:, None] - AGE_STARTS - 4
    beyond = (born < history.birth_cohort.min()) | (born > history.birth_cohort.max())
    return projected.is_floored.sum(), beyond.sum()


def _quality(population: str, floored: int, beyond: int) -> Parts:
    yield quality_part(
        population,
        "lung_cancer_rates_floored",
        floored,
        "Rows of smoking_death_rates held at the lung cancer rate of never-smokers.",
    )
    yield quality_part(
        population,
        "lung_cancer_cohorts_beyond_history",
        beyond,
        "Rows of smoking_death_rates whose cohort takes the nearest known cohort's smoking.",
    )
