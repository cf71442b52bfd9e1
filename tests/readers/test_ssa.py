import pytest

from cohortspan.errors import InputError
from tests.support.reading import read
from tests.support.ssa_files import TITLE, ssa_lines
from tests.support.writing import write_lines


@pytest.mark.parametrize(
    ("name", "lines", "identity"),
    [
        ("download.csv", TITLE + ssa_lines(), (2023, "intermediate", "female")),
        ("PerLifeTables_F_Alt2_TR2023.csv", TITLE + ssa_lines(), (2023, "intermediate", "female")),
        ("PerLifeTables_M_Alt3_TR2022 (1).csv", ssa_lines(), (2022, "high_cost", "male")),
        ("PerLifeTables_M_Hist_TR2024.csv", ssa_lines([1900]), (2024, "historical", "male")),
    ],
)
def test_a_table_is_known_by_its_title_or_its_name(tmp_path, name, lines, identity):
    row = read(write_lines(tmp_path / name, lines)).tables["ssa"].to_pylist()[65]
    assert (row["report_year"], row["alternative"], row["sex"]) == identity
    assert row["age"] == 65
    assert row["remaining_years"] == float(lines[row["line"] - 1].split(",")[-1])


@pytest.mark.parametrize(
    ("name", "lines", "message"),
    [
        ("table.csv", ssa_lines(), "neither its title lines nor its name give the sex"),
        ("PerLifeTables_M_Alt2_TR2023.csv", TITLE + ssa_lines(), "disagree on the sex"),
        ("PerLifeTables_F_Alt1_TR2023.csv", TITLE + ssa_lines(), "disagree on the alternative"),
    ],
)
def test_an_unknown_or_contradictory_identity_is_refused(tmp_path, name, lines, message):
    with pytest.raises(InputError, match=message):
        read(write_lines(tmp_path / name, lines))


def test_cohort_tables_have_the_same_columns_and_are_set_aside(tmp_path):
    reading = read(write_lines(tmp_path / "download.csv", TITLE + ssa_lines([1900, 2100])))
    assert "birth cohorts" in reading.unused_because
    assert not reading.tables


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda lines: lines[:-30], "lacks some of the 120 ages .* year 2023"),
        (lambda lines: [*lines[:66], "2022,65,0.011610,0,30.00", *lines[67:]], "follow .* line 70"),
    ],
)
def test_a_damaged_table_stops_the_build(tmp_path, warehouse, damage, message):
    path = write_lines(tmp_path / "data/ssa.csv", TITLE + damage(ssa_lines()))
    with pytest.raises(InputError, match=message):
        warehouse.land(path.parent)
