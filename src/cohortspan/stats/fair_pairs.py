"""Pairs of two independent samples, whose interval is the one that all possible pairs would give.

Paired by chance, a few more or fewer unlucky draws meet than should, and each bound moves with
them. No library balances a permutation in this way.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from cohortspan.stats.base import Array

GROUP_SIZE = 50
"""Draws change partners within groups of this many, which gives pairs enough."""


def fair_partners(values: Array, level: float = 0.95) -> NDArray[np.int64]:
    """Each draw of the first sample's partner in the second.

    `values` are some quantities on every pair, over (quantity, group, first draw, second draw).
    Partners are swapped until as many pairs lie beyond each bound as should.
    """
    quantities, groups, size, _ = values.shape
    # A bound lies between two draws, and these counts hold both in place.
    counts = int((groups * size - 1) * (1 - level) / 2) + np.array([1, 2])
    ordered = np.sort(values.reshape(quantities, -1))
    by_pair = np.moveaxis(values, 0, -1)[..., None]
    is_beyond = np.concatenate(
        [by_pair < ordered[:, counts * size], by_pair > ordered[:, -1 - counts * size]], axis=-1
    )
    beyond = is_beyond.reshape(groups, size, size, -1).astype(np.int8)
    draws, partners = np.arange(size), np.tile(np.arange(size), (groups, 1))
    excess = beyond[:, draws, draws].sum(axis=(0, 1)) - np.tile(counts, 2 * quantities)
    group = unimproved = 0
    while unimproved < groups:
        crossed = beyond[group][:, partners[group]]
        gained = crossed - crossed[draws, draws, None]
        after = (gained + gained.swapaxes(0, 1)) + excess.astype(np.float32)
        misses = np.einsum("ijb,ijb->ij", after, after)
        one, other = np.unravel_index(misses.argmin(), misses.shape)
        unimproved += 1
        if misses[one, other] < excess @ excess:
            partners[group, [one, other]] = partners[group, [other, one]]
            excess, unimproved = after[one, other], 0
        group = (group + 1) % groups
    return (partners + size * np.arange(groups)[:, None]).ravel()
