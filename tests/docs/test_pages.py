"""The manual's queries and other examples run, and its lists match the code."""

import json
import re
import tomllib

import pandas as pd
import pytest

from cohortspan import open_warehouse
from cohortspan.config.project import PROJECT_DIR
from cohortspan.config.settings import Settings, validate_settings
from scripts.write_reference import pages
from tests.support.hmd_files import hmd_text
from tests.support.manual import PAGES, blocks, blocks_of


@pytest.mark.parametrize("sql", blocks("sql"))
def test_queries_have_an_answer(starter_warehouse, sql):
    answer = open_warehouse(starter_warehouse.root).query(sql)
    # The starter has no states and no panel.
    assert len(answer) or re.search(r"'California'|marts\.weight_change", sql)


def test_the_readme_s_finding_is_what_the_starter_gives(starter_warehouse):
    now, later = open_warehouse(starter_warehouse.root).rows(
        "from healthy_life_expectancy where is_default and is_headline and sex = 'both' "
        "and age = 65 and year in (2024, 2040) order by year"
    )
    finding = re.search(
        r"\*\*An American of 65(.*?)\*\*", (PROJECT_DIR / "README.md").read_text(), re.S
    )
    figures = [row[name] for row in (now, later) for name in ("remaining_years", "healthy_years")]
    figures += [later["healthy_years_lower"], later["healthy_years_upper"]]
    # A figure on the edge of rounding may fall either way with another processor.
    quoted = [float(figure) for figure in re.findall(r"\d+\.\d", finding[1])]
    assert quoted == pytest.approx(figures, abs=0.055)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks_of(page, "python")], ids=lambda page: page.stem
)
def test_python_examples_run(starter_warehouse, page, monkeypatch, tmp_path):
    """A page's examples run in order, beside a warehouse and a folder of simulated HMD files."""
    (tmp_path / "warehouse").symlink_to(starter_warehouse.root)
    (tmp_path / "hmd").mkdir()
    (tmp_path / "hmd/Mx_1x1.txt").write_text(hmd_text("Mx", years=range(1995, 2020)))
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in blocks_of(page, "python"):
        exec(code, names)
    frames = [value for value in names.values() if isinstance(value, pd.DataFrame)]
    assert frames
    assert all(map(len, frames))


@pytest.mark.parametrize("text", blocks("csv"))
def test_example_tables_are_read(text, warehouse, tmp_path):
    (tmp_path / "example.csv").write_text(text)
    [source] = warehouse.land(tmp_path / "example.csv")
    assert sum(source.row_counts.values()) == len(text.splitlines()) - 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_example_is_of_a_kind_that_is_tested(page):
    openings = re.findall(r"^```(.*)", page.read_text(), re.M)[::2]
    assert set(openings) <= {"csv", "python", "sh", "sql", "text", "toml"}


@pytest.mark.parametrize("text", blocks("toml"))
def test_settings_examples_are_accepted(text):
    assert validate_settings(tomllib.loads(text), "the example") != Settings()


def test_every_setting_is_listed_with_its_default():
    page = (PROJECT_DIR / "docs/settings.md").read_text()
    rows = re.findall(r"^\| `(\w+)` \| (?:`(.+?)`|none) \|", page, re.M)
    listed = {name: json.loads(default or "null") for name, default in rows}
    assert listed == Settings().model_dump(mode="json")


def test_generated_pages_are_current():
    """If this fails, run scripts/write_reference.py."""
    assert [page.name for page, text in pages().items() if page.read_text() != text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in {re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings}
