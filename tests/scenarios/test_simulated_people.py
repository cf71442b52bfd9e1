"""The engine against simulated people, who share its inputs and none of its code."""

import numpy as np
import pytest

from cohortspan.forecast.risks.lexis_grid import FIRST_BIRTH_YEAR
from tests.support.risk_inputs import under, us_projection

BORN, FROM_YEAR, PEOPLE, MEN = 1980, 2030, 50_000, 1
COHORT, FIRST_CHANGED_AGE = BORN - FIRST_BIRTH_YEAR, FROM_YEAR - BORN


def simulate(quitting_multiple, uptake, harmless=None):
    """Men's lives twice over with the same luck: at baseline, and then under the scenario."""
    projection, rng = us_projection(), np.random.default_rng(14)
    starting, quitting = (hazard[MEN, 0] for hazard in projection.smoking.hazards([BORN]))
    smoker, per_5_units = (
        np.exp(projection.risks(risk).logs[0, MEN] * (risk != harmless))
        for risk in ("smoking", "bmi")
    )
    log_odds = projection.bmi.log_odds([BORN])[MEN, 0]
    steepness = projection.bmi.steepness_by_age.at(np.arange(111))[MEN]

    started = np.searchsorted(np.cumsum(starting), rng.exponential(size=PEOPLE))
    reluctance, frailty = rng.exponential(size=(2, PEOPLE))
    is_treated = rng.random(PEOPLE) < uptake
    quit_at = np.full((2, PEOPLE), np.inf)
    urged, worn, lived = np.zeros((3, 2, PEOPLE))
    relief, smoking = np.ones(PEOPLE), {}
    for age in range(110):
        is_changed, alive = age >= FIRST_CHANGED_AGE, worn < frailty
        urged += (
            np.outer([1, quitting_multiple if is_changed else 1], started < age) * quitting[age]
        )
        quit_at[(urged > reluctance) & np.isinf(quit_at)] = age
        left, has_quit = np.tile(1.0 * (started <= age), (2, 1)), np.isfinite(quit_at)
        pace = np.minimum(-0.1711 + 0.00102 * 20 + 0.00171 * quit_at[has_quit], 0)
        left[has_quit] = np.exp(pace * (age - quit_at[has_quit] + 0.5) ** 1.08)
        # People are numbered from the lightest, and the baseline's survivors have the surveys' BMI.
        rank = (np.cumsum(alive[0]) - alive[0] / 2 + 0.25) / (alive[0].sum() + 0.5)
        bmi = 30 * np.exp((np.log(rank / (1 - rank)) + log_odds[age]) / steepness[age])
        lighter = np.where(is_changed & is_treated & (bmi >= 30), 0.85 * bmi, bmi)
        heavy, light = (per_5_units[age] ** ((b.clip(25, 50) - 25) / 5) for b in (bmi, lighter))
        relief += (light / heavy - relief) * (1 - 0.5**0.2)
        risk = (1 + (smoker[age] - 1) * left) * [heavy, heavy * relief]
        if not alive[0].any():
            break
        hazard = risk * projection.death_rates[MEN, COHORT, age] / risk[0, alive[0]].mean()
        lived += ((frailty - worn) / hazard).clip(0, 1)
        worn += hazard
        smoking[age] = ((started <= age) & ~has_quit)[1, alive[1]]
    return lived[:, lived[0] > FIRST_CHANGED_AGE], smoking


def cohort_life(rates):
    survivors = np.exp(rates - np.cumsum(rates))
    return np.sum(survivors * -np.expm1(-rates) / rates)


@pytest.mark.parametrize(
    ("quitting_multiple", "uptake", "harmless"),
    [(5, 0, "bmi"), (1, 0.6, "smoking"), (5, 0.6, None)],
)
def test_simulated_people_gain_what_the_engine_says(quitting_multiple, uptake, harmless):
    """Each risk alone, as the engine follows them, and then both in the same people."""
    risks = under(
        smoking_cessation={"from_year": FROM_YEAR, "multiplier": quitting_multiple},
        weight_loss={"from_year": FROM_YEAR, "uptake": uptake, "weight_lost": 0.15},
    )
    ages = np.arange(FIRST_CHANGED_AGE, 110)
    rates = us_projection().death_rates[MEN, COHORT, ages]
    ratios = risks.death_ratios(BORN + ages)[0, MEN, np.arange(len(ages)), ages]
    expected = cohort_life(rates * ratios) - cohort_life(rates)

    lived, smoking = simulate(quitting_multiple, uptake, harmless)
    gained = lived[1] - lived[0]
    error = gained.std() / np.sqrt(len(gained))
    assert error < 0.02 * expected
    assert gained.mean() == pytest.approx(expected, abs=3 * error)
    for age in (30, 55, 70) if harmless != "smoking" else ():
        share = risks.shares["current_smoker_share"][MEN, COHORT, age]
        noise = np.sqrt(share * (1 - share) / len(smoking[age]))
        assert smoking[age].mean() == pytest.approx(share, abs=3 * noise)
