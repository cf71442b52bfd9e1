"""The projection of risks, rerun on the surveys up to past years and set beside the later ones."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import SEXES, DeathRates
from cohortspan.forecast.cohort_histories import cohort_histories
from cohortspan.forecast.risks.bmi_surface import log_odds_of
from cohortspan.forecast.risks.lexis_grid import age_weights, by_year, survey_years
from cohortspan.forecast.risks.risk_projection import RiskInputs, RiskProjection
from cohortspan.forecast.risks.smoking_fit import REFERENCE_SURVEY, SHARES
from cohortspan.runtime.tables import Columns

BACKTESTS = Columns(
    population=str,
    measure=str,
    source=str,
    origin_year=int,
    year=int,
    sex=str,
    age_start=int,
    age_end=int,
    forecast=float,
    no_change_forecast=float,
    observed=float,
    observed_standard_error=float,
)
_BAND_STARTS = np.array([20, 40, 60])
_ORIGIN_STEP, _MOST_ORIGINS, _FEWEST_SURVEYS = 4, 4, 3
_SERIES = ["measure", "source", "sex", "age_start"]


def surveyed_groups(inputs: RiskInputs) -> pd.DataFrame:
    """One row per measure, survey, sex and age group, with its `share`."""
    smoking, bmi = inputs.smoking_surveys, inputs.bmi_surveys
    parts = [smoking.assign(measure=name, share=smoking[name]) for name in SHARES]
    parts.append(bmi.assign(measure="obesity_share", share=bmi.obese_1_share + bmi.obese_2_share))
    columns = [*_SERIES, "age_end", "first_year", "last_year", "share", "effective_sample_size"]
    return pd.concat([part[columns] for part in parts], ignore_index=True)


def in_bands(groups: pd.DataFrame, observed: DeathRates) -> pd.DataFrame:
    """Age groups as three broad bands, in which sampling error no longer drowns a forecast's.

    Groups count by a life table's survivors, in every survey alike.
    """
    ages = age_weights(groups, observed)
    weight = np.exp(-np.cumsum(observed.rates[:, -1].mean(axis=0))) @ (ages > 0).T
    band = np.searchsorted(_BAND_STARTS, groups.age_start, side="right").clip(min=1) - 1
    means = [name for name in ("share", "forecast") if name in groups]
    totals = (
        groups.assign(
            **{name: groups[name] * weight for name in means},
            age_start=_BAND_STARTS[band],
            weight=weight,
            spread=weight**2 / groups.effective_sample_size,
        )
        .groupby([*_SERIES, "last_year", "first_year"])[[*means, "weight", "spread"]]
        .sum()
    )
    bands = totals[means].div(totals.weight, axis=0)
    return bands.assign(effective_sample_size=totals.weight**2 / totals.spread).reset_index()


def backtest_risks(
    inputs: RiskInputs, observations: pd.DataFrame, observed: DeathRates, settings: Settings
) -> pd.DataFrame:
    """`observations` are those behind the cohort histories, which are refitted at each origin."""
    groups = surveyed_groups(inputs)
    parts = []
    for origin in _origins(np.unique(groups.last_year)):
        if origin <= observed.years[0] or (later := _outcomes(groups, origin)).empty:
            continue
        known = _known_by(origin, inputs, observations, settings)
        if not later.measure.isin(SHARES).any():
            known = replace(known, smoking_rates=known.smoking_rates.iloc[:0])
        horizon = settings.model_copy(update={"last_projection_year": int(later.last_year.max())})
        past = observed.only(observed.years[observed.years <= origin])
        projection = RiskProjection.fit(known, past, horizon)
        if forecasts := list(_forecasts(projection, later)):
            bands = in_bands(pd.concat(forecasts), past)
            before = in_bands(groups[groups.last_year <= origin], past)
            last_seen = before.groupby(_SERIES).share.last().rename("no_change_forecast")
            parts.append(bands.join(last_seen, on=_SERIES, how="inner").assign(origin_year=origin))
    if not parts:
        return BACKTESTS.table().to_pandas()
    rows = pd.concat(parts).drop_duplicates([*_SERIES, "origin_year", "last_year"])
    return rows.assign(
        population=observed.population,
        year=rows.last_year,
        age_end=rows.age_start.map(dict(zip(_BAND_STARTS, _BAND_STARTS[1:] - 1, strict=False))),
        observed=rows.share,
        observed_standard_error=np.sqrt(rows.share * (1 - rows.share) / rows.effective_sample_size),
    )[list(BACKTESTS.types)]


def _origins(last_years: np.ndarray) -> list[int]:
    origins = [int(last_years[-1])] if len(last_years) else []
    for year in last_years[_FEWEST_SURVEYS - 1 :][::-1]:
        if year <= origins[-1] - _ORIGIN_STEP:
            origins.append(int(year))
    return origins[1 : _MOST_ORIGINS + 1]


def _outcomes(groups: pd.DataFrame, origin: int) -> pd.DataFrame:
    """Later rounds of the surveys on whose level the origin's projection stands."""
    known = groups[groups.last_year <= origin]
    is_reference = known.source == REFERENCE_SURVEY
    known = known[is_reference | ~is_reference.groupby(known.measure).transform("any")]
    later = groups[groups.first_year > origin]
    return later.merge(known[["measure", "source"]].drop_duplicates())


def _known_by(
    origin: int, inputs: RiskInputs, observations: pd.DataFrame, settings: Settings
) -> RiskInputs:
    """Series with no survey year, such as CISNET's, know the future. So they are left out."""
    dated = observations[observations.survey_year <= origin]
    histories = cohort_histories(dated, settings.model_copy(update={"smoking_source": "auto"}))
    return replace(
        inputs,
        histories=histories[histories.is_default],
        smoking_surveys=inputs.smoking_surveys[inputs.smoking_surveys.last_year <= origin],
        bmi_surveys=inputs.bmi_surveys[inputs.bmi_surveys.last_year <= origin],
    )


def _forecasts(projection: RiskProjection, later: pd.DataFrame) -> Iterator[pd.DataFrame]:
    for measure, rows in later[later.measure.isin(projection.shares)].groupby("measure"):
        middles = survey_years(rows)
        around = [f(middles).astype(int) for f in (np.floor, np.ceil)]
        by_age = by_year(projection.shares[measure], around).mean(axis=1)
        own = by_age[rows.sex.map(SEXES.index).to_numpy(), np.arange(len(rows))]
        yield rows.assign(forecast=np.sum(own * age_weights(rows, projection.observed), axis=1))


def yearly_variance(backtests: pd.DataFrame) -> float:
    """How fast one measure's log odds wander from the forecast, beyond the surveys' own error.

    A few lucky forecasts cannot make it smaller than its own standard error.
    """
    seen, forecast = backtests.observed.to_numpy(), backtests.forecast.to_numpy()
    sampling = backtests.observed_standard_error / (forecast * (1 - forecast)).clip(min=1e-6)
    excess = (log_odds_of(seen) - log_odds_of(forecast)) ** 2 - sampling**2
    total = max(excess.sum(), np.sqrt(np.sum(excess**2)))
    return float(total / (backtests.year - backtests.origin_year).sum())
