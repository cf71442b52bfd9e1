"""The cohorts' BMI under a scenario, and the average risk that it leaves.

Each cohort is cut into slices by rank of BMI, and people keep their rank as they age. Arrays are
over (slice, sex, birth year, age).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cohortspan.config.scenario_keys import BMI_CLASSES, Scenario, TransitionShift, WeightLoss
from cohortspan.forecast.life_table import AGES
from cohortspan.forecast.risks.bmi_surface import CLASS_CUTS, OBESE_BMI, log_odds_of, logistic
from cohortspan.forecast.risks.lexis_grid import ADULT_AGE, by_year, calendar_years
from cohortspan.forecast.risks.relative_risks import BMI, OUTCOMES, after_bmi_lag, bmi_steps
from cohortspan.forecast.risks.risk_projection import COHORT_MIDDLE, RiskProjection, bmi_shares
from cohortspan.forecast.scenarios.reach import RiskChange, multipliers, reach, without_reversal
from cohortspan.stats.base import Array

_DECADE_CORRELATION = 0.8
"""Of an adult's log BMI ten years apart. NHANES's recalled weights, errors and all, give 0.75."""
_BELOW_EDGES = np.concatenate([[0], logistic(np.linspace(-2, 4, 13)), [1]])
_WIDTHS, _HEAVIER, _MIDDLES = (
    values.astype(np.float32)[:, None, None, None]
    for values in (
        np.diff(_BELOW_EDGES),
        1 - _BELOW_EDGES[1:],
        log_odds_of((_BELOW_EDGES[1:] + _BELOW_EDGES[:-1]) / 2),
    )
)


@dataclass(frozen=True)
class _Slices:
    log_odds: Array
    """Of obesity in the whole cohort, were it all moved as far as the slice is."""
    steepness: Array

    def share_above(self, bmi: float) -> Array:
        whole = logistic(self.log_odds - self.steepness * np.float32(np.log(bmi / OBESE_BMI)))
        return ((whole - _HEAVIER) / _WIDTHS).clip(0, 1)

    def steps(self, weight_kept: float = 1) -> Array:
        return bmi_steps(
            OBESE_BMI * weight_kept * np.exp((_MIDDLES + self.log_odds) / self.steepness)
        )


def change_bmi(projection: RiskProjection, scenario: Scenario) -> RiskChange:
    """A plateau, a path or a shift acts first, then weight loss, then a multiple of obesity."""
    assert projection.bmi
    years = calendar_years(projection.birth_years)
    log_odds = projection.bmi.log_odds(projection.birth_years).astype(np.float32)
    steepness = projection.bmi.steepness_by_age.at(AGES)[:, None].astype(np.float32)
    baseline = _Slices(log_odds, steepness)
    slices = _Slices(_reshaped(projection, scenario, log_odds), steepness)
    if shift := scenario.bmi_transitions:
        slices = _drifted(slices, shift, reach(shift, years))
    treated = list(_treated(slices, scenario.weight_loss, years))
    above = np.array([slices.share_above(cut) for cut in CLASS_CUTS])
    above -= sum(falls for _, _, falls in treated)
    multiple = multipliers(scenario.obesity_prevalence, years)
    # The other keys set the BMI of the living, so who dies makes no difference to them.
    death_rates = projection.death_rates if shift or scenario.weight_loss else None

    steps, unchanged_steps = slices.steps(), baseline.steps()
    log_risks = projection.risks(BMI).versions.astype(np.float32)
    log_ratios, widths = np.zeros((*log_risks.shape[:2], *log_odds.shape)), []
    for outcome, version in np.ndindex(log_risks.shape[:2]):
        log_risk = log_risks[outcome, version]
        unchanged, untreated = np.exp(log_risk * unchanged_steps), np.exp(log_risk * steps)
        risk = untreated + sum(s * (np.exp(log_risk * own) - untreated) for s, own, _ in treated)
        mean, lagged = _mean(unchanged, _WIDTHS), unchanged * after_bmi_lag(risk / unchanged)
        if is_death := OUTCOMES[outcome] == "death":
            widths.append(_surviving((unchanged - lagged) / mean, death_rates))
        living = widths[version if is_death else 0]
        log_ratios[outcome, version] = without_reversal(
            np.log(_mean(lagged, living) / mean), np.log(_mean(lagged, _WIDTHS) / mean)
        )
        if scenario.obesity_prevalence:
            log_ratios[outcome, version] += _rescaled_risk(risk, above[1], living, multiple)

    departure = [
        _mean(own, widths[0]) - _mean(baseline.share_above(cut), _WIDTHS)
        for own, cut in zip(above, CLASS_CUTS, strict=True)
    ]
    shares = projection.bmi.shares_above_cuts(projection.birth_years) + departure
    return RiskChange(bmi_shares(_rescaled_shares(shares, multiple)), log_ratios)


def _surviving(relief: Array, death_rates: Array | None) -> Array:
    """The slices' sizes in mid-year, if each is spared `relief` times the cohort's death rate."""
    if death_rates is None:
        return _WIDTHS
    spared = relief * death_rates.astype(np.float32)
    return _WIDTHS * np.exp(np.cumsum(spared, axis=-1) - spared / 2)


def _mean(values: Array, widths: Array) -> Array:
    return np.sum(values * widths, axis=0) / np.sum(np.broadcast_to(widths, values.shape), axis=0)


def _reshaped(projection: RiskProjection, scenario: Scenario, log_odds: Array) -> Array:
    """The log odds of obesity under a plateau or a path, either of which moves every slice."""
    assert projection.bmi
    born, history = projection.birth_years, projection.bmi.obesity_at_40
    if plateau := scenario.obesity_plateau:
        held = np.minimum(log_odds, by_year(log_odds, [plateau.from_year]))
        return np.where(reach(plateau, calendar_years(born)) > 0, held, log_odds)
    path = history.replaced(scenario.cohort_paths.obesity_at_40, COHORT_MIDDLE)
    moved = log_odds_of(path.at(born)) - log_odds_of(history.at(born))
    return log_odds + (moved[..., None] * (AGES >= 40)).astype(np.float32)


def _drifted(slices: _Slices, shift: TransitionShift, in_force: Array) -> _Slices:
    """An odds ratio on a decade's outcome is a push, in units of what a decade leaves to chance.

    Each year brings a tenth of it, and what earlier years brought fades as any difference does.
    """
    kept = _DECADE_CORRELATION**0.1
    decade = np.log(shift.odds_ratio) * np.sqrt(1 - _DECADE_CORRELATION**2) * shift.share_affected
    push = decade * (1 - kept) / (1 - _DECADE_CORRELATION)
    is_reached = np.isin(BMI_CLASSES, shift.classes).astype(float)
    drift = np.zeros((len(_WIDTHS), *slices.log_odds.shape), np.float32)
    for age in AGES[ADULT_AGE:]:
        at = np.s_[..., age : age + 1]
        before = drift[..., age - 1 : age]
        now = _Slices(slices.log_odds[at] + before, slices.steepness[at])
        steps_up = zip(np.diff(is_reached), CLASS_CUTS, strict=True)
        reached = is_reached[0] + sum(up * now.share_above(cut) for up, cut in steps_up if up)
        drift[at] = before * kept + push * in_force[at] * reached
    return _Slices(slices.log_odds + drift, slices.steepness)


def _treated(
    slices: _Slices, loss: WeightLoss | None, years: np.ndarray
) -> Iterator[tuple[Array, Array, Array]]:
    """For those who go on and those who stop: their share, BMI steps, and falls below each cut."""
    if loss is None:
        return
    eligible, uptake = slices.share_above(loss.eligible_bmi), loss.uptake * reach(loss, years)
    lost_by_stopping = loss.weight_lost * (1 - loss.share_regained)
    groups = ((1 - loss.share_stopping, loss.weight_lost), (loss.share_stopping, lost_by_stopping))
    for share, lost in groups:
        if share and lost:
            taking = (uptake * share).astype(np.float32)
            before, after = (
                np.minimum(eligible, [slices.share_above(cut / kept) for cut in CLASS_CUTS])
                for kept in (1, 1 - lost)
            )
            yield taking * eligible, slices.steps(1 - lost), taking * (before - after)


def _rescaled_risk(risk: Array, is_obese: Array, widths: Array, multiple: Array) -> Array:
    """The log ratio of average risk, if those who cross into or out of obesity become typical."""
    share = _mean(is_obese, widths).clip(1e-6, 1 - 1e-6)
    mean = _mean(risk, widths)
    gap = (_mean(risk * is_obese, widths) / share - mean) / (1 - share)
    return np.log(after_bmi_lag(1 + (np.minimum(share * multiple, 1) - share) * gap / mean))


def _rescaled_shares(above_cuts: Array, multiple: Array) -> Array:
    overweight, obese, severe = above_cuts.clip(1e-9, 1 - 1e-9)
    target = np.minimum(obese * multiple, 1)
    normal = (1 - overweight) * (1 - target) / (1 - obese)
    return np.where(multiple == 1, above_cuts, [1 - normal, target, severe * target / obese])
