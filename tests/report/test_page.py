"""The report in Chromium: on the starter release, and on altered copies of it."""

import json
import struct

import pandas as pd
import pytest

from cohortspan import open_warehouse
from cohortspan.report.document import render
from cohortspan.report.outline import read_outline
from tests.support.report_pages import altered
from tests.support.surface import RECORD

pytestmark = pytest.mark.xdist_group("report")

OUTLINE = read_outline()
FIGURES = {figure.name: figure for figure in OUTLINE.figures}
EXAMPLES = {"scenario_effects", "scenario_effects_in_a_year"}
NOT_IN_THE_STARTER = {
    *("populations_ranked", "populations_over_time", "scenarios_by_preston", "obesity_by_cohort"),
    *("weight_change_hazard_ratios", "weight_change_sensitivity", "bmi_trajectories"),
    *("lung_cancer_rates_by_cohort", "lung_cancer_rates_by_period"),
}
IN_THE_STARTER = [n for n, f in FIGURES.items() if f.sql and n not in NOT_IN_THE_STARTER]
MARKUP = "</script><b id=x>it's</b> <a href='#x'>&amp;</a>, \"%{y}\" {{7*7}} <!--"
ADDED_ROWS = """
    insert into observed_lung_cancer_rates
        select 'USA', 'male', 1940 + age, age, 1940, age / 1e5 from range(40, 85, 5) as ages (age);
    insert into life_expectancy select * replace ('JPN' as population) from life_expectancy;
    insert into life_tables select * replace ('JPN' as population,
        remaining_years + 3 as remaining_years) from life_tables;
    insert into life_expectancy select * replace (getvariable('text') as scenario, false as
        is_default, remaining_years + 1 as remaining_years)
        from life_expectancy where is_projected and population = 'USA';
    insert into life_tables select * replace (getvariable('text') as scenario, false as is_default)
        from life_tables where is_projected and population = 'USA';
    insert into healthy_life_expectancy select * replace (getvariable('text') as scenario,
        false as is_default) from healthy_life_expectancy where is_projected and is_headline;
    insert into scenario_effects (population, scenario, measure, sex, year, age, change)
        select 'USA', unnest([getvariable('text'), 'fewer_smokers']), 'healthy_years', 'both', year,
        65, (year - 2030) / 100 from range(2030, 2061) as years (year);
    insert into life_expectancy_effects select * replace (getvariable('text') as scenario,
        change_years as scenario_change_years) from life_expectancy_effects;
    insert into health_expectancy select * replace (getvariable('text') as scenario, false as
        is_default, healthy_years + 1 as healthy_years) from health_expectancy where is_projected;
    insert into analysis_status values
        ('USA', 'scenarios', 'unrun', 'not_run', null, getvariable('text')),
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
    insert into sources (file, producer, terms, is_used)
        values ('/home/a private folder/a.csv', 'A producer', getvariable('text'), true);
    update data_quality set affected_count = 1, detail = 'It leaps in ' || subject || '.'
        where check_name in ('forecast_starts_in_a_shock', 'undeclared_survey_breaks');
    insert into data_quality values
        ('extract', '/home/a private folder/a.csv', 'check', 'flagged', 1, getvariable('text'));
"""
SCENARIOS = {
    "fewer_smokers": {
        "description": "Half as many smoke.",
        "smoking_prevalence": {"from_year": 2030, "multiplier": 0.5},
    }
}


@pytest.fixture(scope="module")
def starter(open_report, starter_warehouse):
    return open_report(open_warehouse(starter_warehouse.root))


@pytest.fixture(scope="module")
def added(open_report, starter_warehouse, tmp_path_factory):
    """A second population, scenarios and a panel, with markup for names. On a phone."""
    root = tmp_path_factory.mktemp("added") / "warehouse"
    release = altered(
        starter_warehouse.root, root, ADDED_ROWS, {"text": MARKUP}, scenarios=SCENARIOS
    )
    return open_report(release, viewport={"width": 360, "height": 740}, has_touch=True)


def assert_shows_its_sql(report, name):
    figure, rows = FIGURES[name], report.queried(name)
    assert len(rows)
    if figure.kind == "table":
        assert report.figure(name).locator("tbody tr").count() == len(rows)
        return
    for column in rows.columns.intersection(
        [figure.value.column, figure.dots and figure.dots.column]
    ):
        values = rows[column].dropna()
        expected = sorted(values[values < float("inf")])
        assert report.plotted(name, column) == pytest.approx(expected, rel=1e-5, abs=1e-12)


def assert_no_two_rows_share_a_place(report):
    """Under any choice, a dimension that no control fixes would draw two series as one zigzag."""
    for name, result in report.packed_data()["results"].items():
        figure = FIGURES[name]
        if figure.kind == "table" or not result["count"]:
            continue
        rows = pd.DataFrame({c["name"]: c.get("codes", c["values"]) for c in result["columns"]})
        place = [figure.along.column, figure.up and figure.up.column, figure.one_line_per]
        key = ["population", figure.series, figure.panels, *figure.controls, *place]
        assert not rows.duplicated(rows.columns.intersection(key)).any(), name


def test_the_starter_fills_all_that_it_can(starter):
    assert starter.shown() == IN_THE_STARTER
    starter.draw_all()


@pytest.mark.parametrize("name", [name for name in IN_THE_STARTER if name not in EXAMPLES])
def test_a_figure_shows_the_rows_of_its_sql(starter, name):
    assert_shows_its_sql(starter, name)


@pytest.mark.parametrize("name", sorted(NOT_IN_THE_STARTER | EXAMPLES))
def test_a_figure_appears_once_it_has_rows(added, name):
    assert_shows_its_sql(added, name)


@pytest.mark.parametrize("which", ["starter", "added"])
def test_no_scenario_or_population_adds_a_second_point_in_one_place(which, request):
    assert_no_two_rows_share_a_place(request.getfixturevalue(which))


def test_it_opens_with_healthy_life_expectancy_at_65(starter):
    opening = starter.text("#summary > .finding")
    women, men = starter.release.rows(
        "from healthy_life_expectancy where is_default and is_headline and age = 65 "
        "and year = 2050 and sex != 'both' order by sex"
    )
    interval = "({healthy_years_lower:.1f} to {healthy_years_upper:.1f})".format
    assert opening.startswith("In 2050, at 65, women in the United States")
    assert f"{women['healthy_years']:.1f} more years in good health {interval(**women)}" in opening
    assert f"men {men['healthy_years']:.1f} {interval(**men)}" in opening
    assert "National Health Interview Survey" in opening

    assert starter.text("#forecast h3") == "Healthy life expectancy and life expectancy at 65"
    bands = starter.chart("forecast").evaluate("c => c.data.filter(t => t.fill).flatMap(t => t.y)")
    ends = starter.queried("forecast")[["years_lower", "years_upper"]].dropna().to_numpy().ravel()
    assert sorted(bands) == pytest.approx(sorted(ends), rel=1e-5)


def test_the_opening_gives_the_backtests_own_scores(starter):
    cases = starter.release.query(
        "from forecast_backtests where measure = 'healthy_life_expectancy' and age = 65 "
        "and health_measure = 'self_rated_health' and horizon <= 10 and not is_shock_year"
    )
    errors = (cases.forecast - cases.observed).abs().groupby(cases.model).mean()
    assert (
        f"healthy life expectancy at 65 missed by {errors.prevalence_trend:.2f} years on average. "
        f"Assuming no change missed by {errors.no_change:.2f}, "
        f"and forecasting only deaths by {errors.last_prevalence:.2f}."
    ) in starter.text(".gist[data-section=record]")


def test_lines_are_named_at_their_ends_and_the_pandemic_and_breaks_are_marked(starter):
    last = starter.queried("healthy_years").query("year == 2060").set_index("sex").healthy_years
    written = starter.written_in("healthy_years")
    assert {f"Women{last.female:.1f} in 2060", f"Men{last.male:.1f} in 2060", "Pandemic"} <= {
        *written
    }
    assert written.count("Surveychanged") == 2
    uprights = "chart => chart.layout.shapes.filter(s => s.xref === 'x').map(s => [s.x0, s.x1])"
    assert starter.chart("healthy_years").evaluate(uprights) == [
        [2019.5, 2022.5],
        [1996.5, 1996.5],
        [2018.5, 2018.5],
    ]


def test_with_no_scenarios_the_examples_are_computed_and_the_marts_gain_no_rows(starter):
    assert starter.release.mart("scenario_effects").empty
    assert "examples" in starter.text("#scenarios > p")
    keys = {"obesity_plateau": {"from_year": 2027}}
    effects = starter.release.scenario(keys, years=[2050])
    [change] = effects.query("measure == 'healthy_years' and sex == 'both' and age == 65").change
    assert f"{change:+.2f} under “obesity stops rising”" in starter.text(".gist")
    assert pytest.approx(change, rel=1e-5) in starter.plotted("scenario_effects", "change")


def test_a_release_with_scenarios_shows_its_own_and_says_which_did_not_run(added):
    said = added.text("#scenarios")
    assert "Fewer smokers Half as many smoke." in said
    assert "“unrun” did not run" in said
    assert "examples" not in said


def test_the_opening_warns_of_what_the_build_doubted_in_its_figures(starter, added):
    assert starter.text("#summary .warning") == ""
    warned = added.text("#summary .warning")
    assert "starts in a year of shock" in warned
    assert "It leaps in USA self_rated_health." in warned
    assert "brfss" not in warned


def test_every_source_is_listed_with_its_terms(starter):
    entries = starter.page.locator("#sources dl div").all_inner_texts()
    for source in starter.release.rows("from sources where is_used"):
        assert any(source["producer"] in entry and source["terms"] in entry for entry in entries)
    assert "non-commercial use: CISNET" in starter.text(".gist[data-section=sources]")


def test_every_chart_names_its_data_in_one_short_line(starter):
    for name in IN_THE_STARTER:
        if FIGURES[name].kind != "table":
            line = starter.figure(name).locator(".basis").text_content()
            assert line.startswith("Data: "), name
            assert len(line) < 300, name


def test_what_is_empty_folds_into_one_list(starter):
    lung_cancer, _, panel = starter.page.locator("#missing li").all_inner_texts()
    assert "Add lung cancer deaths" in lung_cancer
    assert "NHIS" not in lung_cancer
    assert "RAND HRS" in panel
    assert not starter.page.locator("#weight_change").is_visible()
    assert "Weight change" not in starter.text("nav")


def test_the_numbers_behind_a_chart_can_be_read_and_downloaded(starter):
    figure = starter.figure("healthy_years")
    figure.get_by_text("Numbers").click()
    figure.locator("tbody").wait_for()
    rows = starter.queried("healthy_years")
    assert figure.locator("tbody tr").count() == len(rows)
    saved = pd.read_csv(starter.downloaded("healthy_years", "Download CSV"))
    pd.testing.assert_frame_equal(
        saved.drop(columns="note"), rows.drop(columns="note"), check_dtype=False, rtol=1e-5
    )


def test_a_downloaded_picture_carries_its_title_choices_and_source(starter):
    starter.page.evaluate(
        """() => {
            const pen = CanvasRenderingContext2D.prototype, fillText = pen.fillText;
            window.written = [];
            pen.fillText = function (...all) { written.push(all[0]); fillText.apply(this, all) };
        }"""
    )
    picture = starter.downloaded("healthy_years", "Download picture").read_bytes()
    width, height = struct.unpack(">II", picture[16:24])
    assert picture.startswith(b"\x89PNG")
    assert width > height > 900
    written = " ".join(starter.page.evaluate("written"))
    assert written.startswith("Healthy life expectancy at 65 United States · Health measure: Self")
    assert starter.text("#healthy_years .basis") in written


def test_each_menu_changes_the_chart_and_is_kept_in_the_address(added):
    added.unfold()
    for column, label in {"sex": "Men", "model": "Lee-Carter", "scenario": MARKUP}.items():
        before = added.plotted("health_forecast", "years")
        added.choose("health_forecast", column, label)
        assert added.plotted("health_forecast", "years") != before
        assert_shows_its_sql(added, "health_forecast")
    chosen = added.queried("health_forecast")
    assert set(chosen.query("is_projected").scenario) == {MARKUP}

    added.page.get_by_text("Contents").click()
    added.page.locator("nav a", has_text="Deaths attributable").click()
    added.page.wait_for_url("**/*#attributable?*")
    added.visit(added.page.url)
    assert added.figure("attributable_shares").is_visible()
    assert not added.figure("health_forecast").is_visible()
    assert 0 <= added.page.locator("#attributable").bounding_box()["y"] < 100
    assert added.page.locator("nav").bounding_box()["y"] == 0
    pd.testing.assert_frame_equal(added.queried("health_forecast"), chosen)


def test_populations_are_compared_by_name_and_chosen_in_one_menu(added):
    menu = added.page.locator("#population select")
    assert {"Japan", "United States"} <= set(added.written_in("populations_over_time"))
    before = added.plotted("life_expectancy_forecast", "remaining_years")
    menu.select_option(label="Japan")
    assert "population=JPN" in added.page.url
    assert added.plotted("life_expectancy_forecast", "remaining_years") == pytest.approx(
        [years + 3 for years in before], rel=1e-5
    )
    assert "women in Japan can expect" in added.text("#summary > .finding:visible")
    assert "good health" not in added.text("#summary > .finding:visible")
    assert "Japan is number 1 of 2" in added.text(".gist p:visible")
    assert added.text("#forecast h3") == "Life expectancy at 65"
    assert "by age and sex. For: Healthy years" in added.text("#missing")
    menu.select_option(label="United States")
    assert "healthy_years" in added.shown()


def test_text_from_files_stays_text(added):
    added.draw_all()
    for selector in ("#scenarios .warning", "#sources dd", "#data_quality td"):
        assert MARKUP in added.text(selector), selector
    assert MARKUP in added.text("#weight_change_hazard_ratios .notes")
    assert added.text("#bmi_trajectories select") == "constructor"
    unspaced = MARKUP.replace(" ", "")
    assert unspaced in "".join(added.written_in("scenario_effects")).replace(" ", "")
    tick = added.figure("weight_change_hazard_ratios").locator(".ytick").text_content()
    assert tick.replace(" ", "") == unspaced
    assert MARKUP in set(pd.read_csv(added.downloaded("scenario_effects", "Download CSV")).scenario)

    chart = added.chart("scenario_effects")
    chart.evaluate("chart => Plotly.Fx.hover(chart, {xval: 2040}, 'xy')")
    chart.locator(".hoverlayer .legendtext").first.wait_for()
    assert MARKUP in chart.locator(".hoverlayer").text_content()
    assert added.page.locator("#x, a[*|href='#x']").count() == 0
    assert "a private folder" not in added.page.content() + json.dumps(added.packed_data())


def test_it_fits_a_phone(added):
    added.draw_all()
    assert added.page.evaluate("document.documentElement.scrollWidth") == 360
    widths = added.page.locator(".chart:visible .nsewdrag").evaluate_all(
        "panels => panels.map(panel => panel.getBoundingClientRect().width)"
    )
    assert len(widths) > len(FIGURES)
    assert min(widths) > 140


@pytest.mark.parametrize("which", ["starter", "added"])
def test_no_labels_overlap_and_nothing_is_logged_or_requested(which, request):
    report = request.getfixturevalue(which)
    report.draw_all()
    overlapping = """charts => charts.filter(chart => {
        const boxes = [...chart.querySelectorAll(".annotation-text")]
            .map(text => text.getBoundingClientRect());
        const shared = (a, b, low, high) =>
            Math.min(a[high], b[high]) - Math.max(a[low], b[low]) > 2;
        return boxes.some((a, index) => boxes.slice(index + 1)
            .some(b => shared(a, b, "left", "right") && shared(a, b, "top", "bottom")));
    }).map(chart => chart.parentNode.id)"""
    assert report.page.locator(".chart:visible").evaluate_all(overlapping) == []
    assert report.page.locator(".chart[aria-busy=true]:visible").count() == 0
    assert report.complaints == []
    own = ("data:", "blob:", report.path.as_uri())
    assert [url for url in report.requests if not url.startswith(own)] == []


def test_the_same_release_gives_the_same_file(added):
    assert render(added.release) == added.path.read_text(encoding="utf-8")


def test_a_release_from_before_the_core_shows_what_it_can(open_report, starter_warehouse, tmp_path):
    released = json.loads(RECORD.read_text())
    columns = open_warehouse(starter_warehouse.root).rows(
        "select table_name as mart, column_name as name from duckdb_columns() "
        "where schema_name = 'marts'"
    )
    drops = {
        f"alter table {c['mart']} drop column {c['name']}"
        if f"mart {c['mart']}" in released
        else f"drop table {c['mart']}"
        for c in columns
        if f"mart {c['mart']}.{c['name']}" not in released
    }
    earlier = open_report(altered(starter_warehouse.root, tmp_path / "earlier", ";".join(drops)))
    assert "more years of life" in earlier.text("#summary > .finding")
    assert "earlier version" in earlier.text("#summary .warning")
    assert "CISNET" in earlier.text("#sources .warning")
    assert earlier.text("#earlier_healthy_years h3") == "Healthy years from 55 to 85"
    for name in ("forecast", "earlier_healthy_years", "official_forecasts"):
        assert_shows_its_sql(earlier, name)
    assert_no_two_rows_share_a_place(earlier)
    assert earlier.complaints == []


def test_without_the_papers_their_sections_are_one_entry(open_report, starter_warehouse):
    release = open_warehouse(starter_warehouse.root)
    release.record["settings"] |= {"paper_analyses": False, "scenarios": SCENARIOS}
    core = open_report(release)
    [entry] = [
        text for text in core.page.locator("#missing li").all_inner_texts() if "obesity" in text
    ]
    assert entry.startswith("Build with the setting paper_analyses on.")
    assert "Deaths attributable" not in core.text("nav")
    assert "forecast" in core.shown()
