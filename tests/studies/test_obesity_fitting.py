import re

import duckdb
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan.config.project import PROJECT_DIR
from cohortspan.stats.base import FitError
from cohortspan.stats.ordered_logit import fit_ordered_logit
from cohortspan.studies.obesity import fitting, terms
from tests.support.bmi_sample import bmi_sample
from tests.support.references import reference_values

R = reference_values("obesity")
PEOPLE = bmi_sample()
# R's script counts age in decades.
PER_DECADE = np.array([10, 100, 1, 1, 1, 1, *[10, 100, 1] * 3, 1, 1, 1])
NO_POINTS = pd.DataFrame(columns=["population"])


def person_ages(people):
    sql = (PROJECT_DIR / "models/intermediate/obesity/bmi_person_ages.sql").read_text()
    sql = re.sub(r"\{\{ config.*", "", sql).replace("{{ ref('bmi_people') }}", "people")
    return duckdb.connect().register("people", people).sql(sql).df()


def assert_agrees(fit, reference, units=1):
    assert_allclose(fit.coefficients * units, R[reference]["coefficients"], rtol=0, atol=1e-5)
    assert_allclose(fit.standard_errors * units, R[reference]["standard_errors"], rtol=0, atol=1e-5)


def test_ordered_logit_agrees_with_mass():
    sample = fitting.fit_transitions(PEOPLE).sample
    values = terms.variables(sample.age - 10, sample.sex == "female", sample.level_10_years_ago)
    x = terms.design_matrix(terms.TRANSITION_SLOPES, values)
    assert_agrees(fit_ordered_logit(x, sample.level_now, 4), "polr", PER_DECADE)


def test_transitions_agree_with_survey():
    assert_agrees(fitting.fit_transitions(PEOPLE).fit, "svyolr", PER_DECADE)


def test_hazard_on_years_of_age_agrees_with_survey_on_person_months():
    fitted = fitting.fit_hazard(PEOPLE, person_ages(PEOPLE), terms.HAZARD_TERMS["hazard"])
    assert_agrees(fitted.fit, "svyglm")


def test_follow_up_starts_two_years_after_the_exam_and_ends_at_85():
    people = PEOPLE[:3].assign(
        age=[50, 50, 82], is_top_coded=False, died=True, months_from_exam=[23, 33, 40]
    )
    spans = person_ages(people).sort_values(["person", "age"])
    assert spans.to_numpy().tolist() == [[1, 52, 6, False], [1, 53, 4, True], [2, 84, 6, False]]


def test_ordered_logit_refuses_separation_and_absent_levels():
    level = np.arange(90) % 3
    with pytest.raises(FitError, match="did not converge"):
        fit_ordered_logit((level == 2)[:, None], level, 3)
    with pytest.raises(FitError, match="never occurs"):
        fit_ordered_logit(np.arange(90)[:, None], level, 4)


def test_a_model_that_cannot_be_fitted_gives_its_reason_and_no_coefficients():
    alive = PEOPLE.assign(died=False)
    tables = fitting.fit_bmi_models(alive, person_ages(alive), NO_POINTS)
    failures = tables["attempts"].to_pandas().set_index("model").failure.dropna()
    assert set(failures.index) == set(terms.HAZARD_TERMS)
    assert failures.str.contains("no deaths").all()
    fitted = set(tables["coefficients"]["model"].to_pylist())
    assert fitted == {"transitions_1999_2002", "transitions_1999_2008"}


def test_the_trend_in_measured_bmi_is_recovered_but_not_from_late_surveys_alone():
    years = np.repeat([1961, 1977, 1991, 2005], 2)
    log_time = np.log(years + 0.5 - 1940)
    points = pd.DataFrame({"first_year": years, "last_year": years, "sex": ["female", "male"] * 4})
    points["overweight_at_25"] = 0.1 + 0.05 * log_time
    points["obese_at_25"] = -0.3 + 0.12 * log_time + 0.02 * (points.sex == "female")
    fit = fitting.fit_measured_trend(points).fit
    assert_allclose(fit.coefficients, [0.1, 0, 0.05, 0, -0.3, 0.02, 0.12, 0], atol=1e-9)
    with pytest.raises(FitError, match="began by 1980"):
        fitting.fit_measured_trend(points[4:])
