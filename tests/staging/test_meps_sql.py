import pandas as pd

from tests.support.smoking_samples import meps_adults, meps_records, meps_variables
from tests.support.sql_models import SqlModels
from tests.support.writing import write_lines


def test_codes_are_decoded_and_a_second_form_of_the_file_counts_once(tmp_path, warehouse):
    (data := tmp_path / "data").mkdir()
    write_lines(data / "h79.dat", meps_records(80))
    meps_variables(80).to_csv(data / "h79.csv", index=False)
    models = SqlModels(warehouse, data)
    ours, truth = (
        rows.sort_values("weight", ignore_index=True)
        for rows in (models["stg_meps"], meps_adults(80))
    )
    pd.testing.assert_frame_equal(ours, truth, check_dtype=False, check_like=True)
    assert not models.refusals("meps")


def test_two_files_that_differ_on_a_person_stop_the_build(tmp_path, warehouse):
    (data := tmp_path / "data").mkdir()
    meps_variables(3).to_csv(data / "one.csv", index=False)
    meps_variables(3).assign(ADSCAL42=5).to_csv(data / "two.csv", index=False)
    assert "differ on the MEPS person 20001101" in SqlModels(warehouse, data).refusals("meps")
