"""How far the US forecast moves when new years of death rates arrive, and with the seed.

python -m benchmarks.steadiness [SEEDS]
"""

import sys
from typing import Any

import numpy as np

from benchmarks.hmd_folders import death_rates
from benchmarks.measuring import REFERENCE_DATA, require
from cohortspan.config.settings import Settings
from cohortspan.forecast.backtests import forecast_and_bounds
from cohortspan.forecast.base import DeathRates
from cohortspan.forecast.life_table import years_remaining
from cohortspan.forecast.mortality.models import fit_model
from cohortspan.forecast.mortality.window import Window
from cohortspan.stats.base import Array
from tests.support.forecast_inputs import us_histories

VINTAGES = ("us/hmd", "us_2026/hmd_2025", "us_2026/hmd_2026")
HEADLINE_YEARS = (2030, 2040, 2050, 2060)
_SPANS = [(0, None), (65, None)]


def forecast(rates: DeathRates, years: tuple[int, ...], **values: Any) -> Array:
    """Over (estimate or bound, sex, year, at birth or at 65)."""
    settings = Settings(**values)
    window = Window.cut(rates, us_histories(), settings)
    paths = fit_model("combination", window, settings.simulations).death_rates(window.histories)
    lived = years_remaining(paths, _SPANS)[:, :, np.searchsorted(window.future_years, years)]
    return forecast_and_bounds(lived)[:3]


def _text(figures: Array) -> str:
    return "women {:.2f} ({:.2f}-{:.2f}), men {:.2f} ({:.2f}-{:.2f})".format(*figures.T.flat)


def main(seeds: int = 5) -> None:
    vintages = [death_rates(REFERENCE_DATA / folder, 1980) for folder in VINTAGES]
    in_2060 = np.array([forecast(rates, (2060,))[..., 0, 0] for rates in vintages])
    for rates, figures in zip(vintages, in_2060, strict=True):
        print(f"At birth in 2060, from rates to {rates.years[-1]}: {_text(figures)}")
    step = np.abs(np.diff(in_2060[:, 0], axis=0)).max()
    width = (in_2060[:, 2, 1] - in_2060[:, 1, 1]).max()
    print(f"The largest step is {step:.2f} years, and men's widest interval {width:.1f}.")

    estimate, lower, upper = ahead = forecast(vintages[1], (2024,))[..., 0, 0]
    seen = years_remaining(vintages[2].rates[:, -1], _SPANS)[:, 0]
    print(f"2024 from rates to 2023: {_text(ahead)}")
    print("It came in at {:.2f} and {:.2f}.".format(*seen))

    moves = [
        np.ptp([forecast(rates, HEADLINE_YEARS, seed=s) for s in range(1, seeds + 1)], axis=0).max()
        for rates in vintages
    ]
    print(f"Over {seeds} seeds, no bound at birth or at 65 moves by more than {max(moves):.2f}.")
    require(
        {
            "steps of 0.8 years": step <= 0.8,
            "an interval of 12.5 years": width <= 12.5,
            "2024 within 0.4 years": np.abs(estimate - seen).max() <= 0.4,
            "2024 inside its interval": ((lower < seen) & (seen < upper)).all(),
            "bounds within 0.4 years": max(moves) <= 0.4,
        }
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
