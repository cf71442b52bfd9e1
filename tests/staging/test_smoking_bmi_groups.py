import pytest

from tests.support.nhanes_iii import write_survey
from tests.support.sql_models import SqlModels


def test_nhanes_iii_adds_a_survey_to_the_starters_and_parts_quitters_at_ten_years(
    tmp_path, warehouse
):
    (data := tmp_path / "data").mkdir()
    write_survey(data, size=600)
    shares = SqlModels(warehouse, data)["smoking_bmi_shares"]
    origins = shares.groupby("first_year").input_origin.first()
    assert origins[[1988, 1999]].tolist() == ["extracts", "starter"]
    own = shares[shares.first_year == 1988]
    assert own.groupby("age").share.sum().tolist() == pytest.approx([1] * 13, abs=1e-4)
    # The simulated smokers all quit at seven tenths of their age.
    ages = own[own.share > 0].groupby("smoking_status").age
    assert ages.max()["former_under_10_years"] == ages.min()["former_10_years_or_more"] == 30
