"""Simulated paths through the multistate table, beside numpy's batched matrix solver.

python -m benchmarks.multistate [PATHS]
"""

import sys
import time

import numpy as np

from benchmarks.measuring import peak_gigabytes, require
from cohortspan.stats.base import Array
from cohortspan.stats.multistate import Transitions, state_years

SEXES, YEARS, AGES = 2, 30, 30


def healthy_years_by_solver(start: Array, rates: Transitions) -> Array:
    alive, lived = np.stack([1 - start, start], axis=-1)[..., None], np.zeros_like(start)
    for age in range(AGES):
        half = np.zeros((*start.shape, 2, 2))
        half[..., 0, 0] = (rates.onset[..., age] + rates.healthy_death[..., age]) / 2
        half[..., 1, 0] = -rates.onset[..., age] / 2
        half[..., 1, 1] = rates.unhealthy_death[..., age] / 2
        before, alive = alive, np.linalg.solve(np.eye(2) + half, (np.eye(2) - half) @ alive)
        lived += (before + alive)[..., 0, 0] / 2
    return lived


def main(paths: int = 10_000) -> None:
    rng, shape = np.random.default_rng(0), (paths, SEXES, YEARS, AGES)
    onset, death = rng.uniform(0.005, 0.06, (2, *shape))
    rates, start = Transitions(onset, death, 2 * death, np.zeros(1)), rng.random(shape[:-1]) / 3
    started = time.perf_counter()
    ours, _ = state_years(start, rates)
    seconds, memory = time.perf_counter() - started, peak_gigabytes()
    theirs = healthy_years_by_solver(start, rates)
    peer_seconds = time.perf_counter() - started - seconds
    print(f"{paths:,} simulated paths, both sexes, {YEARS} years, {AGES} ages")
    print(f"state_years {seconds:.2f} s, {memory:.2f} GB at peak with its inputs")
    print(f"numpy.linalg.solve {peer_seconds:.2f} s, ratio {peer_seconds / seconds:.1f}")
    require({"2 s": seconds < 2, "the same years": np.allclose(ours, theirs, atol=1e-9, rtol=0)})


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
