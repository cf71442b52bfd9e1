"""What the NHIS readers refuse, and how they find a file's layout."""

import gzip
import re

import pandas as pd
import pyreadstat
import pytest

from cohortspan.errors import InputError
from cohortspan.readers import stata_sas
from cohortspan.readers.nhis_nchs import layouts
from tests.support.nhis_files import (
    simulated_people,
    write_ipums,
    write_linked_mortality,
    write_nchs,
    write_nchs_with_program,
)
from tests.support.reading import read, rows
from tests.support.saved_again import zipped
from tests.support.shared import SHARED_DATA, needs_shared
from tests.support.writing import write

PEOPLE = simulated_people(count=20)


def refuses(message):
    return pytest.raises(InputError, match=re.escape(message))


@pytest.fixture
def extract(tmp_path):
    data = write_ipums(PEOPLE, tmp_path / "data")
    return data, data.with_suffix(".xml")


def test_implied_decimals_come_from_the_codebook(extract):
    found = pd.DataFrame(rows(extract[0], "nhis_ipums", extract[1]))
    assert found.bmi.tolist() == PEOPLE.BMI.tolist()
    assert found.sampweight.tolist() == PEOPLE.SAMPWEIGHT.tolist()


def test_a_renamed_extract_finds_the_one_codebook_that_fits(tmp_path, extract):
    data, codebook = extract
    other = write_ipums(PEOPLE.drop(columns="BMI"), tmp_path, "nhis_00002").with_suffix(".xml")
    renamed = write(tmp_path / "health.dat.gz", gzip.compress(data.read_bytes()))
    assert rows(renamed, "nhis_ipums", other, codebook) == rows(data, "nhis_ipums", codebook)


def test_a_codebook_is_found_inside_the_same_zip(tmp_path, warehouse, extract):
    archive = write(tmp_path / "zip/a.zip", zipped({p.name: p.read_bytes() for p in extract}))
    assert warehouse.land(archive.parent)[0].row_counts["nhis_ipums"] == len(PEOPLE)


@pytest.mark.parametrize("year", [1999, 2020])
def test_an_extract_without_its_codebook_is_refused(tmp_path, year):
    people = simulated_people([year], 5)
    people.insert(1, "SERIAL", range(1, 6))
    with refuses("fixed-width data with no codebook"):
        read(write_ipums(people, tmp_path))


@pytest.mark.parametrize(
    ("others", "message"),
    [
        (PEOPLE.drop(columns="BMI"), "its records have 108 characters, but"),
        (PEOPLE.assign(YEAR=2011), "YEAR is 2010, which"),
        (PEOPLE[["YEAR", *PEOPLE.columns[:0:-1]]], "nhis_00001.xml does not list"),
    ],
)
def test_another_extract_s_codebook_is_refused(tmp_path, extract, others, message):
    with refuses(message) as refusal:
        read(extract[0], write_ipums(others, tmp_path / "other").with_suffix(".xml"))
    assert "own XML codebook" in str(refusal.value)


def test_a_hierarchical_extract_is_refused(tmp_path, extract):
    data, codebook = extract
    write(codebook, codebook.read_text().replace("rectangular", "hierarchical"))
    write(data, "H2010000001\nP20100000010145\n")
    with refuses("it is a hierarchical IPUMS extract"):
        read(data, codebook)
    with refuses("it is a hierarchical IPUMS extract"):
        read(write(tmp_path / "a.csv", PEOPLE.assign(RECTYPE="P").to_csv(index=False)))


def test_missing_variables_are_named(tmp_path):
    data = write_ipums(PEOPLE.drop(columns=["SEX", "PERWEIGHT", "SAMPWEIGHT"]), tmp_path)
    with refuses("lacks SEX and a weight (PERWEIGHT and SAMPWEIGHT)"):
        read(data, data.with_suffix(".xml"))


def test_cut_off_files_are_refused(tmp_path, extract):
    data, codebook = extract
    with refuses("line 20: the record has 99 characters where its layout has 108"):
        read(write(data, data.read_bytes()[:-10]), codebook)
    with refuses("the codebook is damaged or cut off"):
        read(data, write(codebook, codebook.read_bytes()[:-30]))
    for path in (*write_nchs(PEOPLE, tmp_path), *write_linked_mortality(PEOPLE, tmp_path)):
        with refuses("the record has"):
            read(write(path, path.read_bytes()[:-20]))


@pytest.mark.parametrize(
    ("people", "message"),
    [
        (PEOPLE.assign(NHISPID="2.01E+13"), "a spreadsheet rounds these 16-digit IDs"),
        (PEOPLE.assign(BMI=2930), "without its decimal point"),
        (PEOPLE.assign(SEX="Male"), "sex is 'Male', which is not a number: the file holds labels"),
        (PEOPLE.assign(PERWEIGHT=-1), "a weight is negative"),
    ],
)
def test_a_csv_that_another_program_changed_is_refused(tmp_path, warehouse, people, message):
    with refuses(message):
        warehouse.land(write(tmp_path / "data/a.csv", people.to_csv(index=False)).parent)


@pytest.mark.parametrize("language", ["sas", "do"])
@pytest.mark.parametrize(
    ("year", "record_type", "columns"),
    [
        (2010, 20, {"HHX": "000012", "FMX": "01", "FPX": "02", "WTFA": "3100", "PHSTAT": "4"}),
        (2022, 10, {"HHX": "H000012", "WTFA_A": "5423.324", "AGEP_A": "61", "SEX_A": "2"}),
    ],
)
def test_nchs_s_own_program_gives_the_layout(tmp_path, language, year, record_type, columns):
    people = pd.DataFrame([columns | {"AGE_P": "61", "SEX": "2", "OTHER": "0" * 20}])
    data, program = write_nchs_with_program(people, tmp_path / "a.dat", year, record_type, language)
    _, decoy = write_nchs_with_program(people.iloc[:, ::-1], tmp_path / "b.dat", 2015, record_type)
    as_csv = write(tmp_path / "a.csv", people.assign(SRVY_YR=year).to_csv(index=False))
    assert rows(data, "nhis_nchs", decoy, program) == rows(as_csv, "nhis_nchs")
    assert not read(data, program).counts


def test_without_a_program_what_cannot_be_read_is_said(tmp_path):
    person, _ = write_nchs(PEOPLE, tmp_path)
    (count,) = read(person).counts
    assert (count.affected_count, "personsx.sas" in count.detail) == (len(PEOPLE), True)
    with refuses("lacks the column positions of NHIS 2015. Put NCHS's SAS or Stata program"):
        read(write(person, re.sub("(?m)^202010", "202015", person.read_text())))


@pytest.mark.parametrize("writer", [pyreadstat.write_dta, pyreadstat.write_sav])
def test_a_formatted_extract_equals_the_fixed_width_one(tmp_path, monkeypatch, extract, writer):
    monkeypatch.setattr(stata_sas, "PART_ROWS", 10)
    people = PEOPLE.astype(float).rename(columns=str.lower)
    people["nhispid"] = PEOPLE.NHISPID.map("{:016}".format)
    path, labels = tmp_path / "extract", {"sex": {1: "Female", 2: "Male"}}
    writer(people, str(path), variable_value_labels=labels)
    assert rows(path, "nhis_ipums") == rows(extract[0], "nhis_ipums", extract[1])
    codes = rows(path, "nhis_ipums_codes")
    assert {c["code"]: c["label"] for c in codes if c["variable"] == "sex"} == labels["sex"]
    with refuses("damaged or cut-off"):
        read(write(path, path.read_bytes()[:-700]))


def test_an_unlisted_answer_to_an_essential_question_is_refused(tmp_path):
    data = write_ipums(PEOPLE.assign(HEALTH=6), tmp_path)
    with refuses("HEALTH is 6, which"):
        read(data, data.with_suffix(".xml"))


PERSON = "SRVY_YR,HHX,FMX,FPX,WTFA"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", f"RECTYPE,{PERSON},AGE_P,SEX\n70,2015,1,1,1,900,60,1\n70,2015,1,1,1,900,60,1\n"),
        ("a.csv", f"{PERSON},IPEPNO\n2015,1,1,1,900,1\n"),
        ("a.csv", f"{PERSON}_SA,YOGA\n2012,1,1,1,900,1\n"),
        ("a.csv", "HHX_2019,HHX_2020,WTSA_L\nH000001,H000002,4.5\n"),
        ("a.dat", "801998000001" + "0" * 40),
        ("adultlong20.dat", "H000001H000002   4.500\n"),
    ],
    ids=[
        "episodes",
        "episodes with no type",
        "supplement",
        "longitudinal",
        "poisonings",
        "by name",
    ],
)
def test_nchs_s_other_files_are_set_aside(tmp_path, name, text):
    assert "only the person, sample adult" in read(write(tmp_path / name, text)).unused_because


def test_ids_and_record_types_that_were_saved_as_floats(tmp_path):
    whole = write(tmp_path / "a.csv", PEOPLE.to_csv(index=False))
    floats = write(tmp_path / "b.csv", PEOPLE.astype(float).to_csv(index=False))
    assert rows(floats, "nhis_ipums") == rows(whole, "nhis_ipums")
    person = write(tmp_path / "c.csv", f"RECTYPE,{PERSON},AGE_P,SEX\n2.0E+01,2015,1.0,1,1,9,60,1\n")
    assert rows(person, "nhis_nchs")[0]["hhx"] == "1"


def test_variables_that_a_file_lacks_are_named(tmp_path):
    with refuses("the NHIS person file lacks WTFA"):
        read(write(tmp_path / "a.csv", "SRVY_YR,HHX,FMX,FPX,AGE_P,SEX,LA1AR\n2015,1,1,1,60,1,1\n"))
    adults = write(tmp_path / "a.csv", f"{PERSON}_SA,SMKSTAT2,BMI\n2015,1,1,1,900,1,2500\n")
    assert "It lacks SMKREG, SMKQTY, AHEIGHT" in read(adults).counts[0].detail
    ipums = write(tmp_path / "a.csv", PEOPLE.drop(columns="HISPETH").to_csv(index=False))
    assert read(ipums).counts[0].detail.startswith("Without HISPETH")


@needs_shared
def test_built_in_positions_are_those_of_the_codebook():
    listed = pd.read_csv(SHARED_DATA / "codebooks/nchs_layout_1997_2016.csv")
    places = {tuple(row) for row in listed.itertuples(index=False)}
    names = {"person": "personsx", "sample_adult": "samadult"}
    ours = {
        (year, names[file], field.name.upper(), field.start, field.end)
        for (year, file), fields in layouts().items()
        for field in fields
    }
    # This one is from NCHS's SAS program for the file.
    assert ours - places == {(1999, "personsx", "RACER_P", 36, 37)}
    assert {place[:2] for place in ours} == {place[:2] for place in places}
