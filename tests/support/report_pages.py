"""A warehouse's report, open in a browser."""

from cohortspan import open_warehouse
from cohortspan.report.document import write_report

# The points that answer to the pointer are the figure's rows, each once.
_PLOTTED = """chart => chart.data
    .filter(trace => trace.hovertemplate)
    .flatMap(trace => trace.z ?? (trace.error_x ? trace.x : trace.y))"""


class ReportPage:
    def __init__(self, page, warehouse_root, path):
        self.page, self.release = page, open_warehouse(warehouse_root)
        write_report(self.release, path)
        self.complaints, self.requests = [], []
        page.set_default_timeout(120_000)
        page.on("console", lambda message: self.complaints.append(message.text))
        page.on("pageerror", lambda error: self.complaints.append(str(error)))
        page.on("request", lambda request: self.requests.append(request.url))
        page.goto(path.as_uri())
        self.requests.remove(path.as_uri())

    def figure(self, name):
        return self.page.locator(f"figure#{name}")

    def shown(self, name):
        return self.figure(name).is_visible()

    def text(self, selector):
        return " ".join(" ".join(self.page.locator(selector).all_inner_texts()).split())

    def chart(self, name):
        """A chart, once the reader has come to it and it is drawn."""
        chart = self.figure(name).locator(".chart")
        chart.evaluate("chart => chart.scrollIntoView()")
        self.figure(name).locator(".chart[aria-busy=false]").wait_for()
        return chart

    def plotted(self, name):
        return sorted(value for value in self.chart(name).evaluate(_PLOTTED) if value is not None)

    def queried(self, name):
        """The rows of the SQL that a figure shows."""
        return self.release.query(self.figure(name).locator(".sql pre").text_content())

    def choose(self, name, column, label):
        self.figure(name).locator(f"select[name={column}]").select_option(label=label)

    def draw_all(self):
        self.page.evaluate("dispatchEvent(new Event('beforeprint'))")
