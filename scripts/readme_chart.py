"""Draw docs/forecast.png, the README's chart, with the report's own code.

    cohortspan build --warehouse DIR
    python scripts/readme_chart.py DIR

DIR must be built with no data, since the chart shows what a new user gets. Needs Chromium.
"""

from __future__ import annotations

import argparse
import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

from cohortspan import Release, open_warehouse
from cohortspan.report.document import render
from cohortspan.report.outline import Axis, Figure, Section, read_outline

PICTURE = Path(__file__).parents[1] / "docs/forecast.png"
CHART = Figure(
    name="readme",
    title="US life expectancy and healthy years: the default forecast, with 95% intervals",
    caption="Dotted lines are projected. Death rates: Human Mortality Database. "
    "Health: self-rated, from a subsample of NHIS.",
    along=Axis(column="year", title="Year"),
    value=Axis(column="years", title="Years"),
    series="sex",
    panels="measure",
    shared_scale=False,
    sql="""
        select
            'Life expectancy at birth' as measure, sex, year, is_projected,
            remaining_years as years,
            remaining_years_lower as years_lower, remaining_years_upper as years_upper
        from marts.life_expectancy
        where is_default and age = 0 and year >= 1980
        union all
        select
            format('Healthy years from age {} to {}', start_age, end_age), sex, year, is_projected,
            healthy_years, healthy_years_lower, healthy_years_upper
        from marts.health_expectancy
        where is_default and is_headline
        order by measure desc
    """,
)
_ONLY_THE_CHART = """
    .more, .modebar { display: none }
    figure { margin: 0 -16px; padding: 14px 16px 4px; border: 0 }
"""


def draw(release: Release, picture: Path) -> None:
    section = Section(name="summary", title="", needs="", figures=[CHART])
    html = render(release, read_outline().model_copy(update={"sections": [section]}))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 940, "height": 900}, device_scale_factor=1.25)
        page.set_content(html)
        page.wait_for_selector(".chart[aria-busy=false]")
        page.locator("figure").screenshot(path=picture, style=_ONLY_THE_CHART)


def main() -> None:
    parser = argparse.ArgumentParser(description="Draw the README's chart.")
    parser.add_argument("warehouse", help="a warehouse that was built with no data")
    release = open_warehouse(parser.parse_args().warehouse)
    if release.record["sources"]:
        sys.exit("This warehouse has data files. Build one with none.")
    draw(release, PICTURE)
    print(f"{PICTURE}: {PICTURE.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
