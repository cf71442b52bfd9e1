"""The change in any function of age-specific rates, split exactly by age group and cause.

R's DemoDecomp does this, but neither statsmodels nor scipy does.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from cohortspan.stats.base import Array


def decompose(
    summary: Callable[[Array], Array],
    before: Array,
    after: Array,
    log_effects: Array,
    groups: NDArray[np.int64],
) -> Array:
    """Contributions to `summary(after) - summary(before)`, over (group, cause, summary's axes).

    Ages run along the last axis, and `groups` numbers them from 0. `log_effects` stacks what each
    known cause adds to the log rates; a last cause takes the rest. Rates are replaced one group
    and cause at a time, so the steps add up exactly. The mean of that order and its reverse gives
    equal and opposite parts when `before` and `after` are swapped.
    """
    forward = _replace_in_turn(summary, before, after, log_effects, groups)
    return (forward - _replace_in_turn(summary, after, before, -log_effects, groups)) / 2


def _replace_in_turn(
    summary: Callable[[Array], Array],
    before: Array,
    after: Array,
    log_effects: Array,
    groups: NDArray[np.int64],
) -> Array:
    stages = np.concatenate([before * np.exp(log_effects.cumsum(axis=0)), after[None]])
    mixed = np.empty((1 + (groups.max() + 1) * len(stages), *after.shape), order="F")
    mixed[:] = before
    for group in range(groups.max() + 1):
        first, ages = 1 + group * len(stages), groups == group
        mixed[first : first + len(stages), ..., ages] = stages[..., ages]
        mixed[first + len(stages) :, ..., ages] = after[..., ages]
    steps = np.diff(summary(mixed), axis=0)
    return steps.reshape(-1, len(stages), *steps.shape[1:])
