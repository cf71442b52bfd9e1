import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit

from cohortspan.config.settings import Settings
from cohortspan.errors import InputError
from cohortspan.forecast.base import grid_frame
from cohortspan.forecast.cohort_histories import cohort_histories, surveyed_by


def true_obesity(cohort, age=40):
    return expit((cohort - 1975) / 25 + (age - 40) / 20)


def true_smoking(cohort, age=40):
    return (12 + 4 * np.sin(cohort / 15)) * (age - 15) / 25


def surveys(series, truth, years=range(1980, 2015, 5), **columns):
    """Simulated surveys, free of noise, of the cohorts at each age."""
    axes = {"survey_year": years, "sex": ("female", "male"), "age": range(25, 65, 5)}
    rows = grid_frame(axes)
    rows["birth_cohort"] = rows.survey_year - rows.age
    usual = {"is_self_reported": False, "is_projection": False, "input_origin": "extracts"}
    rows = rows.assign(population="USA", series=series, source="simulated", sample_size=1000.0)
    return rows.assign(value=truth(rows.birth_cohort, rows.age), **usual | columns)


SMOKING, OBESITY = surveys("survey_recall", true_smoking), surveys("obesity", true_obesity)


def histories(*observations, last_survey_year=2100, **settings):
    fitted = cohort_histories(
        surveyed_by(pd.concat(observations), last_survey_year), Settings(**settings)
    )
    return fitted[fitted.sex == "male"].set_index("birth_cohort")


def test_cohorts_not_seen_at_40_are_predicted_from_other_ages():
    found = histories(SMOKING, OBESITY)
    reached = found.loc[1920:1985]
    assert reached.obesity_at_40.to_numpy() == pytest.approx(true_obesity(reached.index))
    assert reached.years_smoked_before_40.to_numpy() == pytest.approx(true_smoking(reached.index))
    assert list(found.index[~found.is_obesity_extrapolated]) == list(range(1940, 1975, 5))
    assert found.obesity_at_40[2040] == found.obesity_at_40[1985]
    assert found.obesity_at_40[1865] == found.obesity_at_40[1920]


def test_self_reports_are_moved_to_the_measured_level():
    def reported(cohort, age):
        return expit(logit(true_obesity(cohort, age)) - 0.4)

    early = surveys("obesity", reported, is_self_reported=True)
    found = histories(SMOKING, early, OBESITY[OBESITY.survey_year >= 2005])
    assert found.obesity_at_40[1945] == pytest.approx(true_obesity(1945), abs=0.004)


def test_a_cut_ignores_later_surveys():
    changed = OBESITY.assign(value=OBESITY.value.where(OBESITY.survey_year <= 2000, 0.9))
    one, other = (histories(SMOKING, rows, last_survey_year=2000) for rows in (OBESITY, changed))
    pd.testing.assert_frame_equal(one, other)


def test_asking_for_a_series_that_is_not_loaded_is_refused():
    with pytest.raises(InputError, match="smoking_source is cisnet"):
        histories(SMOKING, OBESITY, smoking_source="cisnet")


def test_a_survey_of_ones_own_does_not_displace_the_starters_cisnet():
    cisnet = surveys("cisnet", true_smoking, input_origin="starter")
    fitted = histories(cisnet, SMOKING, OBESITY)
    assert set(fitted.source[fitted.is_default]) == {"cisnet"}
    asked = histories(cisnet, SMOKING, OBESITY, smoking_source="survey_recall")
    assert set(asked.source[asked.is_default]) == {"survey_recall"}
