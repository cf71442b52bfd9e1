"""A build's models share one fit of each population's forecast."""

from dataclasses import replace

from numpy.testing import assert_array_equal

from cohortspan.config.settings import Settings
from cohortspan.forecast.outlook import Outlook
from cohortspan.runtime.cache import SHARED_VARIABLE
from tests.support.forecast_inputs import us_histories, us_rates

SETTINGS = Settings(simulations=100, last_projection_year=2025)


def test_a_fit_is_shared_only_where_its_inputs_are_the_same(tmp_path, monkeypatch):
    def paths(rates, settings):
        outlook = Outlook.default(rates, us_histories(), settings)
        return outlook.death_rates(outlook.projected_years)

    rates = us_rates(2005, 2019)
    cases = [
        (rates, SETTINGS),
        (replace(rates, rates=rates.rates * 0.9), SETTINGS),
        (rates, SETTINGS.model_copy(update={"seed": 1})),
    ]
    alone = [paths(*case) for case in cases]
    monkeypatch.setenv(SHARED_VARIABLE, str(tmp_path))
    for case, expected in zip(cases * 2, alone * 2, strict=True):
        assert_array_equal(paths(*case), expected)
    assert len([file for file in tmp_path.iterdir() if not file.suffix]) == len(cases)
