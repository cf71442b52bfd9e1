"""Rows of `risk_factors`, from shares by cohort."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cohortspan.forecast.base import grid_frame
from cohortspan.forecast.both_sexes import WITH_BOTH, share_of_survivors, with_both
from cohortspan.forecast.life_table import AGES, through_ages
from cohortspan.forecast.risks.bmi_surface import CLASS_SHARES, log_odds_of, logistic
from cohortspan.forecast.risks.lexis_grid import ADULT_AGE, by_year
from cohortspan.forecast.risks.past_projections import in_bands, surveyed_groups, yearly_variance
from cohortspan.forecast.risks.risk_projection import RiskInputs, RiskProjection
from cohortspan.runtime.tables import Columns, estimate
from cohortspan.stats.base import Z_95, Array

RISK_FACTORS = Columns(
    population=str,
    scenario=str,
    sex=str,
    year=int,
    age=int,
    **estimate("current_smoker_share", "former_smoker_share", "obesity_share"),
    **dict.fromkeys(CLASS_SHARES, float),
    is_projected=bool,
)
_EARLIEST_YEAR = 1990


@dataclass(frozen=True)
class FactorRows:
    """The years that are reported, and how uncertain each share is in them."""

    projection: RiskProjection
    years: NDArray[np.int64]
    last_surveyed: int
    standard_errors: dict[str, Array]
    """Of log odds, by year. A measure with no backtest has none."""

    @classmethod
    def of(
        cls, projection: RiskProjection, inputs: RiskInputs, backtests: pd.DataFrame
    ) -> FactorRows:
        """The latest survey's sampling error, and then a random walk as wide as past misses."""
        groups, last_year = surveyed_groups(inputs), projection.settings.last_projection_year
        surveyed = groups.last_year if len(groups) else projection.observed.years[-1:]
        first = groups.first_year.min() if len(groups) else surveyed.max()
        years = np.arange(min(max(first, _EARLIEST_YEAR), last_year), last_year + 1)
        errors = {}
        for measure, past in backtests.groupby("measure"):
            bands = in_bands(groups[groups.measure == measure], projection.observed)
            latest = bands[bands.last_year == bands.last_year.max()]
            sampling = 1 / (latest.effective_sample_size * latest.share * (1 - latest.share)).mean()
            ahead = (years - latest.last_year.max()).clip(min=0)
            errors[measure] = np.sqrt(sampling + yearly_variance(past) * ahead)
        return cls(projection, years, int(surveyed.max()), errors)

    def rows(self, changed: dict[str, Array]) -> pd.DataFrame:
        """`changed` holds a scenario's shares, where they are not the baseline's."""
        ages, deaths = AGES[ADULT_AGE:], self.projection.death_rates
        share = by_year(share_of_survivors(*through_ages(deaths)), self.years, ages)
        columns = {}
        for name, by_cohort in (self.projection.shares | changed).items():
            columns[name] = shares = with_both(by_year(by_cohort, self.years, ages)[None], share)[0]
            if name in self.standard_errors:
                margin, centre = Z_95 * self.standard_errors[name][:, None], log_odds_of(shares)
                is_inside = (shares > 0) & (shares < 1)
                lower, upper = (logistic(centre + side * margin) for side in (-1, 1))
                columns[f"{name}_lower"] = np.where(is_inside, np.minimum(lower, shares), shares)
                columns[f"{name}_upper"] = np.where(is_inside, np.maximum(upper, shares), shares)
        rows = grid_frame({"sex": WITH_BOTH, "year": self.years, "age": ages}, **columns)
        return rows.assign(is_projected=rows.year > self.last_surveyed)
