"""The default forecast from Python, with its life tables, on the starter's US death rates.

python -m benchmarks.notebook [PATHS]
"""

import statistics
import subprocess
import sys
import time

from benchmarks.measuring import require


def first_call(paths: int) -> float:
    """In a new process, so that nothing is left over from an earlier fit. Imports are not timed."""
    from cohortspan import forecast_mortality
    from tests.support.forecast_inputs import as_frame, us_histories, us_rates

    rates, histories = as_frame(us_rates(1933, 2022)), us_histories()
    started = time.perf_counter()
    forecast_mortality(rates, cohort_histories=histories, simulations=paths).life_tables()
    return time.perf_counter() - started


def main(paths: int = 1000) -> None:
    program = f"from benchmarks.notebook import first_call; print(first_call({paths}))"
    runs = [float(subprocess.check_output([sys.executable, "-c", program])) for _ in range(3)]
    seconds = statistics.median(runs)
    print(f"forecast_mortality and life_tables, {paths:,} paths to 2060: {seconds:.2f} s")
    require({"2 s": seconds <= 2})


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
