import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cohortspan.stats.base import FitError
from cohortspan.stats.cox import fit_baselines, fit_cox
from cohortspan.stats.survey import Design
from tests.support.references import reference_values
from tests.support.survival_sample import survival_sample

R = reference_values("cox")
PEOPLE = survival_sample()
DESIGN = Design.from_labels(PEOPLE.stratum, PEOPLE.psu)
IN_DOMAIN = PEOPLE.in_domain == 1


def fit(people=PEOPLE, columns=("exposed", "score"), **options):
    return fit_cox(people[list(columns)], people.entry, people.exit, people.died, **options)


CASES = {
    "from_zero": lambda: fit(PEOPLE.assign(entry=0, exit=PEOPLE.exit - PEOPLE.entry)),
    "late_entry": fit,
    "weighted": lambda: fit(weights=PEOPLE.weight),
    "stratified": lambda: fit(weights=PEOPLE.weight, strata=PEOPLE.group),
    "survey": lambda: fit(weights=PEOPLE.weight, design=DESIGN),
    "survey_stratified": lambda: fit(weights=PEOPLE.weight, design=DESIGN, strata=PEOPLE.group),
    "survey_domain": lambda: fit(
        PEOPLE[IN_DOMAIN], weights=PEOPLE.weight[IN_DOMAIN], design=DESIGN.subset(IN_DOMAIN)
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_agrees_with_r(case):
    ours = CASES[case]()
    assert_allclose(ours.coefficients, R[case]["coefficients"], atol=1e-7)
    assert_allclose(ours.covariance, R[case]["covariance"], rtol=1e-5, atol=1e-11)


@pytest.mark.parametrize(
    ("case", "rows"), [("total", PEOPLE.weight > 0), ("domain_total", IN_DOMAIN)]
)
def test_variance_of_totals_agrees_with_r(case, rows):
    values = PEOPLE[["exposed", "score"]].mul(PEOPLE.weight, axis=0)[rows].to_numpy()
    assert_allclose(DESIGN.subset(rows).covariance_of_total(values), R[case]["covariance"])


def test_a_case_worked_on_paper():
    # The exposed die at 1 and leave at 3; the others die at 2 and, entering at 1, leave at 3.
    # With r the hazard ratio, the likelihood is r / (2r + 1) * 1 / (r + 2), greatest at r = 1,
    # where the information is 2/9 + 2/9.
    ours = fit_cox([[1], [1], [0], [0]], [0, 0, 0, 1], [1, 3, 2, 3], [1, 0, 1, 0])
    assert ours.coefficients[0] == pytest.approx(0, abs=1e-9)
    assert ours.covariance[0, 0] == pytest.approx(9 / 4)


def test_a_tie_worked_on_paper():
    # One exposed and one of two others die together. Efron's likelihood is
    # r / ((r + 2) * (r + 3) / 2), greatest where r * r = 6.
    ours = fit_cox([[1], [0], [0]], [0, 0, 0], [1, 1, 2], [1, 1, 0])
    assert ours.coefficients[0] == pytest.approx(np.log(6) / 2)


def test_splitting_follow_up_changes_nothing():
    cut = 65.0
    early = PEOPLE[PEOPLE.entry < cut]
    early = early.assign(exit=early.exit.clip(upper=cut), died=early.died * (early.exit <= cut))
    late = PEOPLE[PEOPLE.exit > cut].assign(entry=PEOPLE.entry.clip(lower=cut))
    parts = pd.concat([early, late])
    ours = fit(parts, weights=parts.weight, design=DESIGN.subset(parts.index))
    assert_allclose(ours.covariance, R["survey"]["covariance"], rtol=1e-5)


def test_strata_of_very_different_scale_keep_their_precision():
    sets = np.arange(len(PEOPLE)) // 10
    # A stratum's own constant cancels from its likelihood, however large.
    shifted = PEOPLE.assign(score=PEOPLE.score + 50 * sets)
    assert_allclose(fit(shifted, strata=sets).coefficients, fit(strata=sets).coefficients)

    arguments = (PEOPLE[[]], PEOPLE.entry, PEOPLE.exit, PEOPLE.died)
    plain = fit_baselines(*arguments, PEOPLE.weight, DESIGN, PEOPLE.group)
    scaled = fit_baselines(*arguments, PEOPLE.weight / 1e9**PEOPLE.group, DESIGN, PEOPLE.group)
    assert_allclose(scaled.coefficients, plain.coefficients)


def baselines(weights):
    x = PEOPLE[["exposed", "score"]]
    return fit_baselines(x, PEOPLE.entry, PEOPLE.exit, PEOPLE.died, weights, DESIGN, PEOPLE.group)


def test_baselines_agree_with_r():
    assert_allclose(np.exp(baselines(PEOPLE.weight).coefficients), R["baselines"], rtol=1e-6)


def test_baseline_errors_match_numerical_influence():
    ours = baselines(PEOPLE.weight)
    nudged = [
        baselines(PEOPLE.weight * (1 + 1e-4 * (DESIGN.unit_of_row == unit))).coefficients
        for unit in range(len(DESIGN.stratum_of_unit))
    ]
    expected = DESIGN.covariance_of_units((np.array(nudged) - ours.coefficients) / 1e-4)
    assert_allclose(ours.standard_errors, np.sqrt(np.diag(expected)), rtol=0.01)


@pytest.mark.parametrize(
    ("extra", "reason"),
    [
        (0.1, "constant"),
        (2 * PEOPLE.score - PEOPLE.exposed, "combination"),
        ((PEOPLE.died == 0) & (PEOPLE.group == 0), "did not converge"),
        ((PEOPLE.died == 0) & (PEOPLE.index < 3), "did not converge"),
        (PEOPLE.died, "did not converge"),
        (-PEOPLE.exit + PEOPLE.died / 4, "did not converge"),
    ],
)
def test_a_model_without_an_answer_says_so(extra, reason):
    with pytest.raises(FitError, match=reason):
        fit(PEOPLE.assign(extra=extra), ("exposed", "score", "extra"), weights=PEOPLE.weight)


def test_no_deaths():
    with pytest.raises(FitError, match="no deaths"):
        fit(PEOPLE.assign(died=0))


@pytest.mark.parametrize("cells_kept", [0, 10**9])
def test_many_small_blocks_give_what_one_does(monkeypatch, cells_kept):
    def fits():
        return fit(weights=PEOPLE.weight, design=DESIGN), baselines(PEOPLE.weight)

    whole = fits()
    monkeypatch.setattr("cohortspan.stats.cox._MOST_CELLS_KEPT", cells_kept)
    monkeypatch.setattr(
        "cohortspan.stats.cox.row_blocks",
        lambda x, _: [slice(first, first + 7) for first in range(0, x.shape[0], 7)],
    )
    for one, many in zip(whole, fits(), strict=True):
        assert_allclose(many.coefficients, one.coefficients, rtol=1e-9)
        assert_allclose(many.covariance, one.covariance, rtol=1e-9)


@pytest.mark.parametrize("case", CASES)
def test_a_start_from_a_thinned_sample_changes_nothing(monkeypatch, case):
    from_zero = CASES[case]()
    monkeypatch.setattr("cohortspan.stats.cox._FEWEST_ROWS_TO_THIN", 0)
    thinned = CASES[case]()
    assert_allclose(thinned.coefficients, from_zero.coefficients, rtol=1e-8)
    assert_allclose(thinned.covariance, from_zero.covariance, rtol=1e-5)
