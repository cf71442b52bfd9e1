"""Weighted Cox regression with late entry beside R's coxph, on the same simulated rows.

python -m benchmarks.cox [ROWS [RUNS]]
"""

import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# One thread on both sides, as in a build. A second would add its idle spinning to the CPU time.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

from benchmarks.measuring import peak_gigabytes, require
from cohortspan.stats.base import Array
from cohortspan.stats.cox import fit_cox

COVARIATES = 15

# Non-integer weights would switch on coxph's slower robust variance, which is not timed here.
COXPH = """
library(survival)
arguments <- commandArgs(TRUE)
rows <- matrix(readBin(arguments[1], "double", file.size(arguments[1]) / 8),
               ncol = as.integer(arguments[2]), byrow = TRUE)
x <- rows[, -(1:4)]
spent <- system.time(
  fit <- coxph(Surv(rows[, 1], rows[, 2], rows[, 3]) ~ x, weights = rows[, 4], robust = FALSE)
)
result <- list(seconds = sum(spent[1:2]), coefficients = unname(coef(fit)))
cat(jsonlite::toJSON(result, digits = 12))
"""


def simulate(size: int) -> Array:
    """Columns: entry, exit, died, weight and the covariates. Ages are in quarters, as in NHIS."""
    rng = np.random.default_rng(0)
    x = np.column_stack([rng.random((size, COVARIATES - 3)) < 0.3, rng.normal(size=(size, 3))])
    entry = rng.integers(100, 340, size) / 4
    level = 5e-5 * np.exp(0.085 * entry + x @ np.linspace(-0.3, 0.3, COVARIATES))
    lifetime = np.log1p(0.085 * rng.exponential(size=size) / level) / 0.085
    limit = rng.integers(8, 84, size) / 4
    exit_ = entry + np.minimum(np.ceil(lifetime * 4) / 4, limit)
    return np.column_stack([entry, exit_, lifetime <= limit, rng.lognormal(8, 0.5, size), x])


def main(size: int = 700_000, runs: int = 5) -> None:
    rows = simulate(size)
    ours, theirs = [], []
    with tempfile.TemporaryDirectory() as folder:
        data, script = Path(folder, "rows.bin"), Path(folder, "coxph.R")
        rows.tofile(data)
        script.write_text(COXPH)
        # In turns, so that a slow spell of the machine falls on both.
        for _ in range(runs):
            started = time.process_time()
            fit = fit_cox(rows[:, 4:], rows[:, 0], rows[:, 1], rows[:, 2], rows[:, 3])
            ours.append(time.process_time() - started)
            r = json.loads(subprocess.check_output(["Rscript", script, data, str(rows.shape[1])]))
            theirs.append(r["seconds"][0])
    seconds, r_seconds, memory = (
        statistics.median(ours),
        statistics.median(theirs),
        peak_gigabytes(),
    )
    difference = np.abs(fit.coefficients - r["coefficients"]).max()
    speed_up = r_seconds / seconds
    print(f"{size:,} simulated rows, {COVARIATES} covariates, {rows[:, 2].sum():,.0f} deaths")
    print(f"CPU, median of {runs} runs: fit_cox {seconds:.2f} s, coxph {r_seconds:.2f} s")
    print(f"fit_cox is {speed_up:.1f} times as fast.")
    r_memory = peak_gigabytes(resource.getrusage(resource.RUSAGE_CHILDREN))
    print(f"Peak memory, data included: fit_cox {memory:.2f} GB, coxph {r_memory:.2f} GB")
    print(f"Largest difference in a coefficient: {difference:.1e}")
    require({"20 times the speed": speed_up >= 20, "agreement to 1e-6": difference < 1e-6})


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
