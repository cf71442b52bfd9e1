"""Death rates under future cohorts' smoking, as ratios to those of a base year.

Arrays run over (draw, year, age group). The first draw is the estimate itself, and every scenario
uses the same draws.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import BASELINE, SEXES, DeathRates, random_stream, refusal
from cohortspan.forecast.life_table import OPEN_AGE
from cohortspan.forecast.paths import draw_paths
from cohortspan.stats.base import Array
from cohortspan.studies.base import MAIN, path_count
from cohortspan.studies.scaled_rates import means_over_years_lived
from cohortspan.studies.smoking.age_groups import AGE_STARTS, years_smoked
from cohortspan.studies.smoking.translation import CORRELATIONS

MODEL_RATES = "model_rates"
AGES = np.arange(AGE_STARTS[0], OPEN_AGE + 1)
GROUP_OF_AGE = np.searchsorted(AGE_STARTS, AGES, side="right") - 1

# The share of US lung cancer deaths in 2005 not due to smoking: Oza et al., as the paper cites it.
_NOT_DUE_TO_SMOKING = {"female": 0.15, "male": 0.10}
_YEAR_OF_SHARES = 2005


@dataclass(frozen=True)
class Projected:
    lung_cancer_rates: Array
    ratios: Array
    """All-cause death rates over those of the base year."""
    is_floored: np.ndarray
    """By year and age group, whether the estimate was held at the never-smokers' rate."""


@dataclass(frozen=True)
class SmokingProjection:
    """One population's rows of the tables that the projection reads."""

    death_rates: DeathRates
    cohorts: pd.DataFrame
    lung_cancer_rates: pd.DataFrame
    elasticities: pd.DataFrame
    factors: pd.DataFrame
    settings: Settings

    @classmethod
    def by_population(
        cls,
        death_rates: pd.DataFrame,
        forecast_cohorts: pd.DataFrame,
        lung_cancer_rates: pd.DataFrame,
        lung_cancer_elasticities: pd.DataFrame,
        translation_factors: pd.DataFrame,
        settings: Settings,
    ) -> dict[str, SmokingProjection]:
        """From the models of those names, for each population that has all that it needs."""
        histories = forecast_cohorts.dropna(subset="years_smoked_before_40")
        projections = {}
        for population, rows in death_rates.groupby("population"):
            cohorts, lung, elasticities, factors = (
                table[table.population == population]
                for table in (
                    histories,
                    lung_cancer_rates,
                    lung_cancer_elasticities,
                    translation_factors,
                )
            )
            needed = (
                cohorts[cohorts.scenario == BASELINE],
                lung,
                elasticities[elasticities.variant == MAIN],
                factors[factors.variant == MAIN],
            )
            if all(set(table.sex) >= set(SEXES) for table in needed):
                projections[str(population)] = cls(
                    DeathRates.from_frame(rows), cohorts, lung, elasticities, factors, settings
                )
        return projections

    @cached_property
    def supported_years(self) -> np.ndarray:
        """The years that can serve as a base."""
        years = np.intersect1d(self.death_rates.years, self.lung_cancer_rates.year)
        return years[years <= self.settings.fit_limit]

    @property
    def scenarios(self) -> list[str]:
        return [BASELINE, *sorted(set(self.cohorts.scenario) - {BASELINE})]

    def variants(self, base_year: int) -> list[str]:
        """Each changes the elasticity or the factors of its name, or the starting rates."""
        names = {*self.elasticities.variant, *self.factors.variant}
        if (
            self.lung_cancer_rates.model_rate[self.lung_cancer_rates.year == base_year]
            .notna()
            .all()
        ):
            names.add(MODEL_RATES)
        return [MAIN, *sorted(names - {MAIN})]

    def history(self, sex: str, scenario: str = BASELINE) -> pd.DataFrame:
        return self._histories.get((sex, scenario), self._histories[sex, BASELINE])

    @cached_property
    def _histories(self) -> dict[Hashable, pd.DataFrame]:
        return dict(list(self.cohorts.groupby(["sex", "scenario"])))

    def base_rates(self, sex: str, base_year: int) -> Array:
        """All-cause rates by single age from 40."""
        at = np.flatnonzero(self.death_rates.years == base_year)[0]
        return self.death_rates.rates[SEXES.index(sex), at, AGES]

    def grouped_base_rates(self, sex: str, base_year: int) -> Array:
        rates = self.base_rates(sex, base_year)
        return means_over_years_lived(rates, rates, GROUP_OF_AGE)

    def project(
        self,
        sex: str,
        base_year: int,
        years: ArrayLike,
        scenario: str = BASELINE,
        variant: str = MAIN,
    ) -> Projected:
        all_causes = self.grouped_base_rates(sex, base_year)
        column = "model_rate" if variant == MODEL_RATES else "lung_cancer_rate"
        start = self._lung_rates(sex, base_year, column)
        at_base = years_smoked(self.history(sex), base_year, AGE_STARTS)
        if (start >= all_causes).any() or not at_base.all():
            raise refusal(
                f"in {self.death_rates.population}, {base_year}, a {sex} age group has more lung "
                "cancer deaths than deaths, or never smoked. Check the lung cancer rates, which "
                "are per person-year, and the cohort histories."
            )
        smoked = years_smoked(self.history(sex, scenario), np.asarray(years)[:, None], AGE_STARTS)
        # In Fortran order numpy's loops run along the draws, and are several times faster.
        elasticities = self._elasticities(sex, variant)[:, None, None]
        unbounded = start * np.power(smoked / at_base, elasticities, order="F")
        floor = np.minimum(self._never_smoker_rates(sex), start)
        lung = np.maximum(unbounded, floor)
        factors = np.asfortranarray(1000 * self._factors(sex, variant)[:, None])
        other_ratios = np.exp(np.multiply(factors, lung - start, order="F"))
        ratios = other_ratios + (lung - start * other_ratios) / all_causes
        return Projected(lung, ratios, unbounded[0] < floor)

    def _lung_rates(self, sex: str, year: int, column: str) -> Array:
        rates = self._lung_columns
        return rates[column][(rates["sex"] == sex) & (rates["year"] == year)].astype(float)

    @cached_property
    def _lung_columns(self) -> dict[Hashable, np.ndarray]:
        return {name: v.to_numpy() for name, v in self.lung_cancer_rates.sort_values("age").items()}

    def _never_smoker_rates(self, sex: str) -> Array:
        """Equation 1 sends lung cancer to zero with smoking, but never-smokers die of it too."""
        years = np.unique(self.lung_cancer_rates.year)
        nearest = years[np.abs(years - _YEAR_OF_SHARES).argmin()]
        return _NOT_DUE_TO_SMOKING[sex] * self._lung_rates(sex, nearest, "lung_cancer_rate")

    def _draws(self, estimates: Array, covariance: Array, *purpose: str) -> Array:
        rng = random_stream(self.settings, "smoking", *purpose)
        return draw_paths(estimates, covariance, path_count(self.settings), rng)

    def _elasticities(self, sex: str, variant: str) -> Array:
        row = _rows_of(self.elasticities, sex, variant)
        variance = row[["standard_error"]].astype(float).fillna(0).to_numpy() ** 2
        draws = self._draws(row.coefficient.to_numpy(float), variance, "elasticity", sex)
        # A draw below zero would have less smoking cause more lung cancer.
        return draws[:, 0].clip(min=0)

    def _factors(self, sex: str, variant: str) -> Array:
        """By the paper's footnotes, 40-49 take those of 50-54, and 85+ the mean of 70-84."""
        rows = _rows_of(self.factors, sex, variant).sort_values("age")
        errors = rows.standard_error.astype(float).fillna(0).to_numpy()
        # Errors of unknown correlation move together, which gives the widest interval.
        correlation = rows[CORRELATIONS].astype(float).fillna(1).to_numpy()
        covariance = correlation * np.outer(errors, errors)
        draws = self._draws(rows.factor.to_numpy(float), covariance, "factors", sex)
        return np.column_stack([draws[:, 0], draws[:, 0], draws, draws[:, -3:].mean(axis=1)])


def _rows_of(table: pd.DataFrame, sex: str, variant: str) -> pd.DataFrame:
    chosen = variant if (table.variant == variant).any() else MAIN
    return table[(table.variant == chosen) & (table.sex == sex)]
