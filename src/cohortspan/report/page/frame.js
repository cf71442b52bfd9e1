// Where a chart's panels stand, in pixels, and what their axes span. Fixing both here, and not
// leaving them to plotly, is what lets labels be set beside the lines' ends.

const NARROW_PX = 620;
const TEXT_PX = 12;
const LINE_PX = 15;
const GAP_PX = 22;
const LABEL_GAP_PX = 4;
const TALLEST_PX = 480;

function frame(figure, selection, width) {
  const { rows } = selection;
  const isNarrow = width < NARROW_PX;
  const styles = seriesStyles(figure, selection);
  const panels = figure.panels ? orderedValues(rows, figure.panels) : [null];
  const columns = isNarrow ? 1 : Math.min(panels.length, 2);
  const isLabelled = Boolean(figure.series) && ["lines", "areas"].includes(figure.kind);
  const widest = (texts, most, weight) =>
    Math.max(
      0,
      ...texts
        .flatMap((text) => wrapped(text, most, TEXT_PX, weight))
        .map((line) => textWidth(line, TEXT_PX, weight)),
    );

  const categories = figure.kind === "dots" ? categoriesOf(figure, rows) : [];
  const categoryPx = isNarrow ? 115 : 280;
  const names = categories.map((value) => valueLabel(figure.along.column, value));
  const leftPx = categories.length ? Math.min(widest(names, categoryPx, 600), width / 2) + 14 : 42;
  const labelPx = isNarrow || columns > 1 ? 96 : 190;
  const markerPx = styles.some((style) => style.isMarked) ? 14 : 0;
  const namePx = Math.max(
    widest(
      styles.map((style) => style.name),
      labelPx,
      700,
    ) + markerPx,
    figure.labels_last_value ? textWidth("88.8 in 2060", TEXT_PX) : 0,
  );
  const rightPx = isLabelled ? Math.min(namePx, width / 2.6) + 14 : 16;

  const rowPx = Math.max(
    13 * styles.length + 12,
    ...names.map((name) => LINE_PX * wrapped(name, categoryPx, TEXT_PX).length + 10),
  );
  const tallPx = isNarrow ? 240 : columns > 1 ? 300 : 330;
  const labelLines = (style) => wrapped(style.name, labelPx, TEXT_PX, 700).length + figure.labels_last_value;
  const labelsPx = isLabelled
    ? styles.reduce((sum, style) => sum + LINE_PX * labelLines(style) + LABEL_GAP_PX, 0)
    : 0;
  const panelPx =
    categories.length * rowPx ||
    (labelsPx > TALLEST_PX && styles.some((style) => style.isFaint) ? tallPx : Math.max(tallPx, labelsPx));
  const key =
    isLabelled || (styles.length === 1 && [null, ...figure.controls].includes(figure.series))
      ? []
      : keyLines(styles, width);
  const keyPx = figure.up ? 44 : key.length * 20;
  const abovePx = (figure.panels ? 22 : 0) + (categories.length ? 6 : 26);
  const belowPx = (figure.kind === "bars" ? 52 : 28) + (acrossTitle(figure) ? 20 : 0);
  const tierPx = abovePx + panelPx + belowPx + 6;

  const columnPx = (width - GAP_PX * (columns - 1)) / columns;
  const boxes = panels.map((panel, index) => {
    const start = (index % columns) * (columnPx + GAP_PX);
    const top = keyPx + Math.floor(index / columns) * tierPx;
    const own = rows.filter((row) => panel === null || row[figure.panels] === panel);
    return {
      panel,
      start,
      id: index ? index + 1 : "",
      rows: own,
      headTop: top,
      left: start + leftPx,
      right: start + columnPx - rightPx,
      top: top + abovePx,
      bottom: top + abovePx + panelPx,
      ...ranges(figure, figure.shared_scale ? rows : own),
    };
  });
  const height = keyPx + Math.ceil(panels.length / columns) * tierPx;
  return { width, height, isLabelled, styles, boxes, key, categories, categoryPx, labelPx };
}

const acrossTitle = (figure) =>
  figure.kind === "dots" ? figure.value.title : figure.along.title === "Year" ? "" : figure.along.title;

// Populations and scenarios are ranked by their figure, and anything else keeps its own order.
function categoriesOf({ along, value }, rows) {
  const categories = orderedValues(rows, along.column);
  if (!["population", "scenario"].includes(along.column)) return categories;
  const best = (category) =>
    Math.max(...rows.filter((row) => row[along.column] === category).map((row) => row[value.column]));
  return categories.sort((a, b) => best(b) - best(a));
}

function keyLines(styles, width) {
  const lines = [[]];
  for (const style of styles) {
    const together = [...lines.at(-1), style].reduce(
      (sum, { name }) => sum + textWidth(name, TEXT_PX, 600) + 34,
      0,
    );
    if (together > width && lines.at(-1).length) lines.push([]);
    lines.at(-1).push(style);
  }
  return lines;
}

const scaled = (axis, value) => (axis.log ? Math.log10(value) : value);

function extent(values) {
  const finite = values.filter(Number.isFinite);
  const [low, high] = [Math.min, Math.max].map((pick) => finite.reduce((a, b) => pick(a, b), finite[0] ?? 0));
  return low < high ? [low, high] : [low - 1, high + 1];
}

// Only lines and areas need fixed ranges.
function ranges(figure, rows) {
  if (!["lines", "areas"].includes(figure.kind)) return {};
  const { along, value, dots } = figure;
  const across = extent(rows.map((row) => row[along.column]));
  if (figure.kind === "areas") {
    const totals = new Map();
    for (const row of rows)
      totals.set(row[along.column], (totals.get(row[along.column]) ?? 0) + row[value.column]);
    return { across, upward: [0, 1.04 * Math.max(...totals.values())] };
  }
  const columns = [value, dots]
    .filter(Boolean)
    .flatMap(({ column }) =>
      hasBands(figure, rows) ? [column, `${column}_lower`, `${column}_upper`] : [column],
    );
  const figures = [value.reference, ...rows.flatMap((row) => columns.map((column) => row[column]))];
  const [low, high] = extent(figures.filter((each) => each != null).map((each) => scaled(value, each)));
  const room = high - low;
  const below =
    low === value.reference && !value.log
      ? 0.01
      : figure.marks_survey_breaks && breakYears(rows).length
        ? 0.14
        : 0.05;
  return {
    across: [across[0] - 0.012 * (across[1] - across[0]), across[1]],
    upward: [low - below * room, high + 0.07 * room],
  };
}

const xPixel = ({ left, right, across: [low, high] }, x) =>
  left + ((x - low) / (high - low)) * (right - left);
const yPixel = ({ top, bottom, upward: [low, high] }, y) =>
  bottom - ((y - low) / (high - low)) * (bottom - top);

// Text at a place that is given in pixels from the chart's top left.
function textAt(x, y, text, { colour = MUTED, size = TEXT_PX, weight = 400, ...rest } = {}) {
  return {
    text,
    showarrow: false,
    borderpad: 0,
    align: "left",
    font: { color: colour, size, weight },
    xref: "paper",
    x: 0,
    xshift: x,
    xanchor: "left",
    yref: "paper",
    y: 1,
    yshift: -y,
    yanchor: "top",
    ...rest,
  };
}
