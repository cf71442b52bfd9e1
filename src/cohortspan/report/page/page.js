// Fills in the page, and keeps each figure in step with its controls.

const PROSE_CHARACTERS = 45;
let population = report.populations[0];

function control({ column, options, value, preferred }, onChoice) {
  const label = (option) => {
    if (option === EVERY) return column === "sex" ? "Women and men" : "All";
    const isDefault = column === "model" && option === preferred;
    return valueLabel(column, option) + (isDefault ? " (default)" : "");
  };
  const menu = element(
    "select",
    { name: column, disabled: options.length < 2, onchange: () => onChoice(options[menu.selectedIndex]) },
    ...options.map((option) => element("option", { selected: option === value }, label(option))),
  );
  return element("label", {}, columnLabel(column), menu);
}

// An interval goes in its estimate's cell, and a column that a control fixes is left out.
function table(figure, { rows, controls }) {
  const fixed = controls.filter(({ value }) => value !== EVERY).map(({ column }) => column);
  const hidden = ["population", ...Object.values(PREFERRED_BY), ...fixed];
  const columns = Object.keys(rows[0]).filter(
    (column) =>
      !hidden.includes(column) && !/_(lower|upper)$/.test(column) && rows.some((row) => row[column] !== null),
  );
  const numeric = new Set(columns.filter((column) => rows.some((row) => typeof row[column] === "number")));
  const cell = (row, column) => {
    const value = row[column];
    if (value === null) return element("td", {});
    if (typeof value === "boolean") return element("td", {}, value ? "Yes" : "No");
    if (!numeric.has(column)) {
      const className = value.length > PROSE_CHARACTERS ? "prose" : "";
      return element("td", { className }, valueLabel(column, value));
    }
    const format = column === figure.value?.column ? figure.value.format : figure.formats[column];
    const interval = element("small", {}, formatInterval(row, column, format));
    return element("td", { className: "number" }, formatNumber(value, format), interval);
  };
  const heading = (column) =>
    element("th", { scope: "col", className: numeric.has(column) ? "number" : "" }, columnLabel(column));
  const body = element("tbody", {});
  for (const row of rows) body.append(element("tr", {}, ...columns.map((column) => cell(row, column))));
  return element("table", {}, element("thead", {}, element("tr", {}, ...columns.map(heading))), body);
}

class FigureView {
  constructor(figure) {
    this.figure = figure;
    this.node = document.getElementById(figure.name);
    this.chart = this.node.querySelector(".chart");
    this.rows = unpack(report.results[figure.name]);
    this.chosen = {};
    this.node.querySelector(".numbers")?.addEventListener("toggle", () => this.showRows());
    if (!this.chart) return;
    // Drawing every chart at once would hold the page up for seconds.
    const onApproach = (entries) => {
      this.isNear = entries.at(-1).isIntersecting;
      if (this.isNear) this.draw();
    };
    new IntersectionObserver(onApproach, { rootMargin: "600px" }).observe(this.chart);
  }

  show() {
    const { figure, node } = this;
    this.selection = select(figure, this.rows, population, this.chosen);
    const { rows, controls, sql } = this.selection;
    node.hidden = !rows.length;
    if (node.hidden) return;
    node
      .querySelector(".controls")
      .replaceChildren(...controls.map((each) => control(each, (value) => this.choose(each.column, value))));
    const notes = this.chart ? orderedValues(rows, "note") : rows.length > 10 ? [`${rows.length} rows.`] : [];
    node.querySelector(".notes").replaceChildren(...notes.map(listItem));
    node.querySelector(".sql pre").textContent = sql;
    showProvenance(node, figure, rows);
    this.showRows();
    if (this.chart) this.outdate();
  }

  // The chart's room is kept for it, so that the page does not move under the reader.
  outdate() {
    const { height } = frame(this.figure, this.selection.rows, this.chart.clientWidth);
    this.chart.style.height = `${height}px`;
    this.chart.ariaBusy = "true";
    if (this.isNear) this.draw();
  }

  draw() {
    if (this.node.hidden || this.chart.ariaBusy !== "true") return;
    drawChart(this.chart, this.figure, this.rows, this.selection.rows);
    this.chart.ariaBusy = "false";
  }

  showRows() {
    if (this.node.querySelector(".numbers")?.open === false) return;
    this.node.querySelector(".rows").replaceChildren(table(this.figure, this.selection));
  }

  choose(column, value) {
    this.chosen[column] = value;
    this.show();
    this.node.querySelector(`select[name=${column}]`).focus();
  }
}

const sections = report.sections.map((section) => ({
  section,
  views: section.figures.map((figure) => new FigureView(figure)),
}));
const shownCharts = () => sections.flatMap(({ views }) => views).filter((view) => view.chart && !view.node.hidden);

function showPage() {
  for (const finding of document.querySelectorAll("[data-population]")) {
    finding.hidden = finding.dataset.population !== population;
  }
  for (const { section, views } of sections) {
    views.forEach((view) => view.show());
    const empty = views.filter((view) => view.node.hidden).map((view) => view.figure);
    showNeeds(document.querySelector(`#${section.name} > .notice`), section, empty, population);
  }
}

if (report.populations.length > 1) {
  const choice = { column: "population", options: report.populations, value: population };
  document.getElementById("population").append(
    control(choice, (value) => {
      population = value;
      showPage();
    }),
  );
}

// A phone's address bar changes the height at every scroll, so only the width counts.
let drawnWidth = document.querySelector("main").clientWidth;
let resizing;
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(() => {
    const width = document.querySelector("main").clientWidth;
    if (width !== drawnWidth) shownCharts().forEach((view) => view.outdate());
    drawnWidth = width;
  }, 200);
});
addEventListener("beforeprint", () => shownCharts().forEach((view) => view.draw()));

showPage();
