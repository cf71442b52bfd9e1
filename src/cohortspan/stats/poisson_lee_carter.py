"""The Lee-Carter model by Poisson maximum likelihood. No Python library fits bilinear GLMs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cohortspan.stats.base import Array, FitError

_MAX_ROUNDS = 500
_TOLERANCE = 1e-9


@dataclass(frozen=True)
class PoissonLeeCarter:
    """log rate = level(age) + loading(age) x index(year). Loadings sum to 1, the index to 0."""

    level: Array
    loading: Array
    index: Array
    deviance: float

    @property
    def log_rates(self) -> Array:
        return self.level + np.outer(self.index, self.loading)


def fit_poisson_lee_carter(deaths: Array, exposures: Array) -> PoissonLeeCarter:
    """Fit to tables over (year, age). A cell without exposure, and so without deaths, is ignored.

    Each round takes a Newton step in every age's level and loading together, then in the index.
    """
    if not deaths.any(axis=0).all():
        raise FitError("an age has no deaths in any year")
    level = np.log(deaths.sum(axis=0) / exposures.sum(axis=0))
    index = np.log(deaths.sum(axis=1) / (exposures @ np.exp(level)))
    loading = np.ones_like(level)
    log_rates = level + np.outer(index, loading)
    for _ in range(_MAX_ROUNDS):
        expected = exposures * np.exp(log_rates)
        terms = np.stack([np.ones_like(index), index], axis=1)
        information = np.tensordot(expected, terms[:, :, None] * terms[:, None], axes=(0, 0))
        try:
            step = np.linalg.solve(information, ((deaths - expected).T @ terms)[..., None])[..., 0]
        except np.linalg.LinAlgError as error:
            raise FitError("the death rates do not change over time") from error
        # Where deaths are few, a full step can overshoot by orders of magnitude.
        step /= np.abs(step @ terms.T).max(axis=1, keepdims=True).clip(min=1)
        level, loading = level + step[:, 0], loading + step[:, 1]

        expected = exposures * np.exp(level + np.outer(index, loading))
        index = index + (deaths - expected) @ loading / (expected @ loading**2)
        previous, log_rates = log_rates, level + np.outer(index, loading)
        if np.abs(log_rates - previous).max() < _TOLERANCE:
            return PoissonLeeCarter(
                level + loading * index.mean(),
                loading / loading.sum(),
                (index - index.mean()) * loading.sum(),
                _deviance(deaths, exposures * np.exp(log_rates)),
            )
    raise FitError(f"Poisson Lee-Carter did not converge in {_MAX_ROUNDS} rounds")


def _deviance(deaths: Array, expected: Array) -> float:
    seen = deaths > 0
    return float(
        2 * (deaths[seen] @ np.log(deaths[seen] / expected[seen]) - (deaths - expected).sum())
    )
