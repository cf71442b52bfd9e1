from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cohortspan.config.settings import Settings
from cohortspan.forecast.life_table import AGES, expectancies, person_years
from cohortspan.forecast.mortality.age_period_cohort import AgePeriodCohort, Evidence, named_prior
from cohortspan.forecast.mortality.age_profile import chance_noise, log_group_rates
from cohortspan.forecast.mortality.models import fit_model
from cohortspan.forecast.mortality.selection import sanity, settled
from cohortspan.forecast.mortality.shocks import Shocks
from cohortspan.forecast.mortality.window import Window
from cohortspan.stats.base import Fit, FitError
from cohortspan.stats.improvement import GROUP_AGES, GROUPS, Noise
from tests.support.forecast_inputs import us_histories, us_rates

NEW_MODELS = ("poisson_lee_carter", "age_period_cohort", "combination")
RATES, HISTORIES = us_rates(2000, 2022), us_histories()
NO_RISKS = Fit(np.zeros(0), np.zeros((0, 0)))


def fit(model, rates=RATES, histories=HISTORIES, simulations=20, **values):
    settings = Settings(**{"last_projection_year": 2030} | values)
    return fit_model(model, Window.cut(rates, histories, settings), simulations)


def paths(model, rates=RATES, **values):
    return fit(model, rates, **values).death_rates(HISTORIES)


def test_shock_years_set_neither_drift_nor_jump_off_of_poisson_lee_carter():
    model = "poisson_lee_carter"
    worse = replace(RATES, rates=RATES.rates * np.where(RATES.years == 2021, 1.5, 1)[:, None])
    assert_array_equal(paths(model, worse), paths(model))
    fitted = [paths(model, one, shock_years=(2020, 2022))[0] for one in (worse, RATES)]
    assert (fitted[0] > fitted[1])[..., 60:80].all()


@pytest.mark.parametrize("model", NEW_MODELS)
def test_only_an_observed_jump_off_keeps_one_odd_rate(model):
    odd = RATES.rates.copy()
    odd[:, RATES.years == 2019, 62] *= 1.2

    def bump(jump_off):
        first = np.log(
            paths(model, replace(RATES, rates=odd), jump_off=jump_off, last_fit_year=2019)[0, :, 0]
        )
        return first[:, 62] - (first[:, 61] + first[:, 63]) / 2

    assert (bump("observed") > 0.12).all()
    assert (bump("fitted") < 0.06).all()
    described = fit(model, jump_off="fitted").describe()["fit_statistics"]
    assert described.jump_off.item() == "fitted"


@pytest.mark.parametrize("model", NEW_MODELS)
def test_a_steady_decline_is_continued(model):
    steady = RATES.rates[:, :1] * 0.985 ** (RATES.years - 2000)[:, None]
    none = HISTORIES.iloc[:0]
    forecast = fit(model, replace(RATES, rates=steady), none).death_rates(none)[0]
    truth = RATES.rates[:, 0] * 0.985**30
    assert_allclose(expectancies(forecast[:, -1])[:, 0], expectancies(truth)[:, 0], atol=0.12)


@pytest.mark.parametrize("model", NEW_MODELS)
def test_a_longer_projection_leaves_the_earlier_years_as_they_were(model):
    assert_allclose(paths(model, last_projection_year=2035)[:, :, :11], paths(model), rtol=1e-6)


def test_a_life_table_stands_in_for_missing_exposures():
    exposed = replace(RATES, exposures=4e6 * person_years(RATES.rates)[1] * np.exp(-AGES / 200))
    with_them, without = (expectancies(paths("poisson_lee_carter", r)[0]) for r in (exposed, RATES))
    assert 0 < np.abs(with_them - without).max() < 0.1


def test_scenarios_meet_the_same_draws_and_move_only_their_cohorts():
    fitted = fit("combination")
    lighter = HISTORIES.assign(
        obesity_at_40=HISTORIES.obesity_at_40 - 0.1 * (HISTORIES.birth_cohort >= 1970)
    )
    change = np.log(fitted.death_rates(lighter) / fitted.death_rates(HISTORIES))[:, :, -1]
    assert_array_equal(fitted.death_rates(HISTORIES.copy()), fitted.death_rates(HISTORIES))
    assert not change[..., 2030 - 1967 :].any()
    assert_allclose(change[:, 0, 55], -10 * fitted.coefficients[:, 1], atol=1e-6)
    assert fitted.coefficients[0, 1] > 0.002


def test_a_true_effect_of_smoking_is_added_to_its_coefficient():
    plain = fit("combination")
    effect = plain.risk_effect(*plain.risks(HISTORIES, RATES.years) * [[[[1]]], [[[0]]]])
    smoking, spread = (
        plain.coefficients[0, 0],
        fit("combination", simulations=400).coefficients[:, 0].std(),
    )
    doubled = fit("combination", replace(RATES, rates=RATES.rates * np.exp(effect)))
    # A normal prior lets through the share of the precision that the data supply.
    learned = 1 - (spread / 0.015) ** 2
    assert doubled.coefficients[0, 0] - smoking == pytest.approx(learned * smoking, rel=0.25)


def test_the_track_record_equals_refitting_at_each_earlier_year():
    years, logs = np.arange(2000, 2016), log_group_rates(us_rates(2000, 2014).rates)

    def model(known):
        calm, none = Shocks(*np.zeros((2, known), bool)), np.zeros((0, 2, len(years), GROUPS))
        evidence = Evidence(years, logs[:, :known], Noise(0.002, 0.002), calm, none, NO_RISKS)
        return AgePeriodCohort(evidence, named_prior("pooled"))

    old, errors = (GROUP_AGES > 50) & (GROUP_AGES < 90), []
    for known in range(10, 15):
        fitted = model(known)
        expected = fitted.whole_changes(np.zeros((1, fitted.draw_count)))[0, :, :-1]
        errors += list(
            (logs[:, known:] - logs[:, known - 1, None] - expected)[..., old].mean(-1).flat
        )
    assert model(15).track_record.mean_squared_error == pytest.approx(np.mean(np.square(errors)))


def test_a_small_population_with_empty_cells_gets_a_sane_forecast():
    people = 3000 * person_years(RATES.rates)[1]
    drawn = np.random.default_rng(5).poisson(RATES.rates * people) / people
    small = replace(RATES, rates=np.where(AGES < 90, drawn, RATES.rates))
    assert (small.rates == 0).any()
    deaths_in_largest_group = 2 * 5 * (RATES.rates * people).mean(axis=(0, 1)).max()
    assert 0.5 < chance_noise(log_group_rates(small.rates)).old ** 2 * deaths_in_largest_group < 2
    fitted = fit("combination", small, last_projection_year=2040)
    forecast = fitted.death_rates(HISTORIES)[0]
    assert all(sanity(settled(forecast, fitted.window)).values())
    large = paths("combination", last_projection_year=2040)[0]
    assert_allclose(expectancies(forecast)[:, -1, 0], expectancies(large)[:, -1, 0], atol=1.5)


def test_the_smoking_specification_converges_on_every_recent_window():
    for last in range(2005, 2012):
        rates = us_rates(last - 28, last)
        fitted = fit("smoking", rates, simulations=0, first_fit_year=last - 28).rate_model.fit
        gradient = fitted.residuals.ravel() @ fitted.free_covariates
        assert np.abs(gradient).max() < 1e-4


def test_bounds_hardly_move_with_the_seed_and_a_longer_projection_keeps_its_paths():
    rates, in_2040 = us_rates(2005, 2019), slice(20, 21)
    fits = [
        fit("age_period_cohort", rates, simulations=600, seed=seed, last_projection_year=last)
        for seed, last in ((1, 2070), (1, 2040), (2, 2040), (3, 2040))
    ]
    longer, *years = (expectancies(f.death_rates(HISTORIES, in_2040))[1:, :, 0, 0] for f in fits)
    assert_allclose(longer, years[0], atol=1e-5)
    bounds = np.quantile(years, [0.025, 0.975], axis=1)
    # Plain draws would leave each bound with a standard error of 0.11 standard deviations.
    assert bounds.std(axis=1, ddof=1).mean() < 0.05 * np.std(years, axis=1).mean()


def test_identical_sexes_and_flat_ages_give_a_finite_forecast_that_keeps_them_alike():
    padded = RATES.rates[[1, 1]][..., AGES.clip(55, 89)]
    forecast = paths("combination", replace(RATES, rates=padded), histories=HISTORIES.iloc[:0])
    assert np.isfinite(forecast).all()
    assert_allclose(forecast[0, 0], forecast[0, 1])
    usual = paths("combination", histories=HISTORIES.iloc[:0])
    years = [expectancies(rates[0, 1, -1, 55:90], 55)[0] for rates in (forecast, usual)]
    assert years[0] == pytest.approx(years[1], abs=0.3)


def test_the_core_alone_leaves_out_a_paper_s_model_unless_it_is_the_default():
    with pytest.raises(FitError, match="paper_analyses is false"):
        fit("smoking", paper_analyses=False)
    named = paths("smoking", paper_analyses=False, default_model="smoking")
    assert_array_equal(named, paths("smoking"))
