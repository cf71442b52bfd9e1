"""The starter's projection of risks, without a build."""

from dataclasses import replace
from functools import cache

import pandas as pd

from cohortspan.config.project import PROJECT_DIR
from cohortspan.config.scenario_keys import Scenario
from cohortspan.config.settings import Settings
from cohortspan.forecast.risks.risk_projection import RiskInputs, RiskProjection
from cohortspan.forecast.scenarios.engine import ScenarioRisks, StoredRisks
from tests.support.forecast_inputs import us_histories, us_rates

SETTINGS = Settings(simulations=100)
RATES = us_rates(1950, 2019)


def _starter(name):
    return pd.read_csv(PROJECT_DIR / f"seeds/starter/starter_{name}.csv").assign(
        input_origin="starter"
    )


def us_risk_inputs(**changes):
    inputs = RiskInputs(
        histories=us_histories(),
        smoking_rates=_starter("smoking_rates").assign(source="survey_recall"),
        smoking_surveys=_starter("smoking_prevalence"),
        bmi_surveys=_starter("bmi_distributions").query("measure == 'measured'"),
        relative_risks=_starter("relative_risks"),
    )
    return replace(inputs, **changes)


@cache
def us_projection():
    return RiskProjection.fit(us_risk_inputs(), RATES, SETTINGS)


def stored_risks():
    projection = us_projection()
    terms = pd.concat(projection.term_rows()).assign(population="USA")
    return StoredRisks(terms, projection.relative_risks)


def under(projection=None, **keys):
    return ScenarioRisks(projection or us_projection(), Scenario(**keys))
