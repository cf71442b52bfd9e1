"""Rewrite the age-period-cohort model's priors, by marginal likelihood on 1950-1979.

Takes two folders of HMD files, for the US and the UK. No later year is used, so the priors know
nothing of any year that a backtest forecasts.
"""

from __future__ import annotations

import argparse
import json
from pathlib import Path

import numpy as np
import pyarrow as pa
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import minimize

from cohortspan.forecast.mortality.age_period_cohort import PRIORS_FILE, level_and_gap
from cohortspan.forecast.mortality.age_profile import log_group_rates
from cohortspan.readers import hmd
from cohortspan.readers.base import Extract
from cohortspan.stats.base import Array
from cohortspan.stats.improvement import GROUPS, Variation, autocovariance, change_covariance

FIRST_YEAR, LAST_YEAR = 1950, 1979
YEARS = LAST_YEAR - FIRST_YEAR + 1
LEVEL_GUESS = {
    **{"trend": 0.004, "trend_reach": 25},
    **{"period": 0.006, "period_reach": 25, "period_memory": 8, "period_tilt": 1.5},
    **{"cohort": 0.004, "cohort_reach": 8, "cohort_memory": 80, "quirk": 0.004, "quirk_memory": 30},
    **{"step": 0.008, "step_reach": 30, "step_tilt": 1.5, "lone_step": 0.002},
    **{"shock": 0.008, "shock_reach": 40, "shock_tilt": 1.3, "noise": 0.003, "noise_tilt": 2},
}
# The gap between the sexes has no permanent trend, so it settles and does not close or explode.
GAP_GUESS = LEVEL_GUESS | {
    **{"trend": 0, "period": 0.003, "cohort": 0.002},
    **{"quirk": 0.001, "step": 0.002, "shock": 0.002},
}


def _yearly_changes(folder: Path) -> Array:
    tables = []
    for name in ("Deaths_1x1.txt", "Exposures_1x1.txt"):
        table: pa.Table = hmd.FORMAT.read(Extract(name, name, folder / name)).tables["hmd"]
        cells = table.to_pandas()
        kept = cells[cells.year.between(FIRST_YEAR, LAST_YEAR) & (cells.age < 100)]
        tables.append(
            kept.sort_values(["sex", "year", "age"]).value.to_numpy().reshape(2, YEARS, -1)
        )
    return np.diff(level_and_gap(log_group_rates(tables[0] / tables[1])), axis=1).reshape(2, -1)


def _fit(series: Array, guess: dict[str, float]) -> dict[str, float]:
    """The posterior mode, with each log parameter's prior one unit either side of the guess."""
    names = [name for name in guess if guess[name]]
    start = np.log([guess[name] for name in names])

    def by_lag(logs: Array) -> Array:
        values = guess | dict(zip(names, np.exp(logs), strict=True))
        return autocovariance(Variation(**values), YEARS - 1)

    def loss_and_gradient(logs: Array) -> tuple[float, Array]:
        here = by_lag(logs)
        factor = cho_factor(change_covariance(here, np.arange(YEARS)))
        precision = cho_solve(factor, np.eye(series.shape[1]))
        solved = series @ precision
        loss = (solved * series).sum() / 2 + len(series) * np.log(np.diag(factor[0])).sum()
        cells = (len(series) * precision - solved.T @ solved).reshape(YEARS - 1, GROUPS, -1, GROUPS)
        slope = np.stack([np.trace(cells, -lag, 0, 2) for lag in range(1 - YEARS, YEARS)]) / 2
        nudged = [by_lag(logs + 1e-5 * unit) - here for unit in np.eye(len(logs))]
        gradient = np.array([(slope * change).sum() / 1e-5 for change in nudged])
        return loss + ((logs - start) ** 2).sum() / 2, gradient + logs - start

    best = minimize(loss_and_gradient, start, jac=True, method="L-BFGS-B", options={"ftol": 1e-7})
    return guess | {name: float(f"{v:.3g}") for name, v in zip(names, np.exp(best.x), strict=True)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("us", type=Path)
    parser.add_argument("uk", type=Path)
    folders = parser.parse_args()
    us, uk = _yearly_changes(folders.us), _yearly_changes(folders.uk)
    priors = {}
    for name, populations in {"us": [us], "uk": [uk], "pooled": [us, uk]}.items():
        levels, gaps = np.stack(populations, axis=1)
        priors[name] = {"level": _fit(levels, LEVEL_GUESS), "gap": _fit(gaps, GAP_GUESS)}
    PRIORS_FILE.write_text(json.dumps(priors, indent=2) + "\n")


if __name__ == "__main__":
    main()
