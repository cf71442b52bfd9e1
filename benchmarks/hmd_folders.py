"""A folder of Human Mortality Database files, as the models take it."""

from pathlib import Path

from cohortspan import read_hmd
from cohortspan.api.mortality_forecast import yearly_rates
from cohortspan.forecast.base import DeathRates


def death_rates(folder: Path, first_year: int = 1880) -> DeathRates:
    rows = read_hmd(folder)
    [supplied] = yearly_rates(rows[rows.year >= first_year], ())
    return supplied.for_the_models()
