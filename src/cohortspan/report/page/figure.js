// One figure, kept in step with its controls.

const ABOUT_BREAKS =
  "Healthy years are put at the level of the latest questionnaire, so circles from before a change can lie off the line.";

function menu(control, onChoice) {
  const { column, options, value } = control;
  const list = element(
    "select",
    { name: column, disabled: options.length < 2, onchange: () => onChoice(list.value) },
    ...options.map((option) =>
      element("option", { value: option, selected: option === value }, optionLabel(control, option)),
    ),
  );
  return element("label", {}, columnLabel(column), list);
}

// Every chart says what its dotting, shading and dots mean, since any may be the first one seen.
function captionOf(figure, rows) {
  if (!["lines", "dots"].includes(figure.kind)) return figure.caption;
  const has = (column) => rows.some((row) => row[column] != null && row[column] !== false);
  const isLines = figure.kind === "lines";
  const means = [
    isLines && has("is_projected") && "dotted lines are projected",
    has(`${figure.value.column}_lower`) &&
      (!isLines || hasBands(figure, rows)) &&
      `${isLines ? "shading shows" : "bars show"} 95% intervals`,
    figure.dots && has(figure.dots.column) && `circles are ${figure.dots.name}`,
  ].filter(Boolean);
  const key = means.length ? `${capitalised(new Intl.ListFormat("en-US").format(means))}.` : "";
  const aboutDots = figure.dots && has(figure.dots.column) && breakYears(rows).length && ABOUT_BREAKS;
  return [figure.caption, key, aboutDots].filter(Boolean).join(" ");
}

class FigureView {
  constructor(figure) {
    this.figure = figure;
    this.node = document.getElementById(figure.name);
    this.chart = this.part(".chart");
    for (const details of this.node.querySelectorAll("details")) details.ontoggle = () => this.showDetails();
    this.part(".csv").onclick = () => save(csv(this.selection.rows), `${figure.name}.csv`);
    if (!this.chart) return;
    this.part(".picture").onclick = async () =>
      save(await picture(figure, this.selection), `${figure.name}.png`);
    // Drawing every chart at once would hold the page up for seconds.
    const onApproach = (entries) => {
      this.isNear = entries.at(-1).isIntersecting;
      if (this.isNear) this.draw();
    };
    new IntersectionObserver(onApproach, { rootMargin: "600px" }).observe(this.chart);
  }

  part(selector) {
    return this.node.querySelector(selector);
  }

  show(population, isWanted = true) {
    const { figure, node } = this;
    this.selection = select(figure, isWanted ? rowsOf(figure, population) : [], population);
    const { rows, controls, sql } = this.selection;
    node.hidden = !rows.length;
    if (node.hidden) return;
    this.part("h3").textContent = titleOf(figure, this.selection);
    this.part("figcaption p").textContent = captionOf(figure, rows);
    const offered = controls.filter(({ options }) => options.length > 1 || options[0] !== "baseline");
    this.part(".controls").replaceChildren(
      ...offered.map((each) => menu(each, (value) => this.choose(each.column, value))),
    );
    this.part(".notes").replaceChildren(...(this.chart ? orderedValues(rows, "note") : []).map(listItem));
    this.part(".basis").textContent = sourceLine(figure, rows);
    this.part(".sql pre").textContent = sql;
    this.showDetails();
    if (this.chart) this.outdate();
  }

  // The chart's room is kept for it, so that the page does not move under the reader.
  outdate() {
    this.width = document.querySelector("main").clientWidth;
    this.chart.style.height = `${frame(this.figure, this.selection, this.width).height}px`;
    this.chart.ariaBusy = "true";
    if (this.isNear) this.draw();
  }

  draw() {
    if (this.node.hidden || this.chart.ariaBusy !== "true") return;
    Plotly.react(this.chart, chart(this.figure, this.selection, this.width));
    this.chart.ariaBusy = "false";
  }

  showDetails() {
    const { figure, selection } = this;
    if (!this.chart || this.part(".numbers").open)
      this.part(".rows").replaceChildren(table(figure, selection));
    if (this.part(".inputs")?.open)
      this.part(".inputs ul").replaceChildren(...aboutTheData(figure, selection.rows).map(listItem));
  }

  choose(column, value) {
    address.choose(`${this.figure.name}.${column}`, value, this.figure.name);
    this.show(this.selection.population);
    this.part(`select[name=${column}]`).focus();
  }
}
