"""Rewrite the age-period-cohort model's priors, by marginal likelihood on the years to 1984.

Takes a folder of HMD files for the US, then one for each other population. No later year is used,
so no figure in the priors comes from a year that a backtest forecasts. The manual's page on the
default forecast names the populations.
"""

from __future__ import annotations

import argparse
import json
from collections import defaultdict
from pathlib import Path

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import minimize

from cohortspan.forecast.backtests import FIRST_ORIGIN
from cohortspan.forecast.mortality.age_period_cohort import PRIORS_FILE
from cohortspan.forecast.mortality.age_profile import chance_noise, level_and_gap, log_group_rates
from cohortspan.readers.hmd_rates import read_death_rates
from cohortspan.stats.base import Array
from cohortspan.stats.improvement import (
    GROUPS,
    Noise,
    Variation,
    autocovariance,
    change_covariance,
)

FIRST_YEAR, LAST_YEAR = 1950, FIRST_ORIGIN - 1
PACE_YEARS = 15
# Likelihood would spend these on the fine detail of single years, so they are set by design.
SHAPES = {
    **{"trend_reach": 35, "period_reach": 50, "period_memory": 4, "period_tilt": 1.5},
    **{"wave_reach": 20, "wave_memory": 5, "cohort_reach": 12, "cohort_memory": 80},
}
LEVEL_GUESS = {
    **{"trend": 0.005, "period": 0.008, "wave": 0.03},
    **{"cohort": 0.003, "quirk": 0.004, "quirk_memory": 25},
    **{"step": 0.003, "step_reach": 20, "step_tilt": 2},
    **{"winter": 0.02, "winter_reach": 40, "winter_tilt": 1.6},
}
GAP_GUESS = LEVEL_GUESS | {
    **{"period": 0.002, "wave": 0.02, "cohort": 0.004},
    **{"quirk": 0.001, "step": 0.002, "winter": 0.002},
}
DOUBT = 0.7
"""The standard deviation of each parameter's log about its guess."""
# Far wider than any population's trend.
FREE_TREND = 0.05


def _log_rates(folder: Path) -> Array:
    cells = read_death_rates(folder).sort_values(["sex", "year", "age"])
    kept = cells[cells.year.between(FIRST_YEAR, LAST_YEAR) & (cells.age < 100)]
    by_age = kept.pivot(index=["sex", "year"], columns="age", values="death_rate").ffill(axis=1)
    return log_group_rates(by_age.to_numpy().reshape(2, -1, 100))


def _common_pace(populations: list[Array]) -> Array:
    """The median population's yearly change in the latest years, lightly smoothed over age."""
    levels = [level_and_gap(logs)[0, -PACE_YEARS:] for logs in populations]
    slopes = np.median([np.polyfit(range(PACE_YEARS), level, 1)[0] for level in levels], axis=0)
    return np.convolve(np.pad(slopes, 1, "edge"), [0.25, 0.5, 0.25], "valid").round(4)


def _loss_and_slope(by_lag: Array, changes: Array) -> tuple[float, Array]:
    """Minus the log likelihood of series over (series, year, group), and its slope in `by_lag`."""
    count, years, _ = changes.shape
    series, longest = changes.reshape(count, -1), len(by_lag) // 2
    factor = cho_factor(change_covariance(by_lag, np.arange(years + 1)))
    precision = cho_solve(factor, np.eye(series.shape[1]))
    solved = series @ precision
    loss = (solved * series).sum() / 2 + count * np.log(np.diag(factor[0])).sum()
    cells = (count * precision - solved.T @ solved).reshape(years, GROUPS, -1, GROUPS)
    slope = np.stack([np.trace(cells, -lag, 0, 2) for lag in range(-longest, longest + 1)]) / 2
    return float(loss), slope


def _fit(
    populations: list[Array], part: int, pace: Array, guess: dict[str, float], **fixed: float
) -> dict[str, float]:
    """The posterior mode for the level (part 0) or the gap (part 1)."""
    alike = defaultdict(list)
    for logs in populations:
        changes = np.diff(level_and_gap(logs)[part], axis=0) - pace
        alike[chance_noise(logs), len(changes)].append(changes)
    fixed = SHAPES | {"free_trend": 0} | fixed
    names = [name for name in guess if name not in fixed]
    start = np.log([guess[name] for name in names])

    def by_lag(logs: Array, noise: Noise) -> Array:
        values = fixed | dict(zip(names, np.exp(logs), strict=True))
        return autocovariance(Variation(**values), LAST_YEAR - FIRST_YEAR, noise)

    def loss_and_gradient(logs: Array) -> tuple[float, Array]:
        parts = [
            _loss_and_slope(by_lag(logs, noise), np.array(x)) for (noise, _), x in alike.items()
        ]
        loss, slope = sum(part[0] for part in parts), sum(part[1] for part in parts)
        here = by_lag(logs, Noise())
        nudged = [by_lag(logs + 1e-5 * unit, Noise()) - here for unit in np.eye(len(logs))]
        gradient = np.array([(slope * change).sum() / 1e-5 for change in nudged])
        away = (logs - start) / DOUBT
        return loss + float(away @ away) / 2, gradient + away / DOUBT

    best = minimize(loss_and_gradient, start, jac=True, method="L-BFGS-B", options={"ftol": 1e-7})
    return fixed | {name: float(f"{v:.3g}") for name, v in zip(names, np.exp(best.x), strict=True)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("us", type=Path)
    parser.add_argument("others", type=Path, nargs="+")
    folders = parser.parse_args()
    everyone = [_log_rates(folder) for folder in (folders.us, *folders.others)]
    us, pace, none = everyone[:1], _common_pace(everyone), np.zeros(GROUPS)
    # The gap between the sexes has no permanent trend, so it settles and does not close or explode.
    level, gap = _fit(everyone, 0, pace, LEVEL_GUESS), _fit(everyone, 1, none, GAP_GUESS, trend=0)
    # One country has too few waves to tell their size.
    us_gap = _fit(us, 1, none, GAP_GUESS, trend=0, wave=gap["wave"])
    own = _fit(us, 0, none, LEVEL_GUESS, wave=level["wave"], free_trend=FREE_TREND)
    common = _fit(us, 0, pace, LEVEL_GUESS, wave=level["wave"])
    priors = {
        "us": {"pace": none.tolist(), "level": own, "gap": us_gap},
        "converging": {"pace": pace.tolist(), "level": common, "gap": us_gap},
        "pooled": {"pace": pace.tolist(), "level": level, "gap": gap},
    }
    PRIORS_FILE.write_text(json.dumps(priors, indent=2) + "\n")


if __name__ == "__main__":
    main()
