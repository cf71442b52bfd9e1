"""The SQL, on people worked out on paper."""

import numpy as np
import pandas as pd
import pytest

from tests.support.panel_models import PanelModels

QUALITY = "weight_change_quality"


def person(name, bmis, exit_time=None, died=False, waves=None, **answers):
    """Interviews in 2000, 2002 and so on. Survivors are followed to 2010 unless told."""
    wave = np.array(waves or range(1, len(bmis) + 1))
    columns = {"wave": wave, "interview_time": 1998 + 2 * wave, "bmi": bmis}
    outcome = {"exit_time": exit_time or 2010, "died": died}
    return pd.DataFrame({"person_id": name, **columns, **outcome, **answers})


def panel(*people):
    return PanelModels(pd.concat(people))


def respondent(hhidpn, statuses, **cells):
    row = {"hhidpn": hhidpn, "hacohort": 3, "rabyear": 1935}
    for wave, status in enumerate(statuses, start=1):
        row |= {f"r{wave}iwstat": status, f"r{wave}bmi": 25 if status == 1 else None}
    return row | cells


@pytest.mark.parametrize(
    ("column", "start", "expected"),
    [
        (
            "weight_change",
            22,
            {19.8: "large_loss", 19.81: "small_loss", 20.9: "small_loss", 20.91: "stable"}
            | {23.09: "stable", 23.1: "small_gain", 24.19: "small_gain", 24.2: "large_gain"},
        ),
        (
            "unit_change",
            22.1,
            {19: "large_loss", 19.1: "small_loss", 21.6: "small_loss", 21.7: "stable"}
            | {22.5: "stable", 22.6: "small_gain", 25.1: "small_gain", 25.2: "large_gain"},
        ),
    ],
)
def test_a_change_on_a_boundary_falls_where_the_dissertation_puts_it(column, start, expected):
    rows = panel(*(person(f"{bmi:.2f}", [start, bmi]) for bmi in expected)).intervals
    assert rows[column].tolist() == list(expected.values())


def test_confounders_lag_one_wave_and_gaps_take_the_last_answer():
    models = panel(
        person(
            "a",
            [30, 26, 26, 28],
            smoking_status=["current", None, "former", "former"],
            self_rated_health=[3, 4, 2, 5],
            diabetes=[0, 1, 0, 1],
            stroke=[0.0, 0.0, 0.0, 1.0],
            age=[None, 57, 59, 61],
        )
    )
    rows = models.intervals
    assert rows.weight_change.tolist() == ["large_loss", "stable", "small_gain"]
    assert rows.previous_weight_change.tolist() == ["stable", "large_loss", "stable"]
    assert rows.prior_smoking_status.tolist() == ["current", "current", "former"]
    assert rows.prior_poor_health.tolist() == ["no", "yes", "no"]
    assert rows.prior_has_disease.tolist() == ["no", "yes", "yes"]
    assert rows.new_diagnosis.tolist() == ["yes", "no", "yes"]
    assert set(zip(rows.baseline_class, rows.baseline_age, strict=True)) == {("obese_1", 55)}
    assert models.counts(QUALITY)["answers_carried_forward"] == 2


def test_each_exclusion_is_counted_once():
    models = panel(
        person("kept", [60, 42]),
        person("one interview", [25]),
        person("missed the second", [25, 25], waves=[1, 3]),
        person("no BMI", [61, None, 25]),
        person("heavy", [60.1, 60]),
        person("wasted", [30, 30, 20.9]),
    )
    assert models.intervals.baseline_bmi.tolist() == [60]
    assert {name: n for name, n in models.counts(QUALITY).items() if n} == {
        "excluded_no_second_interview": 2,
        "excluded_bmi_missing": 1,
        "excluded_baseline_bmi_over_60": 1,
        "excluded_loss_over_30_percent": 1,
    }


def test_follow_up_ends_at_death_or_at_the_first_missed_wave():
    models = panel(
        person("a stays", [25] * 4),
        person("b dies", [25, 25], 2003.5, died=True),
        person("c dies after leaving", [25, 25], 2007, died=True),
        person("d comes back", [25] * 3, waves=[1, 2, 4]),
        person("e vanishes", [25, 25], 2002),
        person("f dies on the day", [25, 25], 2002, died=True),
    )
    rows = models.intervals
    assert rows.start_years.tolist() == [2, 4, 6, 2, 2, 2, 2, 2]
    assert rows.stop_years.tolist() == pytest.approx([4, 6, 10, 3.5, 4, 4, 2, 2 + 1 / 24])
    assert rows.died.tolist() == [0, 0, 0, 1, 0, 0, 0, 1]
    assert rows.is_traced.tolist() == [1, 1, 1, 1, 1, 1, 0, 1]
    assert rows.could_return.tolist() == [1, 1, 0, 0, 1, 1, 0, 0]
    assert rows.has_returned.tolist() == [1, 1, 0, 0, 0, 0, 0, 0]
    assert models.counts(QUALITY)["deaths_after_follow_up"] == 1
    assert models.counts(QUALITY)["interviews_after_a_missed_wave"] == 1


def test_deaths_after_the_last_wave_need_survivors_to_be_followed_too():
    models = panel(person("a", [25] * 3, 2004), person("b", [25] * 3, 2005, died=True))
    assert models.intervals.is_followed.tolist() == [True, False, True, False]
    assert not models.intervals.died.any()
    assert models.counts(QUALITY)["deaths_after_follow_up"] == 1


def test_waves_may_be_numbered_by_year():
    rows = person("a", [25, 22, 22]).assign(wave=[2000, 2002, 2004])
    assert panel(rows).intervals.weight_change.tolist() == ["large_loss", "stable"]


def test_rand_codes_are_decoded():
    row = respondent(1, [1] * 7, ragender=2, raracem=1, rahispan=1, raeduc=2, r1agey_e=56)
    row |= {"r1smokev": 1, "r1smoken": 0, "r2smokev": 1, "r2smoken": 1, "r3smokev": 0}
    row |= {"r1mstat": 3, "r2mstat": 6, "r3mstat": 7, "r6vigact": 0, "r7vgactx": 2}
    row |= {"r1iwendy": 1993, "r1iwendm": 2, "r2cancre": 1, "r3cancre": 4}
    rows = PanelModels(pd.DataFrame([row]))["stg_rand_hrs"]
    first = rows.iloc[0]
    assert (first.sex, first.race, first.education) == ("female", "hispanic", "high_school")
    assert rows.smoking_status[:3].tolist() == ["former", "current", "never"]
    assert rows.marital_status[:3].tolist() == ["married", "divorced_or_separated", "widowed"]
    assert rows.is_active[5:].tolist() == [False, True]
    assert rows.cancer[:3].tolist() == [None, True, None]
    assert rows.interview_time[:2].tolist() == [1993.125, 1994.5]
    assert rows.age[:2].tolist() == [56, 59]


RESPONDENTS = pd.DataFrame(
    [
        respondent(1, [1, 1, 1, 1, 1], radyear=2001, radmonth=3),
        respondent(2, [1, 1, 5, 6, 6], radyear=1996, radmonth=12),
        respondent(3, [1, 1, 5, 6, 6]),
        respondent(4, [1, 1, 4, 4, 5], radyear=1999, radmonth=1),
        respondent(5, [1, 1, 7, 7, 7]),
        respondent(6, [1, 1, 1, 1, 1], rabyear=1950),
        respondent(7, [0, 0, 0, 1, 1], rabyear=1945, hacohort=4),
        respondent(8, [0, 1, 1, 1, 1]),
    ]
)


def test_rand_deaths_count_in_the_wave_that_reports_them():
    models = PanelModels(RESPONDENTS)
    last = models.intervals.groupby("person").last()
    assert last.died.tolist() == [False, True, True, False, False, False]
    assert last.stop_years.tolist() == pytest.approx([8, 4.5 - 1 / 24, 3, 4, 2, 2])
    assert models.counts(QUALITY)["death_dates_filled"] == 1
    assert models.counts(QUALITY)["deaths_after_follow_up"] == 1
    assert models.counts(QUALITY)["excluded_outside_cohorts"] == 2


def test_settings_choose_the_rand_cohorts_and_waves():
    models = PanelModels(RESPONDENTS, hrs_cohorts="all", hrs_last_wave=3)
    assert models.counts(QUALITY)["excluded_outside_cohorts"] == 0
    interviews = models["panel_interviews"]
    assert interviews.wave.max() == 3
    assert set(interviews[interviews.died].person_id) == {"2", "3"}


def test_descriptives_and_trajectories_summarise_groups_of_five_or_more():
    losers = [
        person(f"l{n}", [30 + n, 26 + n], sex=["female", "male"][n // 4], age=[50, 52])
        for n in range(5)
    ]
    models = panel(*losers, person("steady", [22, 22], sex="male", age=[62, 64]))
    table = models["weight_change_descriptives"].set_index(
        ["history", "characteristic", "category"]
    )
    assert table.value["all", "people", "all"] == 6
    assert table.value["all", "age", "mean"] == 52
    assert table.value["large_loss", "sex", "female"] == 0.8
    assert table.loc["always_stable"].is_suppressed.all()
    assert table.loc["always_stable", ["value", "person_count"]].isna().all(axis=None)
    trajectories = models["bmi_trajectories"].set_index(["baseline_class", "age"]).mean_bmi
    assert trajectories["obese_1"].to_dict() == {50: 32, 52: 28}
    assert trajectories["normal"].isna().all()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"interview_time": [2000, 2002, 2002]},
            "lines 3 and 4 are one person, but interview_time",
        ),
        ({"died": [False, False, True]}, "Repeat the final outcome"),
        ({"age": [50, 52, 74]}, "age and interview_time are out of step"),
        ({"population": ["USA", "USA", "CAN"]}, "two populations"),
    ],
)
def test_a_panel_that_contradicts_itself_is_refused(change, message):
    (found,) = panel(person("a", [25] * 3).assign(**change))["bad_input_panels"].message
    assert message in found


def test_two_rand_files_are_refused_and_one_is_not():
    assert PanelModels(RESPONDENTS, person("a", [25] * 3))["bad_input_panels"].empty
    assert "Keep one" in PanelModels(RESPONDENTS, RESPONDENTS)["bad_input_panels"].message[0]
