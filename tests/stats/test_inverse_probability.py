import numpy as np
import pandas as pd
import pytest

from cohortspan.stats.base import FitError
from cohortspan.stats.glm import fit_glm
from cohortspan.stats.inverse_probability import stabilise, truncate
from cohortspan.stats.model_matrix import model_matrix
from cohortspan.stats.multinomial import fit_multinomial
from cohortspan.stats.survey import Design, effective_share
from tests.support.shared import SHARED_DATA, needs_shared


def two_groups(healthy_counts, ill_counts):
    """An intercept and illness, and each row's level."""
    level = np.repeat(np.tile(np.arange(len(ill_counts)), 2), [*healthy_counts, *ill_counts])
    is_ill = np.arange(len(level)) >= sum(healthy_counts)
    return np.column_stack([np.ones(len(level)), is_ill]), level


@needs_shared
def test_quitting_smoking_adds_the_textbook_weight_in_nhefs():
    """Hernán and Robins, Causal Inference: What If, chapter 12."""
    people = pd.read_stata(SHARED_DATA / "panels/nhefs_complete.dta.gz")
    numbers = ["age", "smokeintensity", "smokeyrs", "wt71"]
    squares = (people[numbers].astype(float) ** 2).add_suffix("_squared")
    confounders = ["sex", "race", "education", "exercise", "active", *numbers, *squares]
    x = model_matrix(people.join(squares), confounders).values
    weights = stabilise(x[:, :1], x, people.qsmk).ratios
    design = Design.from_labels(np.zeros(len(people)), people.index)
    fit = fit_glm(model_matrix(people, ["qsmk"]).values, people.wt82_71, "linear", weights, design)
    assert fit.coefficients[1] == pytest.approx(3.4405, abs=5e-5)
    assert fit.standard_errors[1] == pytest.approx(0.525, abs=1e-3)


def test_weights_are_the_overall_share_over_the_groups_own():
    x, level = two_groups([600, 200, 200], [200, 700, 100])
    step = stabilise(x[:, :1], x, level)
    expected = np.array([[0.4 / 0.6, 0.45 / 0.2, 0.15 / 0.2], [0.4 / 0.2, 0.45 / 0.7, 0.15 / 0.1]])
    assert step.ratios == pytest.approx(expected[x[:, 1].astype(int), level], rel=1e-3)
    assert not step.unsupported.any()


def test_a_level_that_one_group_never_has_is_unsupported():
    x, level = two_groups([1800, 600, 600], [300, 700, 0])
    assert stabilise(x[:, :1], x, level).unsupported == pytest.approx([0, 0, 0.25], abs=1e-3)
    with pytest.raises(FitError, match="did not converge"):
        fit_multinomial(x, level)


def test_multinomial_odds_and_errors_are_those_of_the_table():
    fit = fit_multinomial(*two_groups([60, 20, 20], [20, 70, 10]))
    assert np.exp(fit.coefficients) == pytest.approx([1 / 3, 10.5, 1 / 3, 1.5])
    assert fit.standard_errors[1] ** 2 == pytest.approx(1 / 60 + 1 / 20 + 1 / 20 + 1 / 70)
    # The two intercepts share the count of level 0.
    assert fit.covariance[0, 2] == pytest.approx(1 / 60)


def test_repeating_each_row_within_its_cluster_adds_no_precision():
    x, level = two_groups([600, 200, 200], [200, 700, 100])
    rows = np.tile(np.arange(len(x)), 3)
    clustered = fit_multinomial(x[rows], level[rows], Design.from_labels(0 * rows, rows))
    assert clustered.covariance == pytest.approx(fit_multinomial(x, level).covariance, rel=1e-3)


def test_truncation_draws_in_both_tails():
    weights = truncate(np.arange(101.0), 0.05)
    assert (weights.min(), weights[50], weights.max()) == (5, 50, 95)
    assert effective_share(np.array([1.0, 1, 4])) == pytest.approx(36 / 18 / 3)


def test_a_model_matrix_marks_gaps_and_drops_what_is_determined():
    frame = pd.DataFrame(
        {
            "group": pd.Categorical(["b", "c", None, "b", "c", "b"], ["a", "b", "c"]),
            "income": [1, 2, 3, np.nan, 6, 8],
            "constant": 7,
            "is_c": [0, 1, 0, 0, 1, 0],
        }
    )
    x = model_matrix(frame, list(frame))
    assert x.names == ["intercept", "group=c", "group=unknown", "income", "income=unknown"]
    assert x.values[3].tolist() == [1, 0, 0, 4, 1]
