import pytest


@pytest.mark.parametrize("output", ["cohortspan.duckdb", "missing/report.html"])
def test_only_an_html_file_in_a_folder_that_exists_is_written(stored, command, output):
    printed = command("report", "--warehouse", stored, "--output", stored / output, status=2)
    assert "name a .html file" in printed.err


def test_no_release_is_bad_input(command, tmp_path):
    assert "cohortspan build" in command("report", "--warehouse", tmp_path, status=2).err


def test_a_release_that_lacks_a_mart_leaves_the_last_report_alone(stored, command):
    (stored / "report.html").write_text("earlier")
    printed = command("report", "--warehouse", stored, "--release", 1, status=2)
    assert "Release 1 lacks" in printed.err
    assert (stored / "report.html").read_text() == "earlier"
