import numpy as np
import pytest

from cohortspan.forecast.life_table import expectancies, person_years
from cohortspan.studies.scaled_rates import scaled_expectancy, scaled_survival

RATES = 1e-3 * np.exp(0.09 * np.arange(71))
GROUP_OF_AGE = np.minimum(np.arange(71) // 20, 2)
RATIOS = np.array([[1, 1, 1], [0.5, 1.2, 2]])
SCALED = RATES * RATIOS[:, GROUP_OF_AGE]


def test_expectancy_and_survival_equal_those_of_the_full_life_table():
    assert scaled_expectancy(RATES, RATIOS, GROUP_OF_AGE) == pytest.approx(
        expectancies(SCALED, 40)[:, 0]
    )
    assert scaled_survival(RATES[:45], RATIOS, GROUP_OF_AGE[:45]) == pytest.approx(
        person_years(SCALED, 40)[0][:, 45]
    )


def test_quality_weights_the_years_lived_at_each_age():
    quality = np.array([0.9, 0.8, 0.5])
    assert scaled_expectancy(RATES, RATIOS, GROUP_OF_AGE, quality) == pytest.approx(
        person_years(SCALED, 40)[1] @ quality[GROUP_OF_AGE]
    )
