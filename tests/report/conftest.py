import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.support.report_pages import ReportPage


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs Chromium, which .ci/run installs")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="module")
def open_report(browser, tmp_path_factory):
    def opened(release, **device):
        path = tmp_path_factory.mktemp("report") / "report.html"
        return ReportPage(browser.new_page(offline=True, **device), release, path)

    return opened
