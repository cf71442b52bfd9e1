import pytest

from cohortspan.errors import InputError
from tests.support.nhanes_iii import adult_record, exam_record
from tests.support.reading import read
from tests.support.writing import write_lines

ADULTS = [adult_record(3, sex=2, age=61, stratum=49, psu=2), adult_record(4), adult_record(9)]


@pytest.mark.parametrize("trim", [str, str.rstrip])
@pytest.mark.parametrize("ending", ["\r\n", "\n"])
def test_the_adult_file_is_known_by_its_content(tmp_path, trim, ending):
    reading = read(write_lines(tmp_path / "download", map(trim, ADULTS), ending))
    assert reading.tables["nhanes_iii_adult"].to_pylist()[0] == {
        **{"seqn": 3, "dmarethn": 1, "dmaethnr": 3, "hssex": 2, "hsageir": 61},
        **{"sdppsu6": 2, "sdpstra6": 49, "wtpfex6": 1234.56, "hfa8r": 12},
        **{"ham5s": 70, "ham6s": 180, "ham8s": 170, "ham9s": 150, "har1": 1, "har3": 2},
        "har11r": 43,
    }


def test_the_exam_file_keeps_its_decimal_point_and_its_blanks(tmp_path):
    path = write_lines(tmp_path / "exam.dat", [exam_record(3, 31.4, "1"), exam_record(4, None)])
    assert read(path).tables["nhanes_iii_exam"].to_pydict() == {
        "seqn": [3, 4],
        "bmpbmi": [31.4, 8888],
        "mapf12r": [1, None],
    }


def test_a_record_that_was_cut_off_is_refused(tmp_path):
    path = write_lines(tmp_path / "adult.dat", ADULTS)
    path.write_bytes(path.read_bytes()[:-500])
    with pytest.raises(InputError, match=r"adult.dat, line 3: the record has 2847 characters"):
        read(path)


def test_the_surveys_other_files_are_set_aside(tmp_path):
    path = write_lines(tmp_path / "lab.dat", [exam_record(3)[:1977]])
    assert "only adult.dat and exam.dat" in read(path).unused_because


def test_a_csv_export_is_read_or_told_what_it_lacks(tmp_path):
    path = write_lines(tmp_path / "exam.csv", ["SEQN,BMPBMI,MAPF12R", "3,31.4,NA"])
    assert read(path).tables["nhanes_iii_exam"]["bmpbmi"].to_pylist() == [31.4]
    with pytest.raises(InputError, match="it lacks MAPF12R"):
        read(write_lines(tmp_path / "short.csv", ["SEQN,BMPBMI", "3,31.4"]))
