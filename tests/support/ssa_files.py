"""Simulated life tables in the layout of SSA's files."""

import numpy as np

from cohortspan.forecast.life_table import expectancies

TITLE = [
    "United States life table functions and actuarial functions at 2.3 percent interest",
    "based on the Alternative 2 mortality probabilities used in the 2023 Trustees Report.",
    "Females",
    ",,,,,,,o,,,,,..,    ..    (12)",
]


def ssa_lines(years=(2022, 2023)):
    rates = (2e-5 * np.exp(0.098 * np.arange(120))).clip(max=1.5)
    dying, remaining = rates / (1 + rates / 2), expectancies(rates)
    rows = [f"{y},{x},{dying[x]:.6f},0,{remaining[x]:.2f}" for y in years for x in range(120)]
    return ["Year,x,q(x),l(x),e(x)", *rows]
