"""The hazard and prevalence models on simulated people."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan.studies.attributable import hazard_models
from cohortspan.studies.attributable.base import ERROR_COLUMNS, OBESITY_CLASSES
from cohortspan.studies.attributable.fitting import fit
from cohortspan.studies.attributable.groups import split_into_groups
from cohortspan.studies.attributable.hazards import fit_hazards
from cohortspan.studies.attributable.pooling import pool_sparse
from cohortspan.studies.attributable.prevalence import fit_prevalence
from cohortspan.studies.attributable.results import Results
from tests.support.linked_nhis import as_analysed, simulate
from tests.support.references import reference_values

R = reference_values("attributable")
PEOPLE = as_analysed(simulate(12_000))
EDGES = np.array([25, 60, 75, 100])


def group_of(people, sex="male"):
    return next(
        g for g in split_into_groups(people) if (g.key["sex"], g.key["race"]) == (sex, "all")
    )


def hazards_of(group):
    results = Results()
    fit_hazards(group, results)
    counts = {row["check_name"]: row["affected_count"] for row in results.quality()}
    return pd.concat(results.hazards), counts


def assert_recovers(rows, true_ratios):
    assert len(rows) > 0
    z = np.log(rows.hazard_ratio / true_ratios) / rows.log_standard_error
    assert (z.abs() < 3).all(), rows.assign(z=z)


@pytest.mark.parametrize(
    ("model", "edges", "with_timing"),
    [
        ("proportional", hazard_models.ALL_AGES, False),
        ("age_groups", EDGES, False),
        ("age_at_survey", EDGES, True),
    ],
)
def test_cox_models_agree_with_svycoxph(model, edges, with_timing):
    fitted = hazard_models.cox(group_of(PEOPLE), OBESITY_CLASSES, edges, with_timing)
    ratios = fitted.log_ratios(np.array([70.0]), np.array([62.0]))
    assert_allclose([ratios.coefficients[1], ratios.standard_errors[1]], R[model], atol=1e-5)


def test_ratios_that_fall_with_age_are_recovered_by_the_models_and_the_checks():
    def falling(bmi_class, age, _):
        is_obese = np.isin(bmi_class, OBESITY_CLASSES)
        return np.where(is_obese, np.select([age < 65, age < 75], [3, 2], 1.2), 1)

    rows, _ = hazards_of(group_of(as_analysed(simulate(30_000, falling)), "both"))
    by_age = rows.query("hazard_model == 'cox_age_groups' and 55 <= age < 85")
    assert by_age.variant.nunique() == 7
    # An estimate for ages that were pooled across a change has no one true value.
    ends = [falling("obese_1", by_age[f"{end}_pooled_age"], None) for end in ("first", "last")]
    by_age = by_age[(ends[0] == ends[1]) & by_age.hazard_ratio.notna()]
    assert_recovers(by_age, falling(by_age.obesity_class, by_age.age, None))
    assert_allclose(
        np.linalg.norm(by_age[ERROR_COLUMNS], axis=1), by_age.log_standard_error, atol=2e-4
    )
    curve = rows.query("variant == 'main' and hazard_model == 'royston_parmar'")
    curve = curve.groupby("age").hazard_ratio.mean()
    assert curve[55] > 2.4 > 1.7 > curve[80]


def test_only_models_with_age_at_survey_see_through_selection():
    def selected(bmi_class, _, age_at_survey):
        is_obese = np.isin(bmi_class, OBESITY_CLASSES)
        return np.where(is_obese, 2.5 * np.exp(-0.03 * (age_at_survey - 50)), 1)

    rows, _ = hazards_of(group_of(as_analysed(simulate(30_000, selected)), "both"))
    rows = rows.query("55 <= age < 85 and obesity_class != 'overweight'")
    aware = rows[rows.age_at_survey.notna()]
    assert_recovers(aware, selected(aware.obesity_class, None, aware.age_at_survey))
    old = rows.query("age == 80 and variant == 'main'").set_index("hazard_model")
    at_mean = selected("obese_1", None, old.age_at_survey.max())
    blind = old.loc["cox_age_groups"]
    assert (np.log(at_mean / blind.hazard_ratio) > 3 * blind.log_standard_error).all()


def _spare(people, rows):
    return people.assign(died=people.died & ~rows)


def _dies_at_once(people):
    """Everyone in one region dies before anyone else has: its coefficient is infinite."""
    doomed = people.region == "west"
    return people.assign(
        entry_age=50.5,
        exit_age=np.where(doomed, 51 + np.arange(len(people)) % 4 / 4, people.exit_age.clip(53)),
        died=people.died | doomed,
    )


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda p: p[p.sex == "female"], "too few deaths: 0, where 50"),
        (lambda p: _spare(p, p.bmi_class == "obese_2"), "too few deaths in obese_2: 0"),
        (lambda p: p.assign(weight=p.weight.where(p.index % 2000 > 1, 1e9)), "extreme weights"),
        (_dies_at_once, "did not converge|combination of the others"),
    ],
)
def test_a_model_that_cannot_be_fitted_says_why(spoil, reason):
    rows, counts = hazards_of(group_of(spoil(PEOPLE)))
    main = rows[rows.variant == "main"]
    assert main.hazard_model.nunique() == 4
    assert main.note.str.contains(reason).all(), main.note.unique()
    assert "hazard_ratio" not in main or main.hazard_ratio.isna().all()
    assert counts["hazard_models_not_fitted"] >= 4


def test_a_level_without_deaths_is_pooled_and_counted():
    group = group_of(_spare(PEOPLE, PEOPLE.marital_status == "widowed"))
    model = hazard_models.cox(group, OBESITY_CLASSES, hazard_models.ALL_AGES)
    assert model.pooled_count == 1
    assert "marital_status_widowed" not in model.terms


def test_two_questions_absent_from_the_same_years_share_a_term():
    late = PEOPLE.year >= 1997
    unasked = {name: PEOPLE[name].mask(late, "not_asked") for name in ("region", "income_group")}
    model = hazard_models.cox(group_of(PEOPLE.assign(**unasked)), OBESITY_CLASSES, EDGES)
    assert sum("not_asked" in term for term in model.terms) <= 1
    assert np.isfinite(model.fit.standard_errors).all()


def test_sparse_rows_join_the_next_and_a_sparse_tail_joins_the_last():
    counts = np.array([[9, 0], [0, 3], [3, 3], [5, 2], [1, 0]])
    assert pool_sparse(counts, 3).tolist() == [0, 0, 1, 1, 1]


def test_both_logits_find_the_heavier_cohorts():
    results = Results()
    fit_prevalence(group_of(PEOPLE, "both"), results)
    # The truth is the prevalence in a simulation that is twenty times as large.
    many = as_analysed(simulate(240_000, seed=1))
    cells = [many.birth_cohort, (many.entry_age // 5 * 5).rename("age")]
    truth = (many.weight * (many.bmi_class == "obese_1")).groupby(cells).sum()
    truth /= many.weight.groupby(cells).sum()
    assert len(results.prevalence) == 2
    for table in results.prevalence:
        ours = table.set_index(["birth_cohort", "age"])
        z = (ours.obese_1_prevalence - truth[ours.index]) / ours.obese_1_standard_error
        assert (z.abs() < 3).mean() > 0.95
        assert ours.obese_1_prevalence[1945, 50] > ours.obese_1_prevalence[1935, 50]


def test_a_year_without_cases_joins_the_next():
    results = Results()
    people = PEOPLE[(PEOPLE.year != 1990) | (PEOPLE.bmi_class != "obese_2")]
    fit_prevalence(group_of(people, "both"), results)
    assert "year_1990_1991" in set(results.coefficients[0].term)


def test_one_survey_year_has_no_random_period_effect():
    results, group = Results(), group_of(PEOPLE, "both")
    fit_prevalence(group.where(group.people.year == 1990), results)
    fixed, random = results.prevalence
    assert fixed.obese_1_prevalence.between(0, 1).all()
    assert random.note[0] == "Not fitted: random effects need 3 survey periods and cohorts."


def test_no_people_give_empty_tables_and_a_handful_give_reasons():
    assert not any(len(table) for table in fit(PEOPLE[:0]).values())
    tables = fit(PEOPLE[:30])
    for name in ("hazards", "prevalence", "age_period_cohort"):
        assert tables[name]["note"].null_count == 0 < len(tables[name])
