import numpy as np

from tests.support import cause_death_files as files
from tests.support.cause_death_files import portal_row, raw_row, wonder_lines
from tests.support.sql_models import SqlModels
from tests.support.writing import write_lines

GROUPS = ["Year", "Sex", "Single-Year Ages"]


def write_portal(folder, *rows):
    write_lines(folder / "portal.csv", [*files.PORTAL_PREAMBLE, files.PORTAL_HEADER, *rows])


def test_sources_and_revisions_make_one_series_in_which_no_partial_sum_passes(tmp_path, warehouse):
    data = tmp_path / "data"
    raw = [
        raw_row(1960, "07A", "A050", 10),
        raw_row(1960, "07A", "A000", 200),
        raw_row(1970, "08A", "A051", 20, age_format=4),
        *(raw_row(2000, "104", code, 10) for code in ("C33", "C340", "C349")),
        raw_row(2000, "104", "C349", 10, country=1125),
    ]
    write_lines(data / "Morticd", [files.RAW_DEATHS_HEADER, *raw])
    write_lines(data / "pop", [files.RAW_POPULATION_HEADER, files.raw_population_row(1960, 5000)])
    write_portal(data, portal_row("USA", 2000, 40, 31), portal_row("USA", 2001, 40, 40))
    by_age = dict.fromkeys(range(40, 54), 11) | {47: "Suppressed"}
    rows = [(2019, "Male", f"{age} years", deaths, 1000) for age, deaths in by_age.items()]
    write_lines(data / "wonder.txt", wonder_lines(GROUPS, rows))

    models = SqlModels(warehouse, data)
    cells = models["cause_deaths"].set_index(["year", "age"])
    values = cells[["lung_cancer_deaths", "all_deaths", "exposure"]].astype(float)
    expected = {
        (1960, 40): [10, 200, 5000],
        (1960, 85): [30, 600, 15_000],
        (1970, 70): [20, np.nan, np.nan],
        # WHO's own counts come before the portal's, which alone gives the other two.
        (2000, 40): [30, 620, 31_000],
        (2001, 40): [40, 800, 40_000],
        (2019, 40): [55, np.nan, 5000],
        (2019, 45): [np.nan, np.nan, 5000],
        (2019, 50): [np.nan, np.nan, np.nan],
    }
    np.testing.assert_allclose(values.loc[list(expected)], list(expected.values()))
    assert (1970, 75) not in cells.index
    assert set(cells.area) == {"USA"}
    assert models["mortality_panels"].empty
    assert not models.refusals("cause_deaths")


def test_files_that_contradict_each_other_stop_the_build(tmp_path, warehouse):
    data = tmp_path / "data"
    write_portal(data, portal_row("USA", 2000, 40, 900))
    raw = [raw_row(2000, "103", "C34", 300), raw_row(2000, "103", "AAA", 200)]
    write_lines(data / "Morticd", [files.RAW_DEATHS_HEADER, *raw])
    refusals = SqlModels(warehouse, data).refusals("cause_deaths")
    assert "they give 300 and 900 deaths (lung cancer) for USA, male, 2000" in refusals
    assert "more lung cancer deaths than deaths" in refusals
