import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cohortspan.forecast.life_table import expectancies, sullivan_years, years_remaining
from cohortspan.stats.multistate import (
    Transitions,
    advance,
    state_years,
    transitions_from_prevalence,
)

shares, rates = st.floats(0.01, 0.9), st.floats(0.001, 0.3)


def test_one_year_follows_the_appendix_formulas():
    onset, healthy_death, unhealthy_death = 0.04, 0.02, 0.05
    falls_ill = onset / ((1 + onset / 2 + healthy_death / 2) * (1 + unhealthy_death / 2))
    leaves = (onset + healthy_death) / (1 + onset / 2 + healthy_death / 2)
    dies_ill = unhealthy_death / (1 + unhealthy_death / 2)
    after = advance(0.7, 0.3, Transitions(onset, healthy_death, unhealthy_death, 0.0))
    assert after == pytest.approx((0.7 * (1 - leaves), 0.3 * (1 - dies_ill) + 0.7 * falls_ill))


def test_a_table_worked_on_paper():
    # At a rate of 2/3, half leave in a year. The healthy are 0.8, 0.4, 0.2, and nobody dies.
    lived = state_years(np.array(0.2), Transitions(np.full(2, 2 / 3), 0.0, 0.0, 0.0))
    assert lived == (pytest.approx(0.6 + 0.3), pytest.approx(0.4 + 0.7))


@given(shares, st.floats(-0.005, 0.05), rates, st.floats(1, 6), rates, st.sampled_from([-1, 0.002]))
def test_implied_rates_carry_a_cohort_to_its_next_prevalence(
    before, change, death_rate, ratio, recovery, floor
):
    implied = transitions_from_prevalence(
        before, before + change, death_rate, ratio, recovery * (floor < 0), floor
    )
    healthy, unhealthy = advance(1 - before, before, implied)
    assert unhealthy / (healthy + unhealthy) == pytest.approx(before + change)
    assert implied.unhealthy_death == pytest.approx(ratio * implied.healthy_death)
    assert implied.onset >= floor


def test_it_equals_sullivan_when_nothing_changes():
    exact = 0.2 + 0.012 * np.arange(31) - 0.03 * np.sin(np.arange(31) / 2)
    deaths = 0.007 * np.exp(0.085 * np.arange(30))
    implied = transitions_from_prevalence(exact[:-1], exact[1:], deaths, 2.1, min_onset=0.002)
    healthy, unhealthy = state_years(exact[0], implied)
    assert np.any(implied.recovery > 0)
    sullivan = sullivan_years(deaths, (exact[:-1] + exact[1:]) / 2, 55)
    assert_allclose([healthy, healthy + unhealthy], sullivan, atol=0.005)


def test_many_tables_at_once_equal_each_alone():
    rng = np.random.default_rng(0)
    start, arrays = rng.uniform(0.1, 0.3, (3, 3000)), rng.uniform(0, 0.1, (4, 3, 3000, 5))
    together = np.array(state_years(start, Transitions(*arrays)))
    for place in ((0, 0), (1, 1096), (2, 2999)):
        alone = state_years(start[place], Transitions(*(array[place] for array in arrays)))
        assert_allclose(together[:, *place], alone)


def test_a_constant_death_rate_gives_its_reciprocal():
    deaths = np.full(111, 0.02)
    assert_allclose(expectancies(deaths), 50)
    lived = years_remaining(deaths, [(40, None), (40, 42)])
    assert_allclose(lived, [50, 50 * (1 - (0.99 / 1.01) ** 2)])


@pytest.mark.parametrize("tables", [1, 1000])
def test_a_span_reads_no_rate_outside_it(tables):
    deaths = np.full((tables, 111), np.nan)
    deaths[:, 40:42] = 0.02
    assert_allclose(years_remaining(deaths, [(40, 42)]), 50 * (1 - (0.99 / 1.01) ** 2))


def test_working_back_through_the_ages_gives_the_usual_life_table():
    deaths = np.exp(np.random.default_rng(2).uniform(-9, -3, (3, 300, 111)) + np.arange(111) / 40)
    lived = years_remaining(deaths, [(0, None), (65, None), (0, 85), (55, 85), (85, 85)])
    assert_allclose(lived[..., :2], expectancies(deaths)[..., [0, 65]], rtol=1e-11)
    assert_allclose(lived[..., 2:4], expectancies(deaths[..., :85])[..., [0, 55]], rtol=1e-11)
    assert np.isnan(lived[..., 4]).all()
