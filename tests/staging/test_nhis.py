"""From NHIS files to `nhis_people`."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest

from cohortspan.readers.base import Extract
from cohortspan.readers.ipums_codebook import read_codebook
from cohortspan.warehouse import working
from tests.support.nhis_files import (
    simulated_people,
    write_ipums,
    write_linked_mortality,
    write_nchs,
    write_nchs_with_program,
)
from tests.support.shared import SHARED_DATA, needs_shared
from tests.support.sql_models import SqlModels
from tests.support.warehouses import Warehouse
from tests.support.writing import write

PEOPLE = simulated_people([2003, 2010])
DEATHS = [name for name in PEOPLE if name.startswith("MORT")]
# Unique among the simulated people, so that it orders them whatever their file.
ORDER = ["year", "person_weight", "age", "sex", "stratum"]


def people_of(models):
    assert models.refusals("nhis") == ""
    return models["nhis_people"].drop(columns="source_id").sort_values(ORDER, ignore_index=True)


@pytest.fixture(scope="module")
def from_ipums(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ipums")
    write_ipums(PEOPLE, folder / "data")
    return people_of(SqlModels(Warehouse(folder / "warehouse"), folder / "data"))


@pytest.fixture
def data(tmp_path):
    return tmp_path / "data"


def test_people_are_decoded_as_they_were_simulated(from_ipums):
    truth = PEOPLE.sort_values(["YEAR", "PERWEIGHT", "AGE", "SEX", "STRATA"], ignore_index=True)
    is_former, died = truth.SMOKESTATUS2 == 20, truth.MORTSTAT == 1
    exit_time = (truth.MORTDODY + truth.MORTDODQ / 4 - 1 / 8).where(died, 2020)
    bmi = 703.0696 * truth.WEIGHT.where(truth.WEIGHT.between(1, 299))
    bmi /= truth.HEIGHT.where(truth.HEIGHT.between(1, 76)) ** 2
    numbers = {
        "birth_year": truth.YEAR - truth.AGE,
        "is_top_coded": truth.AGE == 85,
        "adult_weight": truth.SAMPWEIGHT,
        "is_limited": truth.LANY.map({10: 1, 20: 0}),
        "reported_bmi": truth.BMI.where(truth.BMI.between(1, 99), bmi),
        "age_started_smoking": truth.SMOKAGEREG.where(truth.SMOKAGEREG.between(1, 95)),
        "years_since_quitting": truth.QUITYRS.where(is_former & (truth.QUITYRS < 96)),
        "died": died,
        "years_followed": exit_time - (truth.YEAR + truth.QUARTER / 4 - 1 / 8),
        "person_mortality_weight": truth.MORTWT,
        "adult_mortality_weight": truth.MORTWTSA,
    }
    for name, expected in numbers.items():
        np.testing.assert_allclose(from_ipums[name].astype(float), expected, 1e-6, err_msg=name)
    healths = dict(enumerate(["excellent", "very_good", "good", "fair", "poor"], start=1))
    races = truth.RACEA.map({100: "white", 200: "black", 410: "other"})
    words = {
        "sex": truth.SEX.map({1: "male", 2: "female"}),
        "self_rated_health": truth.HEALTH.map(healths),
        "smoking_status": truth.SMOKESTATUS2.floordiv(10).map(
            {1: "current", 2: "former", 3: "never"}
        ),
        "race": races.where(truth.HISPETH == 10, "hispanic"),
    }
    for name, expected in words.items():
        assert from_ipums[name].fillna("").tolist() == expected.fillna("").tolist()


def _ipums_csv(folder):
    write(folder / "nhis.csv", PEOPLE.to_csv(index=False))


def _ipums_and_linked_files(folder):
    write_ipums(PEOPLE.drop(columns=DEATHS), folder)
    write_linked_mortality(PEOPLE, folder)


def _nchs_csv(folder):
    write_nchs(PEOPLE, folder, as_csv=True)
    write_linked_mortality(PEOPLE, folder)


def _nchs_fixed_width(folder):
    write_nchs(PEOPLE, folder)
    write_linked_mortality(PEOPLE, folder)


@pytest.mark.parametrize(
    ("write_files", "unread"),
    [
        (_ipums_csv, []),
        (_ipums_and_linked_files, []),
        (_nchs_csv, ["region"]),
        (_nchs_fixed_width, ["region", "self_rated_health"]),
    ],
)
def test_every_layout_gives_the_same_people(data, warehouse, from_ipums, write_files, unread):
    write_files(data)
    found = people_of(SqlModels(warehouse, data))
    pd.testing.assert_frame_equal(found.drop(columns=unread), from_ipums.drop(columns=unread))


def test_each_extract_is_decoded_by_its_own_codebook(data, warehouse):
    older = {"EDUC": {400: "Some college, no 4yr degree"}, "LATOTAL": {4: "Unable to work"}}
    before_1997 = simulated_people([1990], 20).drop(columns="LANY").assign(LATOTAL=4)
    write_ipums(before_1997.assign(EDUC=400), data, "nhis_00001", labels=older)
    write_ipums(before_1997.assign(EDUC=400, YEAR=1991), data, "nhis_00002")
    people = people_of(SqlModels(warehouse, data))
    assert set(zip(people.year, people.education, people.is_limited, strict=True)) == {
        (1990, "some_college", True),
        (1991, "college", False),
    }
    assert people.adult_weight.tolist() == people.person_weight.tolist()


def test_ipums_s_wordings_before_1997_are_understood(data, warehouse):
    labels = {
        "LATOTAL": {
            1: "Cannot perform usual activity",
            2: "Can perform usual activity, but limited in amount or kind",
            3: "Can perform usual activity but limited in outside activities",
            4: "Can perform usual activity, and has no other limitation",
            5: "Limitation unknown",
        },
        "RESPOND": {10: "Self", 21: "Self-partly", 41: "Spouse", 46: "Other", 90: "Not recorded"},
    }
    people = simulated_people([1985], 5).drop(columns=["LANY", "SMOKESTATUS2"])
    people = people.assign(**{name: list(codes) for name, codes in labels.items()})
    people = people.assign(PERWEIGHT=range(1, 6), SMOKESTATUS1=[10, 20, 31, 92, 0])
    write_ipums(people, data, labels=labels)
    found = people_of(SqlModels(warehouse, data)).astype(object).fillna("")
    assert found.is_limited.tolist() == [True, True, True, False, ""]
    assert found.is_proxy.tolist() == [False, False, True, True, ""]
    assert found.smoking_status.tolist() == ["never", "current", "former", "", ""]

    labels["LATOTAL"][5] = "Housebound"
    labels["SMOKESTATUS1"] = {0: "NIU", 10: "Abstainer", 20: "Current", 31: "Former", 92: "Unknown"}
    write_ipums(people, data, labels=labels)
    models = SqlModels(warehouse, data)
    assert 'change that label to "Limited", "Not limited"' in models.refusals("nhis")
    assert models["nhis_people"].smoking_status.isna().all()


def test_codes_that_a_codebook_omits_are_unknown_and_counted(data, warehouse):
    people = PEOPLE[:4].assign(REGION=[1, 9, 9, 1], HEALTH=[1, 1, 1, 9], RACEA=[100, 100, 100, 200])
    write_ipums(people, data, labels={"HEALTH": {1: "Excellent"}, "RACEA": {100: "White"}})
    models = SqlModels(warehouse, data)
    found = people_of(models)
    assert (found.region.count(), found.self_rated_health.count()) == (2, 3)
    assert "black" not in set(found.race)
    (count,) = (c for c in models.sources[0].checks if c["check_name"].endswith("unlisted_codes"))
    assert count["affected_count"] == 4


def test_race_is_read_in_1999_and_a_year_without_it_is_flagged(data, warehouse):
    people = simulated_people([1999, 2000], 30)
    write_nchs(people[people.YEAR == 1999], data)
    write_nchs(people[people.YEAR == 2000].drop(columns="RACEA"), data)
    models = SqlModels(warehouse, data)
    assert set(people_of(models).query("year == 1999").race) == {
        "white",
        "black",
        "other",
        "hispanic",
    }
    details = models.declared("data_quality", "nhis").set_index("check_name").detail
    assert details["variable_missing_in_a_year"].endswith(": race in 2000.")


def test_a_year_in_several_files_is_counted_once_and_the_fullest_wins(data, warehouse):
    write_ipums(PEOPLE.drop(columns=DEATHS)[::4], data)
    write_nchs(PEOPLE[PEOPLE.YEAR == 2010], data, as_csv=True)
    write_nchs(PEOPLE[PEOPLE.YEAR == 2010], data)
    models = SqlModels(warehouse, data)
    assert people_of(models).groupby("year").size().to_dict() == {2003: 50, 2010: 200}
    assert people_of(models).query("year == 2010").self_rated_health.notna().any()
    counts = models.counts("nhis_quality")
    assert (counts["superseded_records"], counts["repeated_nchs_records"]) == (50, 300)


def test_what_is_left_out_or_filled_in_is_counted(data, warehouse):
    people = simulated_people([2010], 10).drop(columns=["STRATA", "QUARTER", "PERWEIGHT"])
    people.loc[:1, "SEX"] = 9
    people.loc[2, "AGE"] = 17
    people.loc[3, ["MORTSTAT", "MORTDODY", "MORTDODQ"]] = 9, 9999, 9
    people.loc[4, ["MORTSTAT", "MORTDODY", "MORTDODQ"]] = 1, 2010, 1
    write_ipums(people, data)
    counts = SqlModels(warehouse, data).counts("nhis_quality")
    assert {name: count for name, count in counts.items() if count} == {
        "unknown_age_or_sex": 2,
        "no_person_weight": 9,
        "no_design_variables": 7,
        "not_linked": 1,
        "follow_up_floored": 1,
        "no_interview_quarter": 6,
    }


def test_adults_who_answered_in_both_2019_and_2020_count_once(data, warehouse):
    adults = {"HHX": ["H000001", "H000002"], "WTFA_A": "1.5", "AGEP_A": ["60", "97"], "SEX_A": "1"}
    adults = pd.DataFrame(adults | {"PHSTAT_A": "5", "OTHER": "0" * 20})
    write_nchs_with_program(adults, data / "adult19.dat", 2019, 10)
    write(data / "adult20.csv", adults.assign(SRVY_YR=2020, AGEP_A=61).to_csv(index=False))
    assert SqlModels(warehouse, data).counts("nhis_quality")["no_partial_weights"] == 2

    write(data / "adultpart20.csv", "HHX_2020,WTSA_P\nH000002,4.5\n")
    models = SqlModels(warehouse, data)
    people = people_of(models)
    assert list(zip(people.year, people.person_weight, strict=True)) == [
        (2019, 1.5),
        (2020, 0),
        (2020, 4.5),
    ]
    assert models.counts("nhis_quality")["interviewed_again_in_2020"] == 1


def test_files_that_contradict_each_other_stop_the_build(data, warehouse):
    early, late = simulated_people([2003], 10), simulated_people([2010], 10)
    write_nchs(early[:6], data)
    shutil.copy(write_nchs(early.assign(AGE=50), data.parent)[1], data)
    write_nchs(simulated_people([2004], 10), data)[0].unlink()
    write_linked_mortality(late, data)
    write_linked_mortality(late.assign(MORTSTAT=2), data / "older")
    write(data / "ipums.csv", late.assign(LATOTAL=1).to_csv(index=False))
    refusals = SqlModels(warehouse, data).refusals("nhis")
    for message in (
        "they disagree about the age or sex",
        "the person file lacks sample adults of 2003",
        "the sample adults of 2004 have no age or sex",
        "they disagree about the death",
        "LATOTAL is 1, a code that cohortspan does not know",
    ):
        assert message in refusals


@needs_shared
def test_every_label_of_the_real_codebooks_is_understood(data, warehouse):
    """A label's meaning is also that of the usual code, which serves a CSV with no codebook."""
    write_ipums(PEOPLE[:1], data)
    models = SqlModels(warehouse, data)
    patterns = models["ipums_label_patterns"].sort_values("priority")
    usual = models["ipums_codes"].set_index(["variable", "code"]).meaning
    checked = 0
    for path in (SHARED_DATA / "formats/ipums").rglob("*.xml"):
        for variable, labels in read_codebook(Extract(path.name, path.name, path)).labels.items():
            own = patterns[[bool(re.fullmatch(names, variable)) for names in patterns.variables]]
            for code, label in labels.items() if len(own) > 1 else ():
                matching = [
                    p.meaning for p in own.itertuples() if re.search(p.pattern, label.lower())
                ]
                assert matching, (variable, label)
                assert usual.get((variable, code), matching[0]) == matching[0], (variable, label)
                checked += 1
    assert checked > 300


@needs_shared
def test_the_full_2017_files_beat_the_subsample_and_give_known_shares(real_warehouse):
    people = real_warehouse.working_sql("from intermediate.nhis_people where year == 2017")
    person_file = pd.read_csv(
        SHARED_DATA / "us/nhis/nhis2017_person.csv.gz", usecols=["AGE_P", "WTFA"]
    ).query("AGE_P >= 18")
    assert (len(people), people.person_weight.sum()) == (len(person_file), person_file.WTFA.sum())

    def percent(is_case, weight):
        return round(100 * np.average(is_case, weights=weight), 1)

    people["is_limited"] = people.is_limited.fillna(False).astype(bool)
    groups = people.groupby(["sex", pd.cut(people.age, [54, 64, 74, 84, 85])], observed=True)
    limited = [percent(group.is_limited, group.person_weight) for _, group in groups]
    assert limited == [21.9, 26.4, 40.8, 66.0, 21.4, 23.9, 34.8, 61.0]
    weighed = people.dropna(subset="reported_bmi")
    assert percent(weighed.reported_bmi >= 30, weighed.adult_weight) == 30.9


@pytest.mark.parametrize(("folder", "kind"), [("Ann's a=1", "VIEW"), ("a [1]", "BASE TABLE")])
def test_a_long_extract_is_read_in_place_even_after_a_move(data, monkeypatch, folder, kind):
    monkeypatch.setattr(working, "_VIEW_FROM_ROWS", len(PEOPLE))
    write_ipums(PEOPLE, data)
    Warehouse(data.parent / "first").land(data)
    moved = Warehouse((data.parent / "first").rename(data.parent / folder))
    moved.land(data)
    kinds = moved.working_sql("from information_schema.tables where table_name = 'nhis_ipums'")
    assert kinds.table_type.tolist() == [kind]
    assert moved.working_sql("from raw.nhis_ipums").age.tolist() == PEOPLE.AGE.tolist()
