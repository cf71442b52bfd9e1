"""`fair_partners`, on sums of independent normal samples, whose bounds are known."""

import numpy as np
from scipy.special import ndtri

from cohortspan.stats.base import Z_95, interval
from cohortspan.stats.fair_pairs import GROUP_SIZE, fair_partners

SCORES = ndtri((np.arange(1000) + 0.5) / 1000)
WEIGHTS = np.array([0.5, 1, 2])


def test_bounds_are_nearer_the_truth_and_the_samples_stay_whole_and_unrelated():
    truth = Z_95 * np.outer([-1, 1], np.hypot(1, WEIGHTS))
    by_chance, fair = [], []
    for seed in range(20):
        first, second = np.random.default_rng(seed).permuted([SCORES, SCORES], axis=1)
        sums = first.reshape(-1, GROUP_SIZE, 1) + np.multiply.outer(
            WEIGHTS, second.reshape(-1, 1, GROUP_SIZE)
        )
        partners = fair_partners(sums)
        assert sorted(partners) == list(range(1000))
        assert abs(np.corrcoef(first, second[partners])[0, 1]) < 0.1
        for errors, own in ((by_chance, second), (fair, second[partners])):
            errors.append(interval(first[:, None] + np.outer(own, WEIGHTS)) - truth)
    assert np.std(fair) < 0.4 * np.std(by_chance)
    assert np.abs(np.mean(fair, axis=0)).max() < 0.03
