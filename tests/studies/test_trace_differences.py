"""The script behind the manual's account of three differences from the papers."""

import duckdb
import pandas as pd
import pytest

from cohortspan.warehouse.layout import Layout
from scripts import trace_differences
from tests.support.shared import SHARED_DATA, needs_shared

pytestmark = needs_shared


@pytest.fixture
def working(real_warehouse):
    with duckdb.connect(Layout(real_warehouse.root).working_database, read_only=True) as database:
        yield database


def test_one_change_mends_each_sex_s_holdout_and_none_mends_both(working):
    rows = pd.DataFrame(trace_differences.lung_cancer_holdout(working))
    errors = rows.pivot(index="change", columns="sex", values="error_percent")
    is_mended = errors <= pd.Series({"female": 5.64, "male": 4.64})
    assert is_mended.any().all()
    assert not is_mended.all(axis=1).any()


def test_their_ratios_and_a_faster_rise_in_bmi_turn_the_gain_into_a_loss(working):
    rows = pd.DataFrame(trace_differences.quality_adjusted_effect(working))
    assert list(rows.combined) == pytest.approx([0.36, -0.22, 0.11, -0.58], abs=0.01)
    assert rows.combined_quality_adjusted.iloc[-1] == pytest.approx(-0.83, abs=0.01)


def test_smoking_and_weight_loss_hold_down_white_women_s_share(working):
    rows = pd.DataFrame(trace_differences.white_women_s_share(working, SHARED_DATA / "us/nhanes"))
    assert list(rows.percent) == pytest.approx([4.3, 3.2, 7.6, 10.4], abs=0.06)
