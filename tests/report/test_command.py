import pytest

from cohortspan.report.outline import read_outline


def test_the_same_release_gives_the_same_file(starter_warehouse, command, tmp_path):
    paths = [tmp_path / "a.html", tmp_path / "b.html"]
    for path in paths:
        printed = command("report", "--warehouse", starter_warehouse.root, "--output", path)
        assert str(path) in printed.out
    assert paths[0].read_bytes() == paths[1].read_bytes()
    assert sorted(tmp_path.iterdir()) == paths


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


def test_the_outline_is_consistent():
    outline = read_outline()
    figures = [figure for section in outline.sections for figure in section.figures]
    names = [each.name for each in (*outline.sections, *figures)]
    assert len(set(names)) == len(names)
    cited = {key for figure in figures for key in figure.rests_on}
    cited |= {key for section in outline.sections for key in section.needs_inputs}
    assert cited == outline.inputs.keys()
    for chart in (figure for figure in figures if figure.kind != "table"):
        assert chart.rests_on
        assert chart.value.title
        assert chart.along.title or chart.kind == "dots"
