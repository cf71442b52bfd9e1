import re

import pytest

from cohortspan.errors import InputError
from cohortspan.readers.user_table import required_columns, user_tables
from tests.support.reading import read, rows
from tests.support.sql_models import SqlModels
from tests.support.writing import write

RATES = "sex;year;age;death_rate;exposure\n"
SMOKING = "sex;birth_cohort;age;initiation_rate;cessation_rate\n"
OBESITY = "first_year,last_year,sex,age_start,age_end,obesity_prevalence,sample_size,source\n"


@pytest.mark.parametrize("table", user_tables(), ids=lambda table: table.name)
def test_each_table_is_known_by_its_required_columns_alone(tmp_path, table):
    names = sorted(required_columns(table))
    path = write(tmp_path / "table.csv", f"{','.join(names)}\n{','.join('1' * len(names))}\n")
    assert list(read(path).tables) == [table.name]


def test_percentages_equal_shares(tmp_path):
    shares = write(tmp_path / "shares.csv", SMOKING + "male;1950;15;0.072;0\n")
    percentages = write(tmp_path / "percentages.csv", SMOKING + "male;1950;15;7,2 %;0\n")
    assert rows(percentages, "user_smoking_rates") == rows(shares, "user_smoking_rates")


@pytest.mark.parametrize(("row", "exposure"), [("0,01;1,234", 1.234), ("0.01;1.234", 1.234)])
def test_other_columns_settle_an_ambiguous_decimal_mark(tmp_path, row, exposure):
    path = write(tmp_path / "table.csv", f"{RATES}male;2000;0;{row}\n")
    assert rows(path, "user_death_rates")[0]["exposure"] == exposure


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SMOKING + "male;1950;15;7.2;0", "line 2: initiation_rate is '7.2', which may be a perc"),
        (SMOKING + "male;1950;15;7%;0.5", "cessation_rate is '0.5', where other shares are perc"),
        (RATES + "male;2000;0;0.01;1,234", "'1,234', which may have a decimal mark or a thousands"),
        (RATES + "male;2000;0;0,01;1.234", "'1.234', which may have a decimal mark or a thousands"),
        (RATES + "male;2000;0;1;1.234", "'1.234', which may have a decimal mark or a thousands"),
        (RATES + "male;2000;0;0,01;1.234,5", "'1.234,5', which is not a number"),
        (RATES + "male;2000;0;0,01;9\nmale;2000;1;0.02;9", "line 2: death_rate is '0,01'"),
        (RATES + "\n\nmale;2000;0;inf;9", "line 4: death_rate is 'inf', which is not a number"),
        (RATES + "male;2000;0;=1/100;9", "'=1/100', which is not a number"),
        (RATES + "male;2000;0;;9", "line 2: death_rate is empty"),
        (RATES + "male;2000;0.5;0.01;9", "age is '0.5', not a whole number"),
        (RATES + "male;2000;0;0.01;9\n \nmale;20", "line 4: 2 values under 5 column names"),
        (RATES, "column names but no rows"),
        (RATES.strip(), "column names but no rows"),
        ("age;" + RATES + "0;male;2000;0;0.01;9", "two columns are named age"),
        ("populaton;" + RATES + "SWE;male;2000;0;0.01;9", "resembles population"),
        ("sex,year,age,rate\nmale,2000,0,0.01", "but lacks death_rate"),
        (
            OBESITY + '1976,1980,male,20,24,0.1,99,"NHANES\n1976,1980,male,25,29,0.1,99,NHANES\n',
            "line 2: a quotation mark is not closed",
        ),
    ],
)
def test_what_is_ambiguous_or_wrong_gets_a_message(tmp_path, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(write(tmp_path / "table.csv", text))


def test_ignored_columns_and_defaults_are_counted(tmp_path):
    text = 'population,sex,year,age,death_rate,remark\n,male,2000,0,0.01,"two\nlines"\n'
    reading = read(write(tmp_path / "table.csv", text))
    assert reading.tables["user_death_rates"]["population"].to_pylist() == ["USA"]
    assert [count.affected_count for count in reading.counts] == [1, 1, 0]
    assert "remark" in reading.counts[0].detail


def table_of(tmp_path, text):
    (table,) = read(write(tmp_path / "t.csv", text)).tables.values()
    return table.to_pandas()


@pytest.mark.parametrize(
    ("names", "values", "population"),
    [
        ("Country", "Japan", "JPN"),
        ("PopName", "JPN", "JPN"),
        ("population", "United States", "USA"),
        ("population", "Our pensioners", "OUR PENSIONERS"),
        ("country,country code", "Germany,DE", "DEUTNP"),
        ("country", "Georgia", "GEORGIA"),
        ("country,state", "US,Georgia", "GA"),
        ("population,region", "SWE,Europe", "SWE"),
    ],
)
def test_a_population_is_found_under_its_usual_headings(tmp_path, names, values, population):
    found = table_of(tmp_path, f"Gender,Year,Age,mx,{names}\nF,2000,0,0.01,{values}\n")
    assert found.population.tolist() == [population]


def test_notes_and_codes_do_not_make_a_table_one_of_wonder_s(tmp_path):
    text = "notes,state,state code,age,mean_utility\n,Georgia,13,20,0.9\n"
    assert table_of(tmp_path, text).population.tolist() == ["GA"]


def test_labels_of_sex_and_age(tmp_path):
    text = RATES + "F;2000;<1;0.1;9\nMales;2000;100+;0.5;9\nTotal;2000;0;0.1;9\n"
    found = table_of(tmp_path, text)
    assert list(zip(found.sex, found.age, strict=True)) == [("female", 0), ("male", 100)]
    assert found.is_open_group.tolist() == [False, True]
    assert read(tmp_path / "t.csv").counts[0].affected_count == 1

    text = "sex,year,age,lung_cancer_rate\nM,2000,40-44,0.1\nM,2000,85 and over,0.1\n"
    assert table_of(tmp_path, text).age.tolist() == [40, 85]
    found = table_of(tmp_path, OBESITY + "1976,1980,men,75+,,0.1,99,A\n")
    assert (found.age_start[0], found.age_end[0]) == (75, 110)


def test_one_column_can_give_both_ends_of_an_age_group_or_a_period(tmp_path):
    text = "health measure,sex,year,age group,prevalence\n"
    found = table_of(tmp_path, text + "Self-rated health,F,2000,65-74,0.1\nMy index,F,2000,75+,0.2")
    assert found.health_measure.tolist() == ["self_rated_health", "my index"]
    assert found.age_end.fillna(-1).tolist() == [74, -1]
    assert (found.age_start.tolist(), found.last_year.tolist()) == ([65, 75], [2000, 2000])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Pays;" + RATES + "Japan;F;2000;0;0.1;9", "the column pays seems to name the population"),
        ("country;region;" + RATES + "JPN;Kanto;F;2000;0;0.1;9", "country and region could each"),
        ("population;" + RATES + "".join(f"{n}00;F;2000;{n};0.1;9\n" for n in (1, 2, 3)), "counts"),
        (RATES + "F;2000;75+;0.1;9", "line 2: in age, '75+' does not fit this table. Give single"),
        (RATES + "F;2000;4-Jan;0.1;9", "'4-Jan' is not an age. Write it like"),
        ("sex,year,age,lung_cancer_rate\nM,2000,40-49,0.1", "Give groups of 5 years"),
        (RATES + "F;2000;0;Suppressed;9", "Write a number there"),
    ],
)
def test_what_would_be_misfiled_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        table_of(tmp_path, text)


def test_a_code_page_is_noticed_in_the_last_line(tmp_path):
    path = write(
        tmp_path / "t.csv", (OBESITY + "1976,1980,male,20,24,0.1,9,Santé").encode("cp1252")
    )
    assert rows(path, "user_obesity_prevalence")[0]["source"] == "Santé"
    assert read(path).counts[-1].affected_count == 1


def test_labels_that_look_alike_are_equal(tmp_path):
    labels = ["Santé II", "Sante\u0301\xa0II", "Santé  II"]
    text = OBESITY + "".join(f"1976,1980,male,20,24,0.1,9,{label}\n" for label in labels)
    found = rows(write(tmp_path / "t.csv", text), "user_obesity_prevalence")
    assert {row["source"] for row in found} == {"Santé II"}


def test_text_and_paths_stay_data_and_a_repeated_key_is_refused(tmp_path, warehouse):
    source = "'); drop table raw.hmd; -- {{ 1 / 0 }}"
    row = f"1976,1980,male,20,24,0.1,99,{source}\n"
    path = write(tmp_path / """Ann's "data" {{ x }} [1]/a table.csv""", OBESITY + row)
    write(path.with_name("again.csv"), OBESITY + "\n" + row)
    models = SqlModels(warehouse, path.parent)
    assert set(warehouse.working_sql("from raw.user_obesity_prevalence").source) == {source}
    assert re.match("lines [23] and [23] have the same", models.refusals("user_tables"))
