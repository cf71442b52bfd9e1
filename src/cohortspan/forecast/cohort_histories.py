"""Years smoked before 40 and obesity at 40 by five-year cohort, extended as in Cao (2016)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import expit, logit

from cohortspan.config.settings import Settings
from cohortspan.forecast.base import QUALITY, SEXES, STATUS, refusal
from cohortspan.runtime.tables import Columns
from cohortspan.stats.base import Array

BIRTH_COHORTS = np.arange(1865, 2045, 5)
BIRTH_YEARS = np.arange(BIRTH_COHORTS[0], BIRTH_COHORTS[-1] + 5)
HISTORIES = Columns(
    population=str,
    source=str,
    sex=str,
    birth_cohort=int,
    years_smoked_before_40=float,
    obesity_at_40=float,
    is_smoking_extrapolated=bool,
    is_obesity_extrapolated=bool,
    is_default=bool,
)

_SOURCES = {"user_smoking": "user_table", "cisnet": "cisnet", "survey_recall": "survey_recall"}
_CELL = ["sex", "birth_cohort", "age"]
_NEAREST_AGES_FIRST = (40, 35, 45, 30, 50, 25, 55, 60)
_COHORTS = pd.MultiIndex.from_product([SEXES, BIRTH_COHORTS], names=_CELL[:2])
_USABLE_CELLS = pd.MultiIndex.from_product([SEXES, BIRTH_COHORTS, _NEAREST_AGES_FIRST], names=_CELL)
_MIN_SAMPLE = 150
_MIN_OVERLAP = 500
_MIN_COHORTS_TO_REGRESS = 6
_MIN_COHORTS_FOR_TREND = 12
_FIRST_OBESITY_COHORT = 1920


@dataclass(frozen=True)
class _Scale:
    """The scale on which a series is regressed, so that predictions stay possible."""

    forward: Callable[[Array], Array]
    back: Callable[[Array], Array]


_YEARS = _Scale(lambda years: years, lambda years: years.clip(0, 40))
_SHARE = _Scale(lambda share: logit(share.clip(1e-3, 1 - 1e-3)), expit)


def surveyed_by(observations: pd.DataFrame, year: int) -> pd.DataFrame:
    """CISNET's tables and a user's own histories carry no survey year, and so cannot be cut."""
    return observations[~(observations.survey_year > year)].reset_index(drop=True)


def cohort_histories(observations: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """One population's histories from each smoking source, or none if it lacks either series."""
    obesity = _obesity(observations)
    smoking = {
        name: extended
        for name, rows in observations[observations.series.isin(_SOURCES)].groupby("series")
        if (extended := _extend(rows, _YEARS)) is not None
    }
    if obesity is None or not smoking:
        return HISTORIES.table().to_pandas()
    chosen = _choose_smoking(observations[observations.series.isin(smoking)], settings)
    return pd.concat(
        pd.DataFrame(
            {
                "population": observations.population.iloc[0],
                "source": _SOURCES[name],
                "years_smoked_before_40": series.value,
                "obesity_at_40": obesity.value,
                "is_smoking_extrapolated": series.is_extrapolated,
                "is_obesity_extrapolated": obesity.is_extrapolated,
                "is_default": name == chosen,
            }
        ).reset_index()
        for name, series in smoking.items()
    )


def by_birth_year(histories: pd.DataFrame, column: str, birth_years: Array) -> Array:
    """One series for each sex (the new first axis), interpolated between cohorts' middle years."""
    return by_birth_years(histories, [column], birth_years)[0]


def by_birth_years(histories: pd.DataFrame, columns: list[str], birth_years: Array) -> Array:
    """The same for several series, over (series, sex, ...)."""
    # Backtests call this thousands of times, so it keeps clear of pandas' filters.
    middles = histories["birth_cohort"].to_numpy() + 2
    order = np.argsort(middles)
    sexes = histories["sex"].to_numpy()[order]
    rows = [order[sexes == sex] for sex in SEXES]
    series = (histories[column].to_numpy(float) for column in columns)
    return np.array([[np.interp(birth_years, middles[at], v[at]) for at in rows] for v in series])


def _choose_smoking(observations: pd.DataFrame, settings: Settings) -> str:
    available = [name for name in _SOURCES if (observations.series == name).any()]
    if settings.smoking_source in available:
        return settings.smoking_source
    if settings.smoking_source != "auto" and observations.population.iloc[0] == "USA":
        raise refusal(f"smoking_source is {settings.smoking_source}, and no such series is loaded.")
    # CISNET pools half a century of surveys, so recall never displaces it unasked.
    return available[0]


def _obesity(observations: pd.DataFrame) -> pd.DataFrame | None:
    if len(own := observations[observations.series == "user_obesity"]):
        return _extend(own, _SHARE)
    levelled, _ = _on_one_level(observations[observations.series == "obesity"])
    return _extend(levelled[levelled.birth_cohort >= _FIRST_OBESITY_COHORT], _SHARE)


def _on_one_level(rows: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """Self-reports moved to the measured level, by their gap where both saw a cohort at an age."""
    reported, measured = rows[rows.is_self_reported], rows[~rows.is_self_reported]
    if reported.empty or measured.empty:
        return rows, "measured" if reported.empty else "self-reported"
    both = _pool(measured).join(_pool(reported).add_suffix("_reported"), how="inner")
    weight = 1 / (1 / both.sample_size + 1 / both.sample_size_reported)
    by_sex = both[["value", "value_reported"]].mul(weight, axis=0).assign(weight=weight)
    totals = by_sex.groupby("sex").sum().reindex(SEXES)
    if not (totals.weight >= _MIN_OVERLAP).all():
        if measured.sample_size.sum() >= reported.sample_size.sum():
            return measured, "measured; self-reports overlap too little to be used"
        return reported, "self-reported; measurements overlap too little to be used"
    gap = logit(totals.value / totals.weight) - logit(totals.value_reported / totals.weight)
    # The shift applies to pooled shares; on the logit of small cells it would be biased.
    pooled = _pool(reported).reset_index()
    pooled["value"] = expit(logit(pooled.value) + pooled.sex.map(gap))
    return pd.concat([measured, pooled]), "measured, with self-reports shifted to that level"


def _pool(rows: pd.DataFrame) -> pd.DataFrame:
    """Surveys averaged by their effective size. A series with no sample counts as ample."""
    size = rows.sample_size.astype(float).fillna(_MIN_SAMPLE)
    totals = rows.assign(value=rows.value * size, sample_size=size).groupby(_CELL)
    pooled = totals[["value", "sample_size"]].sum()
    return pooled.assign(value=pooled.value / pooled.sample_size)


def _extend(rows: pd.DataFrame, scale: _Scale) -> pd.DataFrame | None:
    """The value at 40 of every cohort: seen, else predicted from another age, else carried over."""
    pooled = _pool(rows)
    seen = pooled.value.where(pooled.sample_size >= _MIN_SAMPLE).reindex(_USABLE_CELLS).to_numpy()
    seen = np.moveaxis(seen.reshape(len(SEXES), len(BIRTH_COHORTS), -1), -1, 0)
    value, is_unseen = seen[0], np.isnan(seen[0])
    if is_unseen.all(axis=1).any():
        return None
    at_40, *at_other_ages = scale.forward(seen)
    for at_other_age in at_other_ages:
        value = np.where(np.isnan(value), scale.back(_predict(at_40, at_other_age)), value)
    filled = [
        np.interp(BIRTH_COHORTS, BIRTH_COHORTS[is_known], own[is_known])
        for own, is_known in zip(value, np.isfinite(value), strict=True)
    ]
    projected = rows[rows.is_projection.eq(True)]
    is_projected = [
        np.isin(BIRTH_COHORTS, projected.birth_cohort[projected.sex == s]) for s in SEXES
    ]
    columns = {"value": np.ravel(filled), "is_extrapolated": np.ravel(is_unseen | is_projected)}
    return pd.DataFrame(columns, _COHORTS)


def _predict(at_40: Array, at_other_age: Array) -> Array:
    """The paper's regression, over (sex, cohort).

    A dummy cannot predict an unseen cohort, so cohort is a trend.
    """
    known = np.isfinite(at_40 + at_other_age)
    if known.sum() < _MIN_COHORTS_TO_REGRESS or not known.any(axis=1).all():
        return at_40 * np.nan
    columns = [at_other_age, np.ones(1), np.arange(len(SEXES))[:, None]]
    if known.sum() >= _MIN_COHORTS_FOR_TREND:
        columns.append((BIRTH_COHORTS - 1950) / 10)
    terms = np.stack(np.broadcast_arrays(*columns), axis=-1)
    return terms @ np.linalg.lstsq(terms[known], at_40[known])[0]


def cohort_tables(observations: pd.DataFrame, settings: Settings) -> dict[str, pa.Table]:
    histories, status, quality = [], [], []
    for population, rows in observations.groupby("population"):
        fitted = cohort_histories(rows, settings)
        if fitted.empty:
            continue
        histories.append(fitted)
        used = fitted[fitted.is_default]
        smoking = next(name for name, source in _SOURCES.items() if source == used.source.iloc[0])
        obesity = "user_obesity" if (rows.series == "user_obesity").any() else "obesity"
        for part, series in (("smoking", smoking), ("obesity", obesity)):
            own = rows[rows.series == series]
            status.append({"population": population, "part": part} | _describe(own))
            quality.append(
                {
                    "subject": population,
                    "check_name": f"{part}_cohorts_extrapolated",
                    "affected_count": used[f"is_{part}_extrapolated"].sum(),
                    "detail": f"Of {len(used)} cohorts by sex, those not seen at 40 by at least "
                    f"{_MIN_SAMPLE} people: projected, predicted from another age or carried over.",
                }
            )
    return {
        "histories": HISTORIES.table(*histories),
        "status": STATUS.table(status),
        "quality": QUALITY.table(quality),
    }


def _describe(rows: pd.DataFrame) -> dict[str, str]:
    origins = set(rows.input_origin)
    origin = next(name for name in ("starter", "extracts", "user_table") if name in origins)
    note = f"From {', '.join(sorted(set(rows.source)))}"
    if rows.series.iloc[0] == "obesity":
        note += f" ({_on_one_level(rows)[1]})"
    if origin == "starter" and len(origins) > 1:
        note += ". Your files are joined to the starter's surveys"
    elif origin == "starter":
        note += ". Your own " + ("surveys" if rows.survey_year.notna().any() else "CISNET tables")
        note += " would join the starter's"
    return {
        "analysis": "cohort_histories",
        "status": "complete",
        "input_origin": origin,
        "note": note + ".",
    }
