"""Treatment and censoring weights (appendix 2), with their summary and the balance they achieve."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortspan.stats.base import Array
from cohortspan.stats.inverse_probability import (
    stabilise,
    standardised_differences,
    truncate,
)
from cohortspan.stats.model_matrix import indicators, model_matrix
from cohortspan.stats.survey import effective_share
from cohortspan.studies.weight_change.estimates import NoEstimateError, Row
from cohortspan.studies.weight_change.plan import Covariates, Model, term_names

_MEAN_RANGE = (0.8, 1.25)
_LARGEST_WEIGHT = 100
_SMALLEST_EFFECTIVE_SHARE = 0.2
_LARGEST_UNSUPPORTED_SHARE = 0.05


@dataclass(frozen=True)
class Weights:
    """Weights for the rows that have follow-up."""

    treatment: Array
    censoring: Array
    final: Array
    """The product of the two, truncated."""
    unsupported_share: float

    def summary(self) -> list[Row]:
        combined = self.treatment * self.censoring
        kinds = {
            "treatment": self.treatment,
            "censoring": self.censoring,
            "combined": combined,
            "final": self.final,
        }
        quantiles = ("minimum", "percentile_1", "median", "percentile_99", "maximum")
        return [
            {
                "weight_kind": kind,
                "interval_count": len(values),
                "mean": values.mean(),
                "standard_deviation": values.std(),
                **dict(zip(quantiles, np.quantile(values, [0, 0.01, 0.5, 0.99, 1]), strict=True)),
                "effective_share": effective_share(values),
                "truncated_count": int((values != combined).sum()) if kind == "final" else 0,
                "unsupported_share": self.unsupported_share if kind == "final" else None,
            }
            for kind, values in kinds.items()
        ]

    def require_sound(self) -> None:
        if self.unsupported_share > _LARGEST_UNSUPPORTED_SHARE:
            raise NoEstimateError(
                "separation",
                "The confounders rule out a weight change, or staying in the study, for "
                f"{self.unsupported_share:.0%} of those expected to have it. No weight can stand "
                "in for them.",
            )
        mean, largest, effective = self.final.mean(), self.final.max(), effective_share(self.final)
        if not (
            _MEAN_RANGE[0] <= mean <= _MEAN_RANGE[1]
            and largest <= _LARGEST_WEIGHT
            and effective >= _SMALLEST_EFFECTIVE_SHARE
        ):
            raise NoEstimateError(
                "extreme_weights",
                f"The weights average {mean:.2f}, reach {largest:.0f} and leave {effective:.0%} "
                "of the sample in effect. A higher weight_truncation trades that for some bias.",
            )


def fit_weights(
    rows: pd.DataFrame, model: Model, covariates: Covariates, truncation: float
) -> Weights:
    """`rows` run in order within each person, and include those lost before any follow-up."""
    history = _history(model, covariates)
    treatment, unsupported = _step(rows, model.change, history, covariates.prior)
    # Loss comes after an interview, so what that interview found is the lagged confounder.
    known = [*history, model.change]
    traced, untraceable = _step(rows, "is_traced", known, covariates.current)
    returned, unreturning = _step(
        rows[rows.could_return], "has_returned", known, covariates.current
    )

    def so_far(ratios: pd.Series) -> Array:
        return ratios.groupby(rows.person).cumprod()[rows.is_traced].to_numpy()

    arrived = returned.reindex(rows.index).groupby(rows.person).shift(fill_value=1.0)
    treated, uncensored = so_far(treatment), so_far(traced * arrived)
    return Weights(
        treated,
        uncensored,
        truncate(treated * uncensored, truncation),
        # Of the censoring models' two levels, only staying has to be possible for everyone.
        float(np.max([*unsupported, *untraceable[1:], *unreturning[1:]])),
    )


def balance(rows: pd.DataFrame, model: Model, covariates: Covariates, weights: Array) -> list[Row]:
    """How far each weight change differs from stable weight on each lagged confounder."""
    confounders = {
        name.removeprefix("prior_"): values
        for column in covariates.prior
        for name, values in indicators(rows[column])
        if values.std() > 1e-9 and not name.endswith("=no")
    }
    if not confounders:
        return []
    x = model_matrix(rows, [*_history(model, covariates), model.change])
    table = np.column_stack(list(confounders.values())).astype(float)
    before, after = (
        standardised_differences(x.values, table, w) for w in (np.ones(len(rows)), weights)
    )
    return [
        {
            "covariate": covariate,
            "term": term,
            "unweighted_difference": before[x.names.index(regressor), column],
            "weighted_difference": after[x.names.index(regressor), column],
        }
        for regressor, term in term_names(model.change).items()
        if regressor in x.names
        for column, covariate in enumerate(confounders)
    ]


def _history(model: Model, covariates: Covariates) -> list[str]:
    return ["interval_number", *covariates.baseline, *model.baseline_weight, model.previous_change]


def _step(
    rows: pd.DataFrame, outcome: str, history: list[str], confounders: list[str]
) -> tuple[pd.Series, Array]:
    if not confounders or rows[outcome].nunique() < 2:
        return pd.Series(1.0, rows.index), np.zeros(1)
    step = stabilise(
        model_matrix(rows, history).values,
        model_matrix(rows, [*history, *confounders]).values,
        rows[outcome].factorize(sort=True)[0],
    )
    return pd.Series(step.ratios, rows.index), step.unsupported
