"""Bias and coverage of the marginal structural model beside Cox's, on simulated RAND HRS files.

python -m benchmarks.weight_change [SIMULATIONS [PEOPLE [WAVES]]]
"""

import sys
import time

import numpy as np

from benchmarks.measuring import peak_gigabytes, require
from tests.support.hrs_coverage import repeat


def main(simulations: int = 200, size: int = 2500, waves: int = 5) -> None:
    results = repeat(simulations, size=size, waves=waves, death_rate=0.012)
    terms = results.groupby(["estimator", "term"], sort=False).agg(
        truth=("truth", "first"), error=("error", "mean"), coverage=("covers", "mean")
    )
    terms.insert(1, "estimate", terms.truth * np.exp(terms.pop("error")))
    print(f"{simulations} simulated files of {size:,} people and {waves} waves")
    print(terms.round(3).to_string())
    print(f"Pooled coverage: {results.covers.groupby('estimator').mean().round(3).to_dict()}")
    print(f"CPU {time.process_time():.0f} s, peak memory {peak_gigabytes():.2f} GB")
    covers = terms.coverage["marginal_structural"].between(0.90, 0.99).all()
    require({"coverage of 90% to 99% for each term": covers})


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
