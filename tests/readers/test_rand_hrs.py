import gzip
from pathlib import Path

import pandas as pd
import pyreadstat
import pytest

from cohortspan.errors import InputError
from tests.support.reading import read
from tests.support.simulated_hrs import simulated_hrs

# No Python library writes this format. ReadStat's command converted FILE, saved as Stata:
# readstat simulated_hrs.dta simulated_hrs.sas7bdat
SAS_FILE = Path(__file__).with_name("simulated_hrs.sas7bdat.gz")
FILE = simulated_hrs(size=12, waves=4).rename(columns=str.upper).assign(R1CESD=3, S1BMI=99)
WRITERS = {
    "csv": lambda path: FILE.to_csv(path, index=False),
    "csv with decimal commas": lambda path: FILE.to_csv(path, index=False, sep=";", decimal=","),
    "stata 10": lambda path: FILE.to_stata(path, write_index=False, version=114),
    "stata 14": lambda path: FILE.to_stata(path, write_index=False, version=118),
    "sas": lambda path: path.write_bytes(gzip.decompress(SAS_FILE.read_bytes())),
    "sas transport": lambda path: pyreadstat.write_xport(FILE, path, file_format_version=5),
}
SMALL = "hhidpn,ragender,r1iwstat,r2iwstat,r3iwstat,r1bmi,r2bmi,r3bmi,r3vgactx,h1itot\n"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "data").mkdir()
    return tmp_path / "data/download"


def cells(path):
    return read(path).tables["rand_hrs"].to_pandas()


@pytest.mark.parametrize("kind", WRITERS)
def test_every_format_gives_the_needed_cells_and_no_others(path, kind):
    WRITERS[kind](path)
    found = cells(path)
    assert len(found) == FILE.drop(columns=["HHIDPN", "R1CESD", "S1BMI"]).count().sum()
    bmi = found.query("variable == 'bmi' and wave == 2").set_index("hhidpn").value
    assert bmi.to_dict() == pytest.approx(FILE.set_index("HHIDPN").R2BMI.dropna().to_dict())


def test_labels_and_special_missing_values_in_a_csv(path):
    row = '1010,2.female,"1.resp,alive",1,1.0,25.5,.d:DK,R,3.1 per week,1.5e+05\n'
    path.write_text(SMALL + row)
    assert cells(path).value.tolist() == [2, 1, 25.5, 150_000, 1, 1, 3]


def test_special_missing_values_in_stata(path):
    frame = pd.DataFrame(1, [0, 1], SMALL.strip().split(","))
    frame = frame.assign(hhidpn=[1, 2], r2bmi=pd.Series(["d", 26.0], dtype=object))
    pyreadstat.write_dta(frame, path, missing_user_values={"r2bmi": ["d"]})
    assert cells(path).query("variable == 'bmi' and wave == 2").value.tolist() == [26]


@pytest.mark.parametrize("kind", ["stata 14", "sas"])
@pytest.mark.parametrize("share", [0.2, 0.93])
def test_a_cut_off_file_is_refused(path, kind, share):
    WRITERS[kind](path)
    path.write_bytes(path.read_bytes()[: int(path.stat().st_size * share)])
    with pytest.raises(InputError, match="Download it again"):
        cells(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hhidpn,r1iwstat,r1bmi\n1,1,25\n", "lacks RwBMI for at least 3 waves"),
        ("hhidpn,r1iwstat,r1bmi,r2bmi,r3bmi\n1,1,25,25,25\n", "lacks R2IWSTAT"),
        (SMALL + "1e+07,1,1,1,1,25,25,25,1,1\n" * 2, "has 2 rows.*every digit"),
        (SMALL + ",1,1,1,1,25,25,25,1,1\n", "a row with no HHIDPN"),
        (SMALL + "1,1,1,1,1,25,heavy,25,1,1\n", "line 2: r2bmi is 'heavy'"),
        (SMALL + "1,1,1,1,1,25,-9,25,1,1\n", "variable bmi, wave 2, value -9"),
        (SMALL + "1,0,1,1,1,25,25,25,1,1\n", "variable ragender"),
        (
            "person_id,wave,interview_time,exit_time,died,bmi\na,1,0,8766,0,25\n",
            "not months or days",
        ),
        ("person_id,wave,interview_time,exit_time,died,bmi\na,1,1992,8,0,25\n", "on one clock"),
        ("person_id,wave,interview_time,exit_time,died,bmi\na,1,0,8,0,170\n", "like a weight"),
        (
            "person_id,wave,interview_time,died,bmi\na,1,0,0,25\n",
            "panel table, but lacks exit_time",
        ),
    ],
)
def test_a_bad_panel_is_refused_with_its_remedy(warehouse, path, text, message):
    path.write_text(text)
    with pytest.raises(InputError, match=message):
        warehouse.land(path.parent)


def test_a_stata_file_with_labels_in_place_of_codes_is_refused(path):
    FILE.assign(RAGENDER="female").to_stata(path)
    with pytest.raises(InputError, match="ragender holds text"):
        cells(path)


def test_another_studys_stata_file_is_not_taken_for_rand_hrs(path):
    pd.DataFrame({"seqno": [1], "weight": [70.0]}).to_stata(path)
    with pytest.raises(InputError, match="not a format that cohortspan reads"):
        cells(path)


def test_an_unknown_covariate_code_is_flagged_without_naming_anyone(warehouse, path):
    path.write_text(SMALL + "7654321,1,1,1,1,25,25,25,8,1\n")
    (source,) = warehouse.land(path.parent)
    (flagged,) = (check for check in source.checks if check["status"] == "flagged")
    assert "vgactx" in flagged["detail"]
    assert "7654321" not in flagged["detail"]
