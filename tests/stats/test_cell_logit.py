import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit

from cohortspan.stats.cell_logit import Cells, fit_fixed_logit, fit_mixed_logit
from cohortspan.stats.survey import Design
from tests.support.crossed_sample import crossed_sample
from tests.support.references import reference_values

R = reference_values("cell_logit")
PEOPLE = crossed_sample()
DESIGN = Design.from_labels(PEOPLE.stratum, PEOPLE.psu)
BY_CELL = PEOPLE.groupby(["period", "cohort", "decades"], as_index=False)
CELL, GRID = BY_CELL.ngroup().to_numpy(), BY_CELL.size()
X = np.vander(GRID.decades, 3, increasing=True)
GROUPINGS = [GRID.period.to_numpy(), GRID.cohort.to_numpy()]
DUMMIES = [np.eye(groups.max() + 1)[groups] for groups in GROUPINGS]


def test_random_effects_agree_with_lme4():
    # Equal weights of any size count as one person each.
    ours = fit_mixed_logit(X, GROUPINGS, Cells(CELL, PEOPLE.outcome, 0 * CELL + 900, DESIGN))
    assert_allclose(ours.coefficients, R["mixed"]["coefficients"], atol=1e-4)
    assert_allclose(ours.standard_deviations, R["mixed"]["standard_deviations"], atol=1e-4)


def test_unequal_weights_count_as_the_effective_sample():
    # Weights 1, 1 and 4 are worth 36 / 18 people.
    cells = Cells([0, 0, 1], [1, 0, 1], [1, 1, 4], Design.from_labels([0, 0, 0], [0, 1, 2]))
    assert_allclose([cells.trials, cells.cases], [[2 / 3, 4 / 3], [1 / 3, 4 / 3]])


def test_fixed_effects_agree_with_svyglm():
    x = np.hstack([X, *(dummies[:, 1:] for dummies in DUMMIES)])
    ours = fit_fixed_logit(x, Cells(CELL, PEOPLE.outcome, PEOPLE.weight, DESIGN))
    assert_allclose(ours.coefficients, R["fixed"]["coefficients"], atol=1e-6)
    assert_allclose(ours.standard_errors, R["fixed"]["standard_errors"], rtol=1e-4)


def test_a_grouping_without_variation_shrinks_to_nothing():
    cell = np.repeat(np.arange(6), 40)
    design = Design.from_labels(0 * cell, np.arange(240))
    cells = Cells(cell, np.arange(240) % 4 == 0, np.ones(240), design)
    ours = fit_mixed_logit(np.ones((6, 1)), [np.arange(6)], cells)
    assert ours.standard_deviations[0] < 1e-4
    assert expit(ours.coefficients[0]) == pytest.approx(0.25)


def test_intervals_cover_simulated_cells():
    rng, columns, covered = np.random.default_rng(1), np.hstack([X, *DUMMIES]), []
    for _ in range(20):
        truth = columns @ np.concatenate([[-1, 0.1, -0.05], rng.normal(0, 0.3, 26)])
        outcome = rng.random(len(CELL)) < expit(truth)[CELL]
        ours = fit_mixed_logit(X, GROUPINGS, Cells(CELL, outcome, PEOPLE.weight, DESIGN))
        errors = np.sqrt(((columns @ ours.covariance) * columns).sum(axis=1))
        covered.append(np.abs(columns @ ours.coefficients - truth) < 1.96 * errors)
    assert 0.9 < np.mean(covered) < 0.99
