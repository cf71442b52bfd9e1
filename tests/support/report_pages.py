"""A warehouse's report, open in a browser."""

import base64
import gzip
import json
import shutil

import duckdb

from cohortspan import open_warehouse
from cohortspan.report.document import write_report

# A trace whose `meta` names a column holds that column's rows, each once.
_PLOTTED = """(chart, column) => chart.data
    .filter(trace => trace.meta === column)
    .flatMap(trace => trace.z ?? (trace.error_x ? trace.x : trace.y))"""


def altered(warehouse_root, root, sql, variables=(), **settings):
    """A copy of a warehouse whose current release has other rows and settings."""
    shutil.copytree(warehouse_root, root, ignore=shutil.ignore_patterns("work", "parquet"))
    release = open_warehouse(root)
    release.path.chmod(0o644)
    with duckdb.connect(release.path) as connection:
        for name, value in dict(variables).items():
            connection.execute(f"set variable {name} = ?", [value])
        connection.execute(f"use marts; {sql}")
        marts = {name for (name,) in connection.sql("show tables").fetchall()}
    release.record["keys"] = {m: key for m, key in release.record["keys"].items() if m in marts}
    release.record["settings"] |= settings
    return release


class ReportPage:
    def __init__(self, page, release, path):
        self.page, self.release, self.path = page, release, path
        write_report(release, path)
        self.complaints, self.requests = [], []
        page.set_default_timeout(60_000)
        page.on("console", lambda message: self.complaints.append(message.text))
        page.on("pageerror", lambda error: self.complaints.append(str(error)))
        page.on("request", lambda request: self.requests.append(request.url))
        self.visit(path.as_uri())

    def visit(self, address):
        self.page.goto("about:blank")
        self.page.goto(address)
        self.page.locator("body:not([aria-busy])").wait_for()

    def unfold(self):
        self.page.locator(".fold").evaluate_all("folds => folds.forEach(fold => fold.open = true)")

    def figure(self, name):
        return self.page.locator(f"figure#{name}")

    def shown(self):
        """The figures that have rows, whether or not their section is folded."""
        figures = self.page.locator("figure:not([hidden])")
        return figures.evaluate_all("figures => figures.map(figure => figure.id)")

    def text(self, selector):
        return " ".join(" ".join(self.page.locator(selector).all_inner_texts()).split())

    def chart(self, name):
        """A chart, once it is drawn."""
        chart = self.figure(name).locator(".chart")
        if chart.get_attribute("aria-busy") == "true":
            self.unfold()
            chart.evaluate("chart => chart.scrollIntoView()")
            self.figure(name).locator(".chart[aria-busy=false]").wait_for()
        return chart

    def plotted(self, name, column):
        values = self.chart(name).evaluate(_PLOTTED, column)
        return sorted(value for value in values if value is not None)

    def written_in(self, name):
        """A chart's labels and marks."""
        return self.chart(name).locator(".annotation-text").all_text_contents()

    def queried(self, name):
        """The rows of the SQL that a figure shows."""
        return self.release.query(self.figure(name).locator(".sql pre").text_content())

    def choose(self, name, column, label):
        self.figure(name).locator(f"select[name={column}]").select_option(label=label)

    def downloaded(self, name, button):
        with self.page.expect_download() as download:
            self.figure(name).get_by_text(button).click()
        return download.value.path()

    def draw_all(self):
        self.unfold()
        self.page.evaluate("dispatchEvent(new Event('beforeprint'))")

    def packed_data(self):
        packed = self.page.locator("#data").text_content()
        return json.loads(gzip.decompress(base64.b64decode(packed)))
