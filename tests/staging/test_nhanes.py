"""From NHANES files to `nhanes_people`."""

import numpy as np
import pandas as pd
import pytest

from cohortspan.errors import InputError
from cohortspan.warehouse.landing import missing_variables
from tests.support.nhanes_files import demographics, linked_deaths, write_xpt
from tests.support.reading import read, rows
from tests.support.shared import needs_shared
from tests.support.sql_models import SqlModels
from tests.support.writing import write

NAN = float("nan")


@pytest.fixture
def load(tmp_path, warehouse):
    def load(*files):
        for number, file in enumerate(files):
            (write if isinstance(file, str) else write_xpt)(tmp_path / f"data/{number}", file)
        return SqlModels(warehouse, tmp_path / "data")

    return load


FOUR_YEARS = {"WTMEC4YR": 60}


@pytest.mark.parametrize(
    ("cycles", "weights", "dropped"),
    [
        ([1, 2, 3], {1: 240, 2: 240, 3: 220}, 0),
        ([2, 66], {2: 220, 66: 352}, 0),
        ([10, 66], {10: 220}, 4),
    ],
)
def test_pooled_weights_count_each_year_once(load, cycles, weights, dropped):
    files = [demographics(c, 10 * c, **(FOUR_YEARS if c <= 2 else {})) for c in cycles]
    models = load(pd.concat(files))
    pooled = models["nhanes_people"].groupby("cycle")
    assert pooled.pooled_exam_weight.mean().round(9).to_dict() == weights
    assert models.counts("nhanes_quality")["overlapping_cycle_dropped"] == dropped


def test_answers_are_decoded_in_one_merged_file(load):
    answers = {
        "RIDAGEYR": [50, 80, 79, 20],
        "WHD010": [70, 9999, 60, 60],
        "WHD020": [200, 77777, 7777, 717],
        "SMQ020": [1, 1, 2, 1],
        "SMQ040": [3, 3, NAN, 2],
        "SMD030": [17, 0, NAN, 999],
        "SMQ050Q": [18, 66666, NAN, NAN],
        "SMQ050U": [3, NAN, NAN, NAN],
        "PFQ049": [1, 2, 2, 9],
        "PFQ059": [NAN, 2, 1, 9],
        "HUQ010": [1, 5, 9, 4],
    }
    people = load(demographics(9, 1, **answers))["nhanes_people"]
    people = people.astype(object).where(people.notna(), None)
    assert people.is_top_coded.tolist() == [False, True, False, False]
    assert people.reported_bmi[:3].tolist() == [pytest.approx(28.697, abs=1e-3), None, None]
    assert people.smoking_status.tolist() == ["former", "former", "never", "current"]
    assert people.age_started_smoking.tolist() == [17, None, None, None]
    assert people.never_smoked_regularly.tolist() == [False, True, False, False]
    assert people.years_since_quitting.tolist() == [1.5, 50, None, None]
    assert people.is_limited.tolist() == [True, False, True, None]
    assert people.self_rated_health.tolist() == ["excellent", "poor", None, "fair"]


def test_deaths_of_nhanes_iii_do_not_pass_for_those_of_later_participants(load):
    continuous, third = {1: 10, 2: 20}, {1: 354, 2: 30}
    models = load(demographics(1, 1, count=2), linked_deaths(continuous), linked_deaths(third))
    assert models.refusals("nhanes") == ""
    assert models["nhanes_people"].months_from_interview.tolist() == [10, 20]
    assert models["nhanes_people"].months_from_exam.tolist() == [9, 19]


def test_contradictions_and_gaps_are_reported(load):
    models = load(
        demographics(3, 1),
        demographics(3, 1, RIDAGEYR=[50, 50, 51, 50]).to_csv(index=False),
        linked_deaths({1: 10, 2: 20, 3: 30}),
        {"SEQN": [1, 2, 99], "HUQ010": [1, 2, 3]},
    )
    assert "they disagree about SEQN 3" in models.refusals("nhanes")
    assert "it lacks 1 participants of its cycle, from SEQN 4" in models.refusals("nhanes")
    counts = models.counts("nhanes_quality")
    assert (counts["huq_without_demographics"], counts["adults_missing_from_huq"]) == (1, 2)


def test_a_copy_made_with_pandas_keeps_its_zero_weights(tmp_path):
    original = write_xpt(tmp_path / "DEMO.xpt", demographics(3, 1, WTMEC2YR=[0, 1.5, 2, 3]))
    copy = write(tmp_path / "DEMO.csv", pd.read_sas(original).to_csv(index=False))
    assert rows(copy, "nhanes_demo") == rows(original, "nhanes_demo")
    assert rows(copy, "nhanes_demo")[0]["wtmec2yr"] == 0


def test_deaths_merged_into_a_component_hide_neither(tmp_path):
    deaths = dict.fromkeys(["ELIGSTAT", "MORTSTAT", "UCOD_LEADING", "PERMTH_INT", "PERMTH_EXM"], 1)
    path = write(tmp_path / "merged.csv", demographics(3, 1, **deaths).to_csv(index=False))
    assert set(read(path).tables) == {"nhanes_demo", "nhanes_mortality"}


@pytest.mark.parametrize("cut", [1, 80, 240])
def test_a_cut_off_xpt_is_refused(tmp_path, cut):
    path = write_xpt(tmp_path / "DEMO.xpt", demographics(3, 1, count=10))
    with pytest.raises(InputError, match="ends in the middle of a record"):
        read(write(path, path.read_bytes()[:-cut]))


def test_other_components_are_set_aside(tmp_path):
    path = write_xpt(tmp_path / "BPX.xpt", {"SEQN": [1], "BPXSY1": [120]})
    assert "only DEMO, BMX" in read(path).unused_because


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("SEQN,SMQ020\n93703,1\n", "lacks SMQ040, SMD030, SMQ050Q, SMQ050U, so smokers would"),
        ("SEQN,SMQ020,SMQ040\n130400,1,\n", "lacks SMQ040, so smokers"),
        ("SEQN,SMQ020,SMQ040,SMD030,SMQ050Q\n93703,1,3,20,5\n", "lacks SMQ050U"),
        ("SEQN,PFQ059\n93703,2\n", "lacks PFQ049, PFQ051, PFQ054, PFQ057, so people with"),
        ("SEQN,MORTSTAT\n93703,1\n", "lacks ELIGSTAT"),
        ("SEQN,HUQ010\n93703,Very good\n", "holds labels for codes. Export the numeric codes"),
    ],
)
def test_a_copy_that_would_skew_the_sample_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(write(tmp_path / "copy.csv", text))


def test_other_missing_variables_are_named_unless_the_cycle_never_had_them(tmp_path):
    def reading(text):
        return read(write(tmp_path / "copy.csv", text))

    (count,) = reading("SEQN,WHD010,WHD020\n93703,70,200\n").counts
    assert count.detail.startswith("It lacks WHD110, WHD120, WHD130,")
    assert not reading("SEQN,WHD010,WHD020\n130400,70,200\n").counts
    assert reading("SEQN,SMQ040\n93703,1\n").unused_because.startswith("It lacks SMQ020")
    assert "only DEMO, BMX" in reading("SEQN,BPXSY1\n93703,120\n").unused_because


def test_a_build_is_warned_of_missing_variables(load):
    files = (demographics(3, 10 * number) for number in range(7))
    first, *_, last = missing_variables(load(*files).sources)
    assert "It lacks RIDRETH1, DMDEDUC2, RIDEXPRG" in first
    assert last == "Warning: 2 more files lack columns."


@needs_shared
def test_real_obesity_by_cycle_matches_a_separate_calculation(real_warehouse):
    """Adults, standardised to the 2000 census."""
    shares = real_warehouse.working_sql(
        "select cycle, least(age // 20, 3) as age_group, "
        "weighted_avg(cast(round(measured_bmi, 1) >= 30 as double), exam_weight) as share "
        "from intermediate.nhanes_people "
        "where age >= 20 and not is_pregnant and measured_bmi > 0 and cycle <= 10 group by all"
    ).pivot(index="cycle", columns="age_group", values="share")
    expected = [30.5, 30.6, 32.2, 34.3, 33.8, 35.8, 34.9, 37.7, 39.6, 42.4]
    np.testing.assert_allclose(shares @ [39.66, 37.18, 23.16], expected, atol=0.051)
