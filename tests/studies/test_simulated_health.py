"""A simulated NHIS of 1982-2018 with known transition rates and cohort effects."""

import numpy as np
import pandas as pd
import pytest

from cohortspan.config.settings import Settings
from cohortspan.stats.base import Z_95
from cohortspan.studies.health.forecast import FittingWindow
from cohortspan.studies.health.series import health_series
from tests.support import simulated_health as simulated
from tests.support.nhis_files import write_ipums


def test_true_healthy_years_come_back_through_the_readers_and_models(warehouse, tmp_path):
    rng, folder = np.random.default_rng(0), tmp_path / "simulated"
    write_ipums(simulated.ipums_people(rng), folder)
    simulated.death_rates(rng).to_csv(folder / "rates.csv", index=False)
    simulated.cohort_histories().to_csv(folder / "cohorts.csv", index=False)
    settings = ["simulations=100", "last_projection_year=2030"]
    warehouse.land(folder, settings=settings)
    found = warehouse.dbt("+health_expectancy").working_sql(
        "from marts.health_expectancy where is_headline and not is_projected"
    )
    assert set(found.health_measure) == {"activity_limitation"}
    found = found.join(simulated.true_healthy_years(), on=["sex", "year"])
    errors = (found.healthy_years - found.truth).abs()
    print(f"simulated: mean error {errors.mean():.3f}, largest {errors.max():.3f} years")
    assert len(errors) == 2 * len(simulated.SURVEY_YEARS)
    assert errors.max() < 0.2


@pytest.fixture(scope="module")
def repetitions():
    settings, histories = Settings(last_projection_year=2028), simulated.cohort_histories()
    truth = simulated.true_healthy_years().unstack()[2028].to_numpy()
    rows = []
    for seed in range(80):
        rng = np.random.default_rng(seed)
        inputs = simulated.prevalence_cells(rng), simulated.death_rates(rng)
        series = next(health_series(*inputs, simulated.hazard_ratios()))
        forecast = FittingWindow.cut(series, settings, 100).forecast("smoking_obesity", histories)
        fits = {name: getattr(forecast, name) for name in simulated.COEFFICIENTS}
        covered = [
            abs(fit.fit.coefficients - simulated.COEFFICIENTS[name]) < Z_95 * fit.standard_errors
            for name, fit in fits.items()
        ]
        projected = forecast.project(histories).multistate()["healthy_years"][0, :, -1]
        rows.append({"covered": np.mean(covered), "error": np.mean(projected - truth)})
    return pd.DataFrame(rows)


@pytest.mark.xdist_group("simulated_health")
def test_intervals_cover_the_true_coefficients(repetitions):
    print(f"simulated: coverage {repetitions.covered.mean():.3f}")
    assert 0.90 <= repetitions.covered.mean() <= 0.99


@pytest.mark.xdist_group("simulated_health")
def test_a_ten_year_forecast_has_little_bias(repetitions):
    print(f"simulated: bias after ten years {repetitions.error.mean():.3f}")
    assert abs(repetitions.error.mean()) < 0.2
