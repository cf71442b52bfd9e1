"""What the chapter's regressions share: their refusals, and ratios with intervals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from cohortspan.stats.base import Z_95, Fit, FitError
from cohortspan.stats.survey import Design

Row = dict[str, Any]

ESTIMATED = "estimated"
FEWEST_EVENTS = 30
FEWEST_EVENTS_PER_TERM = 5


class NoEstimateError(FitError):
    """Why there is no number, with the `status` that the marts give for it."""

    def __init__(self, status: str, note: str) -> None:
        super().__init__(note)
        self.status = status


def failure(error: FitError) -> Row:
    if isinstance(error, NoEstimateError):
        return {"status": error.status, "note": str(error)}
    return {"status": "not_converged", "note": f"The fit failed: {error}."}


@dataclass(frozen=True)
class NamedFit:
    names: list[str]
    fit: Fit

    def ratio(self, regressor: str, column: str) -> Row:
        """A coefficient's exponent and its 95% interval, or why the model has no such term."""
        if regressor not in self.names:
            note = "The term does not occur, or cannot be told from the other covariates."
            return {"status": "separation", "note": note}
        index = self.names.index(regressor)
        value, margin = self.fit.coefficients[index], Z_95 * self.fit.standard_errors[index]
        return {
            "status": ESTIMATED,
            column: np.exp(value),
            f"{column}_lower": np.exp(value - margin),
            f"{column}_upper": np.exp(value + margin),
        }


def by_person(rows: pd.DataFrame) -> Design:
    return Design.from_labels(np.zeros(len(rows)), rows.person)


def without_eventless_levels(
    rows: pd.DataFrame, event: str, columns: Sequence[str]
) -> pd.DataFrame:
    """The rows less those in any category where the event never happens.

    Such a category's coefficient runs to minus infinity. In that limit its rows say nothing about
    the other coefficients, so leaving them out gives the same estimates.
    """
    happened, kept = rows[event].to_numpy(bool), np.ones(len(rows), dtype=bool)
    for name in columns:
        is_category = rows[name].dtype == "category"
        codes = (rows[name].cat.codes if is_category else rows[name].isna()).to_numpy()
        kept &= np.isin(codes, np.unique(codes[happened]))
    return rows[kept]
