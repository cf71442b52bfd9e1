"""Bias and coverage of the marginal structural model beside Cox's, on simulated RAND HRS files.

python -m benchmarks.weight_change [SIMULATIONS [PEOPLE [WAVES]]]
"""

import resource
import sys
import time

import numpy as np

from tests.support.hrs_coverage import repeat

REQUIRED_COVERAGE = (0.90, 0.99)


def main(simulations: int = 200, size: int = 2500, waves: int = 5) -> None:
    results = repeat(simulations, size=size, waves=waves, death_rate=0.012)
    terms = results.groupby(["estimator", "term"], sort=False).agg(
        truth=("truth", "first"), error=("error", "mean"), coverage=("covers", "mean")
    )
    terms.insert(1, "estimate", terms.truth * np.exp(terms.pop("error")))
    print(f"{simulations} simulated files of {size:,} people and {waves} waves")
    print(terms.round(3).to_string())
    print(f"Pooled coverage: {results.covers.groupby('estimator').mean().round(3).to_dict()}")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"CPU {time.process_time():.0f} s, peak memory {peak:.0f} MB")
    if not terms.coverage["marginal_structural"].between(*REQUIRED_COVERAGE).all():
        sys.exit(f"The target for each term's coverage is {REQUIRED_COVERAGE}.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
