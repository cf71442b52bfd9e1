"""The report in Chromium: on the starter release, and on a copy with made-up rows added."""

import shutil

import duckdb
import pytest

from cohortspan import open_warehouse
from cohortspan.report.outline import read_outline
from tests.support.shared import needs_shared

pytestmark = pytest.mark.xdist_group("report")

SECTIONS = read_outline().sections
FIGURES = {figure.name: figure for section in SECTIONS for figure in section.figures}
NOT_IN_THE_STARTER = {
    *("scenario_effects", "scenario_health", "obesity_by_cohort", "trustees_projection"),
    *("weight_change_hazard_ratios", "weight_change_sensitivity", "bmi_trajectories"),
    *("lung_cancer_rates_by_cohort", "lung_cancer_rates_by_period"),
}
MARKUP = "</script><b id=x>it's</b> <a href='#x'>&amp;</a> %{y} {{7*7}} <!--"
ADDED_ROWS = """
    insert into observed_lung_cancer_rates
        select 'USA', 'male', 1940 + age, age, 1940, age / 1e5 from range(40, 85, 5) as ages (age);
    insert into life_expectancy select * replace ('XYZ' as population, remaining_years - 9 as
        remaining_years) from life_expectancy;
    insert into life_expectancy select * replace (getvariable('text') as scenario, false as
        is_default, remaining_years + 1 as remaining_years)
        from life_expectancy where is_projected and population = 'USA';
    insert into life_expectancy_effects select * replace (getvariable('text') as scenario,
        change_years as scenario_change_years) from life_expectancy_effects;
    insert into health_expectancy select * replace (getvariable('text') as scenario, false as
        is_default, healthy_years + 1 as healthy_years) from health_expectancy where is_projected;
    insert into analysis_status values
        ('USA', 'scenarios', getvariable('text'), 'complete', null, getvariable('text')),
        ('USA', 'weight_change', 'constructor', 'complete', 'user_table', getvariable('text'));
    insert into weight_change_hazard_ratios (panel, estimator, specification, sample, term,
        hazard_ratio, note) values ('constructor', 'cox', 'weight_only', 'all', getvariable('text'),
        2, getvariable('text'));
    insert into weight_change_sensitivity (panel, variant, specification, term, hazard_ratio)
        values ('constructor', 'never_smokers', 'weight_only', 'large_loss', 1.5),
        ('constructor', 'bmi_units', 'weight_only', 'large_loss', 'infinity');
    insert into bmi_trajectories (panel, baseline_class, age, is_suppressed, mean_bmi)
        values ('constructor', 'normal', 60, false, 23);
    insert into obesity_age_period_cohort (population, survey, prevalence_model, sex, race,
        obesity_class, birth_cohort, age, prevalence, sample_size)
        values ('USA', 'nhanes', 'fixed_effects', 'both', 'all', 'obese_1', 1950, 60, 0.2, 9);
    insert into trustees_comparison (population, report_year, alternative, sex, year, age,
        trustees_remaining_years, model, remaining_years)
        values ('USA', 2023, 'intermediate', 'male', 2040, 0, 78, 'lee_carter', 79);
    insert into sources (file, vintage)
        values ('/home/a private folder/a.csv', getvariable('text'));
    insert into data_quality values
        ('extract', '/home/a private folder/a.csv', 'check', 'flagged', 1, getvariable('text'));
"""


@pytest.fixture(scope="module")
def starter(open_report, starter_warehouse):
    return open_report(starter_warehouse.root)


@pytest.fixture(scope="module")
def added(open_report, starter_warehouse, tmp_path_factory):
    """A second population, a scenario and a panel, with markup for names. On a phone."""
    root = tmp_path_factory.mktemp("added") / "warehouse"
    shutil.copytree(starter_warehouse.root, root, ignore=shutil.ignore_patterns("work", "parquet"))
    path = open_warehouse(root).path
    path.chmod(0o644)
    with duckdb.connect(path) as connection:
        connection.execute("set variable text = ?", [MARKUP])
        connection.execute(f"use marts; {ADDED_ROWS}")
    return open_report(root, viewport={"width": 360, "height": 740}, has_touch=True)


def assert_shows_its_sql(report, name):
    figure, rows = FIGURES[name], report.queried(name)
    assert len(rows)
    if figure.kind == "table":
        assert report.figure(name).locator("tbody tr").count() == len(rows)
        return
    values = rows[figure.value.column].dropna()
    assert report.plotted(name) == pytest.approx(sorted(values[values < float("inf")]), rel=1e-5)
    # Under any choice, a dimension that no control fixes would draw two series as one zigzag.
    every_row = report.release.query(figure.sql)
    place = {figure.along.column, figure.up and figure.up.column, figure.series, figure.panels}
    key = every_row.columns.intersection(["population", *figure.controls, *place])
    assert not every_row.duplicated(key).any()


@pytest.mark.parametrize("name", [name for name in FIGURES if name not in NOT_IN_THE_STARTER])
def test_a_figure_shows_the_rows_of_its_sql(starter, name):
    assert_shows_its_sql(starter, name)


@pytest.mark.parametrize("name", sorted(NOT_IN_THE_STARTER))
def test_a_figure_appears_once_it_has_rows(starter, added, name):
    assert not starter.shown(name)
    assert FIGURES[name].title in starter.text(".notice:visible")
    assert_shows_its_sql(added, name)


@needs_shared
def test_real_extracts_are_named_and_fill_their_figures(open_report, real_warehouse):
    real = open_report(real_warehouse.root)
    for name in ("trustees_projection", "obesity_by_cohort", "source_files"):
        assert_shows_its_sql(real, name)
    assert real.text("#forecast .basis").startswith("From loaded files: death rates")
    assert "subsample" in real.text("#summary .finding")
    assert real.complaints == []


def test_it_opens_with_the_default_forecast(starter):
    opening = starter.text("#summary .finding")
    default = "from {} where is_default and year = 2050 and {}"
    for row in starter.release.rows(default.format("life_expectancy", "age = 0")):
        years, lower, upper = (row[f"remaining_years{end}"] for end in ("", "_lower", "_upper"))
        people = {"female": "women", "male": "men"}[row["sex"]]
        assert f"{years:.1f} years ({lower:.1f} to {upper:.1f}) for {people}" in opening
    for row in starter.release.rows(default.format("health_expectancy", "is_headline")):
        assert "({healthy_years_lower:.1f} to {healthy_years_upper:.1f})".format(**row) in opening

    rows = starter.release.query(
        "from life_expectancy where is_default and age = 0 and year >= 1970"
    )
    assert starter.plotted("forecast") == pytest.approx(sorted(rows.remaining_years), rel=1e-5)
    bands = starter.chart("forecast").evaluate("c => c.data.filter(t => t.fill).flatMap(t => t.y)")
    ends = rows[["remaining_years_lower", "remaining_years_upper"]].dropna().to_numpy().ravel()
    assert sorted(bands) == pytest.approx(sorted(ends), rel=1e-5)


def test_it_says_what_figures_rest_on_and_what_empty_ones_need(starter):
    assert "subsample" in starter.text("#summary .finding")
    for name in ("health_forecast", "sullivan_years", "transitions_by_year"):
        assert "subsample of NHIS" in starter.text(f"#{name} .basis")
    for name, figure in FIGURES.items():
        if figure.kind != "table" and name not in NOT_IN_THE_STARTER:
            assert "starter tables" in starter.text(f"#{name} .basis"), name
    assert "RAND HRS" in starter.text("#weight_change .notice")
    assert "cohortspan.toml" in starter.text("#scenarios .notice")


def test_the_numbers_behind_a_chart_can_be_read(starter):
    figure = starter.figure("attributable_shares")
    figure.get_by_text("Numbers").click()
    figure.locator("tbody").wait_for()
    rows = starter.queried("attributable_shares")
    assert figure.locator("tbody tr").count() == len(rows)
    assert f"{rows.attributable_share.max():.1%}" in figure.locator("tbody").inner_text()


def test_each_control_changes_the_chart_and_its_sql(added):
    choices = {
        "measure": "Life expectancy at 65",
        "sex": "Men",
        "model": "Smoking and obesity",
        "scenario": MARKUP,
    }
    for column, label in choices.items():
        before = added.plotted("forecast")
        added.choose("forecast", column, label)
        assert added.plotted("forecast") != before
        assert_shows_its_sql(added, "forecast")
    projected = added.queried("forecast").query("is_projected")[list(choices)].drop_duplicates()
    assert projected.to_numpy().tolist() == [
        ["life_expectancy_at_65", "male", "smoking_obesity", MARKUP]
    ]


def test_no_scenario_or_population_adds_a_second_point_in_one_place(added):
    for name in ("life_expectancy_by_model", "health_forecast", "effects_on_life_expectancy"):
        assert_shows_its_sql(added, name)


def test_one_population_is_shown_at_a_time(added):
    menu = added.page.locator("#population select")
    before = added.plotted("life_expectancy_by_model")
    menu.select_option("XYZ")
    assert added.plotted("life_expectancy_by_model") == pytest.approx(
        [years - 9 for years in before], rel=1e-5
    )
    opening = added.text("#summary .finding:visible")
    assert "XYZ" in opening
    assert "United States" not in opening
    assert not added.shown("health_forecast")
    menu.select_option("USA")
    assert added.shown("health_forecast")


def test_text_from_files_stays_text(added):
    added.draw_all()
    for selector in (
        "#scenarios .finding",
        "#source_files td",
        "#data_quality td",
        "#weight_change_hazard_ratios .notes",
        "#weight_change_hazard_ratios .basis",
    ):
        assert MARKUP in added.text(selector), selector
    assert added.figure("scenario_effects").locator(".legendtext").text_content() == MARKUP
    tick = added.figure("weight_change_hazard_ratios").locator(".ytick").text_content()
    assert tick.replace(" ", "") == MARKUP.replace(" ", "")
    assert added.text("#bmi_trajectories select") == "constructor"

    chart = added.chart("scenario_effects")
    chart.evaluate("chart => Plotly.Fx.hover(chart, {xval: 2040}, 'xy')")
    chart.locator(".hoverlayer .legendtext").wait_for()
    assert MARKUP in chart.locator(".hoverlayer").text_content()
    assert added.page.locator("#x, a[*|href='#x']").count() == 0
    assert "a private folder" not in added.page.content()


def test_it_fits_a_phone(added):
    added.draw_all()
    assert added.page.evaluate("document.documentElement.scrollWidth") == 360
    widths = added.page.locator(".chart:visible .nsewdrag").evaluate_all(
        "panels => panels.map(panel => panel.getBoundingClientRect().width)"
    )
    assert len(widths) > len(FIGURES)
    assert min(widths) > 150


@pytest.mark.parametrize("which", ["starter", "added"])
def test_no_console_errors_and_no_requests(which, request):
    report = request.getfixturevalue(which)
    report.draw_all()
    assert report.page.locator(".chart[aria-busy=true]:visible").count() == 0
    assert report.complaints == []
    assert [url for url in report.requests if not url.startswith(("data:", "blob:"))] == []
