"""A user's own risks and smoking surveys, as they land and as they join the starter's."""

import pytest

from cohortspan import InputError
from tests.support.sql_models import SqlModels

RISKS = "risk,outcome,sex,age,relative_risk\n"
SURVEY = (
    "source,first_year,last_year,sex,age_start,age_end,current_smoker_share,former_smoker_share,"
    "effective_sample_size\n"
)


def test_a_users_survey_joins_the_starters(warehouse, tmp_path):
    (tmp_path / "own.csv").write_text(f"{SURVEY}NHIS,2024,2024,Men,18,,12%,25%,9000\n")
    rows = SqlModels(warehouse, tmp_path / "own.csv")["surveyed_smoking"].query("source == 'NHIS'")
    assert set(zip(rows.first_year, rows.input_origin, strict=True)) == {
        (2017, "starter"),
        (2024, "user_table"),
    }
    assert rows.current_smoker_share[rows.first_year == 2024].tolist() == [0.12]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{RISKS}alcohol,death,male,60,1.2", "neither smoking nor bmi"),
        (f"{RISKS}bmi,death,male,60,0.25", "not its log"),
        (f"{SURVEY}NHIS,2024,2024,male,18,,0.6,0.7,9000", "add up to more than 1"),
    ],
)
def test_a_bad_table_is_refused(warehouse, tmp_path, text, cause):
    (tmp_path / "own.csv").write_text(text)
    with pytest.raises(InputError, match=rf"(?s)own\.csv.*{cause}"):
        warehouse.land(tmp_path / "own.csv")
