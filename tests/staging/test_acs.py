"""From ACS table B18101 to the prevalence of disability."""

import pytest

from cohortspan.errors import InputError
from tests.support.acs_files import acs_columns, acs_text
from tests.support.hmd_files import state_csv
from tests.support.reading import read, rows
from tests.support.saved_again import delimited, zipped
from tests.support.shared import SHARED_DATA, needs_shared
from tests.support.sql_models import SqlModels
from tests.support.writing import write


def test_shares_and_errors_match_a_case_worked_on_paper(tmp_path, warehouse):
    write(tmp_path / "data/B18101_2018.csv", acs_text(B18101_037M=1000, B18101_015M="*****"))
    cells = SqlModels(warehouse, tmp_path / "data")["acs_prevalence"]
    assert len(cells) == 12
    assert set(zip(cells.health_measure, cells.first_year, strict=True)) == {
        ("acs_disability", 2018)
    }
    cells = cells.set_index(["sex", "age_start"])
    assert cells.prevalence["male", 35] == 0.212
    assert cells.age_end["male", 35] == 64
    # sqrt(50² - 21.2²) = 45.283; a controlled total leaves 50; sqrt(50² + 237²) = 242.217.
    margins = cells.standard_error[[("male", 35), ("male", 65), ("female", 75)]] * 1645
    assert margins.tolist() == pytest.approx([45.283, 50, 242.217], abs=1e-3)


def test_the_site_s_zip_equals_the_api_s_table(tmp_path, warehouse):
    columns = acs_columns()
    table = [
        ["GEO_ID", "NAME", *columns, ""],
        ["Geography", "Geographic Area Name", *["Estimate!!Total:"] * len(columns), ""],
        ["0400000US01", "Alabama", *acs_columns(300).values(), ""],
        ["0100000US", "United States", *columns.values(), ""],
    ]
    members = {
        "ACSDT1Y2019.B18101-Data.csv": delimited(table),
        "ACSDT1Y2019.B18101-Column-Metadata.csv": delimited([name, "Label"] for name in columns),
        "ACSDT1Y2019.B18101-Table-Notes.txt": "Sex by Age by Disability Status",
    }
    write(tmp_path / "data/ACSDT1Y2019.B18101_2024-01-02T030405.zip", zipped(members))
    api = write(tmp_path / "data/B18101_2019.csv", acs_text())
    models = SqlModels(warehouse, api.parent)
    assert sum(source.row_counts.get("acs", 0) for source in models.sources) == 36
    assert len(models["acs_prevalence"]) == 12
    assert models.refusals("acs") == ""

    write(api, acs_text(**acs_columns(300)))
    assert "both are named for 2019" in SqlModels(warehouse, api.parent).refusals("acs")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("disability.csv", acs_text(), "Name it like B18101_2018.csv"),
        ("2018.csv", acs_text() + acs_text().split("\n", 1)[1], "more than one row for USA"),
        ("2018.csv", acs_text().replace("_038M", "_038X"), "it lacks B18101_038M"),
        (
            "2018.csv",
            acs_text(B18101_004E=5),
            "do not add up to the total at population USA, sex male",
        ),
        ("2018.csv", acs_text(B18101_004M=-222222222), "missing or negative"),
    ],
    ids=lambda value: value[:20],
)
def test_an_incomplete_table_is_refused(tmp_path, warehouse, name, text, message):
    with pytest.raises(InputError, match=message):
        warehouse.land(write(tmp_path / "data" / name, text).parent)


def test_each_state_with_death_rates_gets_its_own_prevalence(tmp_path, warehouse):
    withheld = ["null"] * len(acs_columns())
    table = [[*acs_columns(), "state"], [*withheld, "56"]]
    table += [[*acs_columns(fips * 10).values(), fips] for fips in (6, 13, 48)]
    write(tmp_path / "data/B18101_2018.csv", delimited(table))
    for state in ("CA", "GA"):
        for sex in ("female", "male"):
            write(tmp_path / f"data/{state}_{sex}.csv", state_csv(state, sex))
    models = SqlModels(warehouse, tmp_path / "data")
    men = models["acs_prevalence"].query("sex == 'male' and age_start == 35")
    assert dict(zip(men.population, men.prevalence, strict=True)) == {"CA": 0.072, "GA": 0.142}
    assert models["population_names"].name.tolist() == ["California", "Georgia"]
    assert models.sources[0].checks[-1]["detail"].endswith("withheld: WY.")


@pytest.mark.parametrize(
    "place",
    [{"GEO_ID": "0500000US06037"}, {"state": "06", "county": "037"}, {"NAME": "Kern, California"}],
)
def test_a_county_does_not_pass_for_its_state(tmp_path, place):
    columns = acs_columns() | place
    path = write(tmp_path / "2018.csv", delimited([columns, columns.values()]))
    assert "a whole state" in read(path).unused_because


def test_five_year_averages_are_set_aside(tmp_path):
    path = write(tmp_path / "ACSDT5Y2019.B18101-Data.csv", acs_text())
    assert "1-year tables" in read(path).unused_because


@needs_shared
def test_cells_are_where_the_census_bureau_s_legend_puts_them():
    folder = SHARED_DATA / "formats/acs"
    names, values = (folder / "B18101_2018_DATA.csv").read_text().splitlines()
    estimates = dict(zip(names.split(","), values.split(","), strict=True))
    legend = [
        line.split(",") for line in (folder / "B18101_2018_LEGEND.csv").read_text().splitlines()
    ]
    by_label = {label: estimates.get(name) for name, _, label, *_ in legend}
    for cell in rows(folder / "B18101_2018_DATA.csv", "acs"):
        ages = f"{cell['age_start']} to {cell['age_end']} years"
        ages = {0: "Under 5 years", 75: "75 years and over"}.get(cell["age_start"], ages)
        group = f"Total!!{cell['sex'].title()}!!{ages}"
        assert cell["people"] == float(by_label[f"Estimate!!{group}"])
        margin = by_label[f"Margin of Error!!{group}!!With a disability"]
        assert cell["disabled_margin"] == float(margin)
