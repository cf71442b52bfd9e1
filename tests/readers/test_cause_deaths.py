import pytest

from cohortspan.errors import InputError
from tests.support import cause_death_files as files
from tests.support.cause_death_files import portal_row, raw_row, wonder_lines
from tests.support.reading import read
from tests.support.shared import SHARED_DATA, needs_shared
from tests.support.writing import write_lines

GROUPS = ["Year", "Sex", "Five-Year Age Groups"]
ROWS = [(2019, "Male", "40-44 years", "Suppressed", 5000), (2019, "Male", "45-49 years", 0, 6000)]
PORTAL = [*files.PORTAL_PREAMBLE, files.PORTAL_HEADER, portal_row("USA", 2000, 40, 12)]


def test_a_portal_export_is_read_past_its_preamble_and_trailing_comma(tmp_path):
    (row,) = read(write_lines(tmp_path / "export.csv", PORTAL)).tables["who_portal"].to_pylist()
    assert row == {
        **{"area": "USA", "sex": "male", "age_group": "age40_44", "year": 2000, "line": 8},
        **{"deaths": 12, "percent_of_all_deaths": 5, "deaths_per_100000": 100},
    }


def test_a_portal_export_of_another_cause_is_set_aside_whatever_its_name(tmp_path):
    lines = [line.replace("Trachea, bronchus, lung cancers", "Breast cancer") for line in PORTAL]
    assert "Breast cancer" in read(write_lines(tmp_path / "lung.csv", lines)).unused_because


def test_a_portal_export_that_names_no_cause_is_refused(tmp_path):
    with pytest.raises(InputError, match="put 'lung' in its name"):
        read(write_lines(tmp_path / "export.csv", PORTAL[6:]))


def test_a_raw_code_is_lung_cancer_only_in_its_own_icd_revision(tmp_path):
    lung = [("07A", "A050"), ("08A", "A051"), ("09B", "B101"), ("104", "C341"), ("103", "C33")]
    lung += [("UE1", "UE15")]
    others = [("07A", "A051"), ("08A", "A050"), ("104", "C349X"), ("104", "C50"), ("09N", "B101")]
    rows = [raw_row(2000, *code, 1) for code in lung + others] + [
        raw_row(2000, *lung[0], 1, admin=9)
    ]
    reading = read(write_lines(tmp_path / "Morticd", [files.RAW_DEATHS_HEADER, *rows]))
    landed = reading.tables["who_raw"].to_pandas().query("age == 40")
    assert list(zip(landed.cause_list, landed.code, strict=True)) == lung
    assert [count.affected_count for count in reading.counts] == [1, 1, 1]


def test_a_damaged_code_in_a_raw_file_is_refused(tmp_path):
    lines = [files.RAW_DEATHS_HEADER, raw_row(2000, "104", "C34?", 1)]
    with pytest.raises(InputError, match=r"line 2: 'C34\?' is not the code"):
        read(write_lines(tmp_path / "Morticd", lines))


def test_a_suppressed_count_is_unknown_a_zero_is_zero_and_totals_are_left_out(tmp_path):
    reading = read(write_lines(tmp_path / "export.xls", wonder_lines(GROUPS, ROWS)))
    assert reading.tables["wonder"]["deaths"].to_pylist() == [None, 0]
    assert reading.counts[0].affected_count == 1


def test_a_single_year_and_sex_come_from_the_footer(tmp_path):
    parameters = (*files.LUNG_CANCER_ONLY, "Year/Month: 2015", "Gender: Female")
    lines = wonder_lines(GROUPS[2:], [("100+ years", 30, "Not Applicable")], parameters)
    (row,) = read(write_lines(tmp_path / "export.txt", lines)).tables["wonder"].to_pylist()
    assert (row["year"], row["sex"], row["last_age"], row["population"]) == (
        2015,
        "female",
        110,
        None,
    )


@pytest.mark.parametrize(
    ("parameters", "advice"),
    [
        ((), "select lung cancer"),
        (("ICD-10 Codes: C34.1 (Upper lobe, bronchus or lung)",), "select lung cancer"),
        ((*files.LUNG_CANCER_ONLY, "States: Ohio (39)"), "remove the limit on states"),
        ((*files.LUNG_CANCER_ONLY, "Race: White"), "remove the limit on race"),
        ((*files.LUNG_CANCER_ONLY, "Year/Month: Jan., 2019"), "remove the limit on year/month"),
        (("MCD - ICD-10 Codes: C34 (Malignant neoplasm of bronchus and lung)",), "limit on mcd"),
    ],
)
def test_an_export_of_other_deaths_is_set_aside_with_advice(tmp_path, parameters, advice):
    reading = read(write_lines(tmp_path / "export.txt", wonder_lines(GROUPS, ROWS, parameters)))
    assert advice in reading.unused_because


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (wonder_lines(GROUPS, ROWS)[:3], "lacks the notes"),
        (wonder_lines(GROUPS, [(*ROWS[0][:3], "1.234", 9)]), "line 2: deaths is '1.234'"),
    ],
)
def test_a_damaged_export_is_refused(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        read(write_lines(tmp_path / "export.txt", lines))


def without_column(lines, name):
    index = lines[0].replace('"', "").split("\t").index(name)
    rows = (line.split("\t") for line in lines)
    return ["\t".join(row[:index] + row[index + 1 :] if row[1:] else row) for row in rows]


def test_older_and_leaner_exports(tmp_path):
    def reading(lines):
        return read(write_lines(tmp_path / "export.txt", lines))

    whole = wonder_lines(GROUPS, ROWS)
    defaults = ("Title:", "Autopsy:   All", "Race: All Races", "States: The United States")
    older = wonder_lines(GROUPS, ROWS, (*files.LUNG_CANCER_ONLY, *defaults))
    without_notes = without_column([line for line in whole if "Total" not in line], "Notes")
    for lines in (older, without_notes):
        assert reading(lines).tables == reading(whole).tables
    lean = without_column(whole, "Population")
    assert "show Population" in reading(lean).unused_because
    assert "show Population" in reading(lean[:3]).unused_because


@needs_shared
def test_real_exports_without_yearly_lung_cancer_by_age_and_sex_say_what_to_query():
    readings = [read(path) for path in (SHARED_DATA / "formats/wonder").iterdir()]
    assert readings
    assert all("query WONDER again" in reading.unused_because for reading in readings)


@needs_shared
def test_lung_cancer_is_picked_out_of_a_real_export_of_nested_causes(tmp_path):
    text = (SHARED_DATA / "formats/wonder/ucd_1999-2020_113causes_age5_gender.txt").read_text()
    lines = text.replace('"Query Parameters:"', '"Query Parameters:"\n"Year/Month: 2010"').split(
        "\n"
    )
    printed = [
        line.split("\t") for line in lines if "GR113-027" in line and "Not Stated" not in line
    ]
    column = lines[0].split("\t").index("Deaths")
    total = sum(int(row[column]) for row in printed if not row[0] and row[column].isdigit())
    table = read(write_lines(tmp_path / "export.txt", lines)).tables["wonder"].to_pandas()
    assert table.deaths.sum() == total > 3e6
