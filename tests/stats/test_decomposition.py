import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cohortspan.forecast.life_table import expectancies
from cohortspan.stats.decomposition import decompose


def test_a_case_worked_on_paper():
    # The product goes from 1 x 3 to 4 x 5, and a known cause doubles the first factor.
    # Forwards: 3, 6, 12, 12, 20. Backwards: 20, 10, 5, 5, 3.
    parts = decompose(
        lambda rates: rates.prod(axis=-1),
        np.array([1.0, 3]),
        np.array([4.0, 5]),
        np.log([[2, 1]]),
        np.arange(2),
    )
    assert parts == pytest.approx(np.array([[6.5, 5.5], [0, 5]]))


@given(st.integers(0, 1000))
def test_parts_add_up_and_fall_only_where_rates_changed(seed):
    rng = np.random.default_rng(seed)
    before = 0.005 * np.exp(0.09 * np.arange(30))
    before[3] = 0
    changes = np.arange(30) < 20
    after = before * np.exp(rng.normal(0, 0.3, 30) * changes)
    effects = rng.normal(0, 0.1, (2, 30)) * changes

    def years(rates):
        return expectancies(rates, 55)[..., 0]

    parts = decompose(years, before, after, effects, np.arange(30) // 10)
    assert parts.sum() == pytest.approx(years(after) - years(before), abs=1e-12)
    assert not parts[2].any()
    assert decompose(years, after, before, -effects, np.arange(30) // 10) == pytest.approx(-parts)
