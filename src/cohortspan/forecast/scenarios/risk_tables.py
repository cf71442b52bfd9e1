"""The projection of risks for every population and scenario, as tables."""

from __future__ import annotations

import pandas as pd
import pyarrow as pa

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import BASELINE, STATUS, DeathRates, status_part
from cohortspan.forecast.risks.factor_rows import RISK_FACTORS, FactorRows
from cohortspan.forecast.risks.lexis_grid import ADULT_AGE
from cohortspan.forecast.risks.past_projections import BACKTESTS, backtest_risks
from cohortspan.forecast.risks.relative_risks import BMI, SMOKING
from cohortspan.forecast.risks.risk_projection import NEEDS, RiskInputs, RiskProjection
from cohortspan.forecast.scenarios.engine import StoredRisks
from cohortspan.runtime.tables import Columns, Parts, collect

TABLES = {
    "terms": Columns(population=str, risk=str, term=str, sex=str, position=float, value=float),
    "risk_factors": RISK_FACTORS,
    "backtests": BACKTESTS,
    "status": STATUS,
}


def risk_tables(
    death_rates: pd.DataFrame, inputs: RiskInputs, observations: pd.DataFrame, settings: Settings
) -> dict[str, pa.Table]:
    """`inputs` and `observations` hold the rows of all populations."""
    return collect(
        TABLES,
        (
            part
            for population, rows in death_rates.groupby("population")
            for part in _population(
                DeathRates.from_frame(rows),
                _own_inputs(inputs, str(population)),
                observations[observations.population == population],
                settings,
            )
        ),
    )


def _own_inputs(inputs: RiskInputs, population: str) -> RiskInputs:
    own = {name: rows[rows.population == population] for name, rows in vars(inputs).items()}
    for name in ("smoking_surveys", "bmi_surveys"):
        own[name] = own[name][~(own[name].age_end < ADULT_AGE)]
    return RiskInputs(**own)


def _population(
    observed: DeathRates, inputs: RiskInputs, observations: pd.DataFrame, settings: Settings
) -> Parts:
    population = observed.population
    projection = RiskProjection.fit(inputs, observed, settings)
    factors = None
    if projection.shares:
        terms = pd.concat(projection.term_rows()).assign(population=population)
        yield "terms", terms
        backtests = backtest_risks(inputs, observations, observed, settings)
        yield "backtests", backtests
        factors = FactorRows.of(projection, inputs, backtests)
        yield "risk_factors", factors.rows({}).assign(population=population, scenario=BASELINE)
        scenarios = StoredRisks(terms, inputs.relative_risks).scenarios(observed, settings)
        for name, risks in scenarios.items():
            rows = factors.rows(risks.shares)
            yield (
                "risk_factors",
                rows[rows.is_projected].assign(population=population, scenario=name),
            )
    yield from _statuses(projection, inputs, factors)


def _statuses(projection: RiskProjection, inputs: RiskInputs, factors: FactorRows | None) -> Parts:
    for risk, terms, surveys, measure in (
        (SMOKING, projection.smoking, inputs.smoking_surveys, "current_smoker_share"),
        (BMI, projection.bmi, inputs.bmi_surveys, "obesity_share"),
    ):
        key = (projection.observed.population, "risk_factors", risk)
        if not (terms and factors):
            yield status_part(*key, "not_run", f"It needs {NEEDS[risk]}.")
            continue
        note = "From the cohort histories alone. Add a smoking_prevalence table."
        if len(surveys):
            names = " and ".join(sorted(set(surveys.source)))
            note = f"Fitted to {names}, {surveys.first_year.min()}-{surveys.last_year.max()}."
        has_intervals = measure in factors.standard_errors
        if not has_intervals:
            note += " Its shares have no intervals, which take a backtest on several dated surveys."
        origins = set(surveys.input_origin) or {"user_table"}
        origin = next(name for name in ("user_table", "extracts", "starter") if name in origins)
        yield status_part(*key, "complete" if has_intervals else "partial", note, origin)
