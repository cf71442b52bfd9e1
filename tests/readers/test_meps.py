import pyreadstat
import pytest

from cohortspan.errors import InputError
from tests.support.reading import read
from tests.support.shared import SHARED_DATA, needs_shared
from tests.support.smoking_samples import meps_records, meps_variables
from tests.support.writing import write_lines

VARIABLES, RECORDS = meps_variables(30), meps_records(30)


@pytest.mark.parametrize(
    "write",
    [
        lambda path: write_lines(path, RECORDS),
        lambda path: VARIABLES.to_csv(path, index=False),
        lambda path: VARIABLES.astype(float).to_csv(path, index=False),
        lambda path: pyreadstat.write_xport(VARIABLES, path, file_format_version=5),
    ],
    ids=["dat", "csv", "numeric csv", "ssp"],
)
def test_every_form_of_the_file_gives_the_same_values(tmp_path, write):
    write(tmp_path / "download")
    landed = read(tmp_path / "download").tables["meps"].to_pydict()
    assert landed == VARIABLES.rename(columns=str.lower).to_dict("list")


def test_another_years_file_is_set_aside(tmp_path):
    other_year = write_lines(tmp_path / "h89.dat", [record + "123" for record in RECORDS])
    assert "only the 2003" in read(other_year).unused_because


def test_a_file_that_was_cut_off_or_lacks_a_variable_is_refused(tmp_path):
    with pytest.raises(InputError, match="line 2: the record has 900 characters"):
        read(write_lines(tmp_path / "h79.dat", [RECORDS[0], RECORDS[1][:900]]))
    VARIABLES.drop(columns="VARPSU").to_csv(tmp_path / "h79.csv", index=False)
    with pytest.raises(InputError, match="it lacks VARPSU"):
        read(tmp_path / "h79.csv")


@needs_shared
def test_a_subset_without_the_rating_scale_is_set_aside(warehouse):
    (source,) = warehouse.land(SHARED_DATA / "formats/meps")
    assert "ADSCAL42" in source.unused_because
