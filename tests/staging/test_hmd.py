"""From HMD files to death rates."""

import re

import numpy as np
import pandas as pd
import pytest

from cohortspan.errors import InputError
from tests.support.hmd_files import death_rates, hmd_text, life_table_text, untitled, write_hmd
from tests.support.reading import read
from tests.support.saved_again import zipped
from tests.support.shared import SHARED_DATA, needs_shared
from tests.support.sql_models import SqlModels
from tests.support.warehouses import Warehouse
from tests.support.writing import write

DEATHS, EXPOSURES, RATES = (hmd_text(kind) for kind in ("Deaths", "Exposures", "Mx"))
POPULATION = EXPOSURES.replace("Exposure to risk (period 1x1),", "Population size (abridged)")
GROUPED = DEATHS.replace("1x1", "5x1").replace("       1 ", "     1-4 ")


@pytest.fixture
def load(tmp_path, warehouse):
    def load(*texts, settings=()):
        for number, text in enumerate(texts):
            write(tmp_path / f"data/{number}.txt", text)
        return SqlModels(warehouse, tmp_path / "data", settings=settings)

    return load


def assert_true_rates(models, population="USA", year=2001, scale=1):
    assert models.refusals("hmd") == ""
    rates = models["death_rates"].query("population == @population and year == @year and age < 95")
    expected = np.concatenate([death_rates(year, sex)[:95] for sex in ("female", "male")])
    np.testing.assert_allclose(rates.death_rate, expected / scale, atol=6e-6)
    assert set(rates.input_origin) == {"extracts"}


@pytest.mark.parametrize(
    "texts",
    [
        pytest.param([RATES], id="rates alone"),
        pytest.param([DEATHS, EXPOSURES, POPULATION, GROUPED], id="deaths and exposures"),
        pytest.param([life_table_text("male"), life_table_text("female")], id="life tables"),
    ],
)
def test_each_kind_of_file_gives_the_rates(load, texts):
    assert_true_rates(load(*texts))


@pytest.mark.parametrize(
    ("texts", "quantity"),
    [
        ([untitled(DEATHS), EXPOSURES, RATES], "deaths"),
        ([DEATHS, untitled(EXPOSURES), RATES], "exposure"),
        ([DEATHS, EXPOSURES, untitled(RATES)], "death_rate"),
        ([untitled(life_table_text("male")), RATES], "life_table"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_untitled_file_takes_its_identity_from_its_siblings(load, texts, quantity):
    models = load(*texts)
    (identity,) = models["hmd_identities"].itertuples()
    assert (identity.population, identity.quantity) == ("USA", quantity)
    assert quantity != "life_table" or identity.sex == "male"
    assert_true_rates(models)


REVISED = hmd_text("Exposures", scale=1.01)
REFUSED = {
    "it has no title line": [untitled(RATES)],
    "no titled HMD files beside it reconcile": [DEATHS, untitled(REVISED), RATES],
    "deaths are not rate x exposure for USA": [DEATHS, REVISED, RATES],
    "do not say which is newer": [RATES, hmd_text("Mx", scale=1.01)],
    "Population.txt and the 5x1 files cannot stand in": [DEATHS, POPULATION],
    "do not give death rates for both sexes": [life_table_text("male")],
    "it is period 5x1, not by single age and calendar year, and no other file gives USA": [GROUPED],
    "no other file gives any death rates": [untitled(GROUPED)],
}


@pytest.mark.parametrize("message", REFUSED)
def test_files_that_cannot_be_used_together_stop_the_build(load, message):
    assert message in load(*REFUSED[message]).refusals("hmd")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (RATES[:-30], "line 225: 3 values under 5 column names, so it may be cut off"),
        ("".join(RATES.splitlines(True)[:150]), "lacks some of the 111 ages"),
        ("".join(RATES.splitlines(True)[:2]), "its column names are missing"),
        (hmd_text("Mx", years=(2000, 2002)), "the years have a gap"),
        (DEATHS.replace("859.63", "959.63"), "do not agree with the total at line 4"),
        (RATES.replace("  2001 ", "  2oo1 "), "line 115: year is '2oo1'"),
        (hmd_text("Mx", country="Atlantis"), "'atlantis' is not an HMD population"),
    ],
    ids=lambda value: value if len(value) < 99 else "",
)
def test_a_damaged_file_is_refused(load, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(text)


@pytest.mark.parametrize("text", [POPULATION, untitled(POPULATION).replace("2001 ", "2001+")])
def test_population_counts_named_as_exposures_are_refused(tmp_path, text):
    with pytest.raises(InputError, match="named as exposures but holds 1 January population"):
        read(write(tmp_path / "Exposures_1x1.txt", text))


@pytest.mark.parametrize(
    ("country", "name", "code"),
    [
        ("France, Total Population", "SWE.Mx_1x1.txt", "FRATNP"),
        ("New Zealand -- Māori", "Mx_1x1.txt", "NZL_MA"),
        ("Sverige", "SWE.Mx_1x1.txt", "SWE"),
    ],
)
def test_a_population_is_known_by_its_title_then_by_its_name(tmp_path, country, name, code):
    reading = read(write(tmp_path / name, hmd_text("Mx", [2000], country)))
    assert reading.covers == {f"{code} mortality in 2000"}


def test_the_newer_vintage_wins_and_revised_cells_are_counted(load):
    newer = hmd_text("Mx", years=(2001, 2002), modified="15 Mar 2023", scale=1.01)
    models = load(newer, newer + "\n", RATES)
    assert_true_rates(models, year=2000)
    assert_true_rates(models, year=2001, scale=1.01)
    assert models.counts("hmd_quality")["hmd_cells_revised"] == 2 * 111


def test_a_year_with_exposures_and_no_deaths_is_counted(load):
    models = load(hmd_text("Deaths", years=[2000]), EXPOSURES)
    assert set(models["death_rates"].year) == {2000}
    assert models.counts("hmd_quality")["hmd_years_without_rates"] == 1


def test_cells_with_no_deaths_or_no_rate(load):
    text = RATES
    for age, value in ((10, "0.000000"), (95, "0.000000"), (108, ".")):
        text = re.sub(rf"(?m)^(  2000 +{age}) .*", rf"\1  {value}  {value}  {value}", text)
    rates = load(text)["death_rates"].query("year == 2000 and sex == 'male'").set_index("age")
    assert rates.death_rate[10] == 0
    assert rates.is_modelled[[10, 94, 95, 108]].tolist() == [False, False, True, True]
    expected = death_rates(2000, "male")[[95, 108]]
    np.testing.assert_allclose(rates.death_rate[[95, 108]], expected, rtol=0.01)


def test_a_country_s_zip_loads_without_the_us_and_its_other_files_are_set_aside(load):
    stamp = "\tLast modified: 03 Feb 2025;  Methods Protocol: v6 (2017)\n\n"
    rates = hmd_text("Mx", country="England and Wales, Civilian National Population")
    members = {
        "STATS/Mx_1x1.txt": rates,
        "STATS/cMx_1x1.txt": rates.replace("period", "cohort"),
        "STATS/Births.txt": f"Sweden, Births (1-year){stamp}Year Female Male Total\n2000 1 1 2\n",
        "InputDB/death.txt": "PopName,Area,Year,Sex,Age,Deaths,LDB\nSWE,1,2000,f,0,1,1\n",
        "InputDB/note.txt": "NoteCode 1: deaths of unknown age were redistributed.",
        "DOCS/background.pdf": "%PDF-1.4",
    }
    models = load(zipped(members))
    assert_true_rates(models, "GBRCENW")
    assert models["populations"].population.tolist() == ["GBRCENW"]
    assert [bool(source.unused_because) for source in models.sources] == [False, *[True] * 5]


@pytest.mark.parametrize(
    ("settings", "populations"), [([], ["GBR_NP", "SWE"]), (['populations=["SWE"]'], ["SWE"])]
)
def test_a_bulk_file_gives_each_population(load, settings, populations):
    models = load(hmd_text("Mx", pooled=["GBR_NP", "SWE"]), settings=settings)
    assert models["populations"].population.tolist() == populations
    assert_true_rates(models, "SWE")


def test_a_copy_under_another_name_is_not_read_twice(tmp_path, warehouse):
    folder = write_hmd(tmp_path / "data", ["Mx"])
    write(folder / "z.zip", zipped({"rates": RATES}))
    assert "It is a copy of" in warehouse.land(folder)[1].unused_because


@needs_shared
def test_an_older_real_vintage_changes_no_rate(tmp_path):
    newer, older = SHARED_DATA / "us/hmd", SHARED_DATA / "formats/hmd_usa_2021"
    alone = SqlModels(Warehouse(tmp_path / "alone"), newer)
    both = SqlModels(Warehouse(tmp_path / "both"), older, newer)
    assert both.refusals("hmd") == ""
    pd.testing.assert_frame_equal(both["death_rates"], alone["death_rates"])

    def values(folder, name):
        lines = [line.split() for line in (folder / name).read_text().splitlines()]
        last = 3 if "per" in name else 4
        return np.array([cells[2:last] for cells in lines if cells and cells[0] < "2020"])

    names = [path.name for path in newer.iterdir()]
    differing = sum((values(newer, name) != values(older, name)).sum() for name in names)
    assert both.counts("hmd_quality")["hmd_cells_revised"] == differing > 0
