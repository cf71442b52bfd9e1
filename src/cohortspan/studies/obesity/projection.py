"""Every table of the obesity analysis, from the tables of estimates."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import DeathRates, base_years
from cohortspan.runtime.tables import Columns, Parts, collect, labelled
from cohortspan.studies.obesity import effects, transitions, validation
from cohortspan.studies.obesity.inputs import Inputs
from cohortspan.studies.obesity.outlook import Outlook, supported_years
from cohortspan.studies.smoking.projection import SmokingProjection

_TRANSITION_TABLES = {
    "transitions": transitions.TRANSITIONS,
    "as_printed": transitions.AS_PRINTED,
    "validation": validation.VALIDATION,
}
_TABLES = {
    **effects.TABLES,
    "bases": Columns(
        population=str,
        base_year=int,
        survey=str,
        input_origin=str,
        transition_model=str,
        floored_count=int,
        open_group_count=int,
    ),
    "supported": Columns(population=str, year=int),
}


def transition_tables(
    surveyed_bmi: pd.DataFrame, bmi_coefficients: pd.DataFrame, settings: Settings
) -> dict[str, pa.Table]:
    """The chances of moving between BMI classes, and how well they predict later surveys."""

    def parts() -> Parts:
        for inputs in _by_population(surveyed_bmi, bmi_coefficients, settings):
            yield from (("transitions", rows) for rows in transitions.transitions(inputs))
            yield from (("validation", rows) for rows in validation.validations(inputs))
            if inputs.population == "USA":
                yield from (("as_printed", rows) for rows in transitions.as_printed(inputs))

    return collect(_TRANSITION_TABLES, parts())


def _by_population(
    surveyed_bmi: pd.DataFrame, bmi_coefficients: pd.DataFrame, settings: Settings
) -> Iterator[Inputs]:
    for population in sorted({*surveyed_bmi.population, *bmi_coefficients.population}):
        yield Inputs.from_frames(population, surveyed_bmi, bmi_coefficients, settings)


@dataclass(frozen=True)
class ObesityProjection:
    """The models of these names, and the smoking projection of each population that has one."""

    surveyed_bmi: pd.DataFrame
    bmi_coefficients: pd.DataFrame
    published_hazards: pd.DataFrame
    death_rates: pd.DataFrame
    forecast_cohorts: pd.DataFrame
    smoking: Mapping[str, SmokingProjection]
    settings: Settings

    def tables(self) -> dict[str, pa.Table]:
        parts = (
            part
            for inputs in _by_population(self.surveyed_bmi, self.bmi_coefficients, self.settings)
            for part in labelled(self._projected(inputs), population=inputs.population)
        )
        return collect(_TABLES, parts)

    def _projected(self, inputs: Inputs) -> Parts:
        settings, population = self.settings, inputs.population
        rows = self.death_rates[self.death_rates.population == population]
        supported = np.intersect1d(supported_years(inputs), rows.year).astype(np.int64)
        supported = supported[supported <= settings.fit_limit]
        if not len(supported):
            return
        yield "supported", pd.DataFrame({"year": supported})
        smoking = self.smoking.get(population)
        shared = np.intersect1d(supported, smoking.supported_years) if smoking else supported
        cohorts = self.forecast_cohorts[self.forecast_cohorts.population == population]
        scenarios = {n: s for n, s in settings.scenarios.items() if n in set(cohorts.scenario)}
        variants = effects.variants(inputs, self.published_hazards, settings)
        death_rates = DeathRates.from_frame(rows)
        for base_year in sorted({*base_years(supported, settings), *base_years(shared, settings)}):
            outlook = Outlook(inputs, base_year, settings.last_projection_year)
            yield from effects.Effects(outlook, variants, death_rates, cohorts, smoking).frames(
                scenarios
            )
            yield "bases", _basis(outlook)


def _basis(outlook: Outlook) -> pd.DataFrame:
    start = outlook.basis.measured[-1]
    row = {
        "base_year": outlook.base_year,
        "survey": start.label,
        "input_origin": start.origin,
        "transition_model": outlook.basis.transitions.name,
        "floored_count": outlook.floored_count,
        "open_group_count": start.open_group_count,
    }
    return pd.DataFrame([row])
