import numpy as np
import pytest

from cohortspan.stats.improvement import (
    GROUP_AGES,
    GROUPS,
    Noise,
    Process,
    Variation,
    autocovariance,
    change_covariance,
)

VARIATION = Variation(
    *(0.05, 0.003, 40),
    *(0.01, 40, 8, 1.5),
    *(0.04, 20, 5),
    *(0.006, 14, 90, 0.005, 30),
    *(0.003, 20, 4),
    *(0.01, 75, 2),
)
NOISE = Noise(0.004, 0.003)
YEARS = np.array([2000, 2001, 2002, 2006, 2007, 2008, 2012])


def covariance_by_brute_force(years):
    """Every yearly change's covariance, summed over the spans between `years`."""
    span = years[-1] - years[0]
    by_lag = autocovariance(VARIATION, span, NOISE)
    yearly = np.block([[by_lag[span + i - j] for j in range(span)] for i in range(span)])
    each = np.arange(years[0], years[-1])
    sums = np.kron((each >= years[:-1, None]) & (each < years[1:, None]), np.eye(GROUPS))
    return sums @ yearly @ sums.T


def test_a_gap_in_the_years_sums_the_changes_within_it():
    covariance = change_covariance(autocovariance(VARIATION, 12, NOISE), YEARS)
    assert covariance == pytest.approx(covariance_by_brute_force(YEARS), abs=1e-13)


def test_forecasts_are_the_textbook_conditional_normal():
    levels = np.random.default_rng(1).normal(0, 0.02, (1, 5, GROUPS))
    covariance, known = covariance_by_brute_force(YEARS), 4 * GROUPS
    gain = np.linalg.solve(covariance[:known, :known], covariance[:known, known:]).T
    accumulate = np.kron(np.tri(2), np.eye(GROUPS))
    left = covariance[known:, known:] - gain @ covariance[:known, known:]

    process = Process(VARIATION, YEARS, NOISE)
    expected = process.expected_change(process.surprises(levels), 2)
    assert expected.ravel() == pytest.approx(accumulate @ gain @ np.diff(levels, axis=1).ravel())
    root = process.unexpected_steps(np.eye(2 * GROUPS).reshape(-1, 2, GROUPS), 5).cumsum(axis=1)
    root = root.reshape(2 * GROUPS, -1)
    assert root.T @ root == pytest.approx(accumulate @ left @ accumulate.T, abs=1e-12)


def test_a_cohort_carries_its_improvement_into_older_ages():
    years = np.arange(1970, 2011)
    cohorts = years[:31, None] - GROUP_AGES
    levels = np.cumsum(-0.02 * np.exp(-(((cohorts - 1935) / 6) ** 2)), axis=0)
    process = Process(VARIATION, years, NOISE)
    [change] = process.expected_change(process.surprises(levels[None]), 10)
    assert GROUP_AGES[np.argmin(change[-1] - change[-2])] == pytest.approx(2010 - 1935, abs=3)


def test_an_added_term_is_a_covariance_of_the_rates_themselves():
    rng = np.random.default_rng(2)
    over_years, over_groups = (np.cov(rng.normal(0, 0.1, (n, 30))) for n in (len(YEARS), GROUPS))
    changes = np.kron(np.diff(np.eye(len(YEARS)), axis=0), np.eye(GROUPS))
    added = changes @ np.kron(over_years, over_groups) @ changes.T
    process = Process(VARIATION, YEARS, NOISE, [(over_years, over_groups)])
    root = process.unexpected_steps(np.eye(6 * GROUPS).reshape(-1, 6, GROUPS), 1).reshape(126, -1)
    assert root.T @ root == pytest.approx(covariance_by_brute_force(YEARS) + added, abs=1e-12)
