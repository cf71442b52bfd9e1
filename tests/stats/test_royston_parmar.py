import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import weibull_min

from cohortspan.stats.base import FitError
from cohortspan.stats.royston_parmar import SplineTerms, centile_knots, fit_royston_parmar
from cohortspan.stats.survey import Design
from tests.support.references import reference_values
from tests.support.survival_sample import survival_sample

LIFELINES = reference_values("royston_parmar")
AGES = np.array(LIFELINES["ages"])
TERMS = SplineTerms(np.array(LIFELINES["knots"]), np.array(LIFELINES["knots"]))
PEOPLE = survival_sample()


def fit(varying, fixed, people=PEOPLE, terms=TERMS, **options):
    columns = (people[varying], people[fixed], people.entry, people.exit, people.died)
    return fit_royston_parmar(terms, *columns, **options)


@pytest.mark.parametrize("case", ["unweighted", "weighted"])
def test_proportional_hazards_agree_with_lifelines(case):
    weights = 1 + PEOPLE.group if case == "weighted" else None
    ours, theirs = fit([], ["exposed", "score"], weights=weights), LIFELINES[case]
    assert_allclose(ours.coefficients[-2:], theirs["coefficients"], atol=1e-5)
    assert_allclose(ours.standard_errors[-2:], theirs["standard_errors"], rtol=1e-3)
    splines = TERMS.at(AGES, np.empty((len(AGES), 0)))[0]
    baseline = splines @ ours.coefficients[:3] + ours.coefficients[3]
    assert_allclose(baseline, theirs["log_baseline"], atol=1e-4)


def test_varying_hazard_ratios_agree_with_lifelines():
    ours = fit(["exposed"], ["score"], weights=1 + PEOPLE.group).log_hazard_ratios(AGES)
    assert_allclose(ours.coefficients, LIFELINES["varying_log_hazard_ratios"], atol=1e-4)


def test_errors_of_hazard_ratios_match_numerical_influence():
    design = Design.from_labels(PEOPLE.stratum, PEOPLE.psu)

    def ratios(weights):
        return fit(["exposed"], ["score"], weights=weights, design=design).log_hazard_ratios(AGES)

    ours = ratios(PEOPLE.weight)
    nudged = [
        ratios(PEOPLE.weight * (1 + 1e-3 * (design.unit_of_row == unit))).coefficients
        for unit in range(len(design.stratum_of_unit))
    ]
    expected = design.covariance_of_units((np.array(nudged) - ours.coefficients) / 1e-3)
    assert_allclose(ours.standard_errors, np.sqrt(np.diag(expected)), rtol=0.01)


def test_two_knots_and_entry_at_zero_give_the_weibull_model():
    times = 3 * np.random.default_rng(0).weibull(1.7, 400)
    people = PEOPLE[:400].assign(entry=0, exit=times, died=1)
    line = centile_knots(times, 1)
    slope, intercept = fit([], [], people, SplineTerms(line, line)).coefficients
    shape, _, scale = weibull_min.fit(times, floc=0)
    assert_allclose([slope, np.exp(-intercept / slope)], [shape, scale], rtol=1e-4)


def test_a_group_without_deaths_has_no_estimate():
    spared = PEOPLE.assign(spared=(PEOPLE.died == 0) & (PEOPLE.group == 0))
    with pytest.raises(FitError, match="among those who died"):
        fit(["exposed"], ["spared"], spared)


def test_knots_need_distinct_death_times():
    with pytest.raises(FitError, match="too few distinct"):
        centile_knots([60, 60, 60, 70], 3)
