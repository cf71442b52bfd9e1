"""Draw docs/forecast.png, the README's chart: the picture that the report's first chart downloads.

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

PICTURE = Path(__file__).parents[1] / "docs/forecast.png"


def draw(release: Release, picture: Path) -> None:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_content(render(release))
        page.wait_for_selector("body:not([aria-busy])")
        with page.expect_download() as download:
            page.click("#forecast .picture")
        download.value.save_as(picture)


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
