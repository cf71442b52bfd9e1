"""Each real file in another layout loads, or gets a message that names what it lacks."""

import numpy as np
import pandas as pd
import pytest

from cohortspan.errors import InputError
from tests.support.reading import read
from tests.support.shared import SHARED_DATA, needs_shared

pytestmark = needs_shared

FORMATS = SHARED_DATA / "formats"
# The first pattern that a file matches gives its raw table, or a part of its message.
OUTCOMES = {
    "acs/*_LEGEND.csv": "lists the columns",
    "acs/*": "acs",
    "cisnet/*": "initiation and cessation tables",
    "hmd*/*_5x1.txt": "needs Mx_1x1.txt",
    "hmd*/Population.txt": "population counts, not exposures",
    "hmd*/*": "hmd",
    "*.xml": "is read with its .dat",
    "nhis_00002.dat.gz": "lacks SEX",
    "nhis_00004.dat.gz": "lacks YEAR and a weight",
    "meps/*": "only the 2003 full-year file",
    "nchs/NHANES_III*": "nhanes_mortality",
    "nchs/adult21*": "nhis_nchs",
    "wonder/*": "query WONDER again and",
}
FILES = sorted(path for path in FORMATS.rglob("*") if path.is_file())


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_file_loads_or_is_explained(path):
    expected = next(outcome for pattern, outcome in OUTCOMES.items() if path.match(pattern))
    try:
        reading = read(path, *path.parent.glob("*.xml"))
    except InputError as refusal:
        message = str(refusal).removeprefix(str(path))
    else:
        message = reading.unused_because
    assert expected in message if message else len(reading.tables[expected])


def test_the_files_that_load_pass_their_checks_and_reach_the_marts(warehouse):
    folders = [FORMATS / name for name in ("acs", "hmd_uk", "nchs")]
    warehouse.land(*folders, settings=['populations=["GBR_NP", "USA"]', "simulations=100"])
    warehouse.dbt("+life_expectancy", "+health_expectancy")

    british = warehouse.working_sql(
        "from marts.life_expectancy where population = 'GBR_NP' and age = 0"
    )
    assert british.model.str.contains("smoking|obesity").sum() == 0
    men = british.query("is_default and sex == 'male'").set_index("year").remaining_years
    assert men[2019] == pytest.approx(_life_expectancy_of_british_men(2019), abs=0.05)
    assert men[2019] < men[2050] < men[2019] + 10

    health = warehouse.working_sql(
        "from marts.health_expectancy where health_measure = 'acs_disability' and is_default"
    )
    assert set(health.population) == {"USA"}
    assert set(range(2008, 2019)) <= set(health.year)
    # The table has 12-13% disabled at 35-64, 23-26% at 65-74 and 46-49% from 75.
    assert health.query("year == 2018").sullivan_healthy_years.between(16.5, 20.5).all()


def _life_expectancy_of_british_men(year):
    deaths, exposures = (
        pd.read_csv(FORMATS / f"hmd_uk/{name}_1x1.txt", sep=r"\s+", skiprows=2)
        .query(f"Year == {year}")
        .Male.to_numpy()[:105]
        for name in ("Deaths", "Exposures")
    )
    return 0.5 + np.exp(-np.cumsum(deaths / exposures)).sum()
