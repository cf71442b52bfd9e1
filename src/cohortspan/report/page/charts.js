// A figure's selected rows as a plotly chart.

const INK = "#1c2430";
const MUTED = "#566070";
const GRID = "#e8ebef";
// Okabe and Ito's colours for colour-blind readers, less the faint yellow, then some of Paul Tol's.
// Markers and hatching repeat what the colours say.
const COLOURS = [
  "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00",
  "#56B4E9", "#882255", "#999933", "#332288", "#777777",
];
const MARKERS = [
  "circle", "square", "diamond", "triangle-up", "x",
  "triangle-down", "star", "bowtie", "hourglass", "cross",
];
const HATCHINGS = ["", "/", ".", "\\", "x", "-"];
const DIVERGING = [[0, "#7f3b08"], [0.25, "#f1a340"], [0.5, "#f7f7f7"], [0.75, "#67a9cf"], [1, "#053061"]];
const IN_INK = new Set(["observed", "combined", "total"]);
const NARROW_PX = 620;
const CHARACTER_PX = 7;

// plotly reads a few HTML tags in any text, links among them.
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function wrapped(text, width) {
  const lines = text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S{${width}}`, "g")) ?? [];
  return lines.map(plain).join("<br>");
}

// Ordered series run from light to dark, which needs no colour vision.
function shade(position) {
  const stops = [[230, 159, 0], [42, 157, 143], [49, 104, 142], [68, 1, 84]];
  const scaled = position * (stops.length - 1);
  const low = Math.min(Math.floor(scaled), stops.length - 2);
  const mixed = stops[low].map((from, i) => from + (stops[low + 1][i] - from) * (scaled - low));
  return `#${mixed.map((part) => Math.round(part).toString(16).padStart(2, "0")).join("")}`;
}

// Styles come from all of the figure's rows, so that a series keeps its look as controls change.
function seriesStyles(figure, allRows, rows) {
  if (!figure.series) {
    return [{ name: "", colour: COLOURS[1], marker: MARKERS[0], markerCount: 0, holds: () => true }];
  }
  const shown = orderedValues(rows, figure.series);
  // Several figures compare models, and a model looks the same in them all.
  const known = figure.series === "model" ? Object.keys(report.values.model) : [];
  const coloured = distinct([...known, ...orderedValues(allRows, figure.series)]).filter((each) => !IN_INK.has(each));
  return shown.map((value, position) => {
    const index = coloured.indexOf(value);
    const isOrdered = typeof value === "number";
    const categorical = IN_INK.has(value) ? INK : COLOURS[index % COLOURS.length];
    return {
      name: plain(valueLabel(figure.series, value)),
      colour: isOrdered ? shade(position / Math.max(shown.length - 1, 1)) : categorical,
      marker: MARKERS.at(index % MARKERS.length),
      hatching: HATCHINGS.at(index % HATCHINGS.length),
      markerCount: isOrdered || value === "observed" ? 0 : shown.length > 2 ? 4 : 1,
      holds: (row) => row[figure.series] === value,
    };
  });
}

function hover({ value }, rows, style) {
  const said = (row) =>
    row[value.column] === null
      ? ""
      : formatNumber(row[value.column], value.format) + formatInterval(row, value.column, value.format);
  return {
    text: rows.map((row) => (style.name ? `${style.name}: ${said(row)}` : said(row))),
    hovertemplate: "%{text}<extra></extra>",
  };
}

function points({ along, value }, rows) {
  return { x: rows.map((row) => row[along.column]), y: rows.map((row) => row[value.column]) };
}

function band(figure, rows, style) {
  const [lower, upper] = ["lower", "upper"].map((end) => `${figure.value.column}_${end}`);
  const bounded = rows.filter((row) => row[lower] != null && row[upper] != null);
  if (!bounded.length) return [];
  const back = [...bounded].reverse();
  return [{
    x: [...bounded, ...back].map((row) => row[figure.along.column]),
    y: [...bounded.map((row) => row[upper]), ...back.map((row) => row[lower])],
    mode: "none",
    fill: "toself",
    fillcolor: style.colour,
    opacity: 0.16,
    hoverinfo: "skip",
  }];
}

// Each gives one series' traces in one panel. The last of them stands in the legend.
const TRACES = {
  lines(figure, rows, style) {
    const { x, y } = points(figure, rows);
    const only = (isKept) => y.map((value, index) => (isKept(rows[index], index) ? value : null));
    const solid = { color: style.colour, width: 2 };
    const dotted = { ...solid, dash: "dot" };
    const isPartlyProjected = rows.some((row) => row.is_projected);
    // Markers are counted back from the line's end. A lone point needs one to be seen at all.
    const step = rows.length === 1 ? 1 : Math.max(Math.ceil(rows.length / style.markerCount), 2);
    const isMarked = (_, index) => Number.isFinite(step) && (rows.length - 1 - index) % step === 0;
    const unhovered = { x, hoverinfo: "skip" };
    return [
      ...band(figure, rows, style),
      { x, y, ...hover(figure, rows, style), mode: "lines", line: isPartlyProjected ? dotted : solid },
      ...(isPartlyProjected ? [{ ...unhovered, y: only((row) => !row.is_projected), mode: "lines", line: solid }] : []),
      {
        ...unhovered,
        y: only(isMarked),
        mode: Number.isFinite(step) ? "lines+markers" : "lines",
        line: rows.every((row) => row.is_projected) ? dotted : solid,
        marker: { color: style.colour, symbol: style.marker, size: 7 },
      },
    ];
  },

  areas: (figure, rows, style) => [{
    ...points(figure, rows),
    ...hover(figure, rows, style),
    stackgroup: "all",
    mode: "lines",
    line: { color: style.colour, width: 1.5 },
    fillpattern: { shape: style.hatching, bgcolor: `${style.colour}55`, fgcolor: style.colour, solidity: 0.15 },
    fillcolor: `${style.colour}55`,
  }],

  bars: (figure, rows, style) => [{
    ...points(figure, rows),
    ...hover(figure, rows, style),
    type: "bar",
    textposition: "none",
    marker: { color: style.colour, pattern: { shape: style.hatching, fillmode: "overlay", solidity: 0.15 } },
  }],

  dots(figure, rows, style, { categories, offset }) {
    const { column } = figure.value;
    const reach = (end) =>
      rows.map((row) => (row[`${column}_${end}`] == null ? null : Math.abs(row[`${column}_${end}`] - row[column])));
    return [{
      x: rows.map((row) => row[column]),
      y: rows.map((row) => categories.indexOf(row[figure.along.column]) + offset),
      ...hover(figure, rows, style),
      mode: "markers",
      marker: { color: style.colour, symbol: style.marker, size: 9 },
      error_x: { array: reach("upper"), arrayminus: reach("lower"), color: style.colour, width: 0, thickness: 1.5 },
    }];
  },

  surface: ({ along, up, value }, rows) => [{
    type: "heatmap",
    x: rows.map((row) => row[along.column]),
    y: rows.map((row) => row[up.column]),
    z: rows.map((row) => row[value.column]),
    coloraxis: "coloraxis",
    hovertemplate: `%{x}, ${up.column} %{y}<br>${value.title}: %{z:${value.format}}<extra></extra>`,
  }],
};

// Left to itself, plotly crowds a long log axis and splits a single year into halves.
function tickStep(axis, rows) {
  const values = orderedValues(rows, axis.column);
  const [low, high] = [values[0], values.at(-1)];
  if (axis.log) return high / low > 8 ? { dtick: "D2" } : {};
  return high - low < 6 && values.every(Number.isInteger) ? { dtick: 1 } : {};
}

function numericAxis(axis, rows, isTitled) {
  return {
    type: axis.log ? "log" : "linear",
    title: { text: isTitled ? axis.title : "", font: { size: 12, color: MUTED }, standoff: 8 },
    tickformat: axis.format.endsWith("%") ? "~%" : "~f",
    ticklabelstandoff: 3,
    minorloglabels: "complete",
    hoverformat: "d",
    nticks: 8,
    ...tickStep(axis, rows),
    gridcolor: GRID,
    zeroline: false,
    automargin: true,
    fixedrange: true,
  };
}

function panelAxes(figure, rows, categories, isFirstColumn, isNarrow) {
  const baseline = { showline: true, linecolor: MUTED, ticks: "outside", tickcolor: MUTED, tickangle: 0 };
  if (figure.kind !== "dots") {
    return {
      x: {
        ...numericAxis(figure.along, rows, true),
        ...baseline,
        showgrid: false,
        nticks: figure.panels || isNarrow ? 6 : 11,
        ...(figure.kind === "bars" && { type: "category", dtick: 1, tickangle: "auto" }),
      },
      y: numericAxis(figure.up ?? figure.value, rows, isFirstColumn),
    };
  }
  return {
    x: { ...numericAxis(figure.value, rows, true), ...baseline, nticks: 5 },
    y: {
      tickvals: categories.map((_, index) => index),
      ticktext: categories.map((value) => wrapped(valueLabel(figure.along.column, value), isNarrow ? 17 : 30)),
      ticklabelstandoff: 8,
      showticklabels: isFirstColumn,
      range: [categories.length - 0.5, -0.5],
      showgrid: false,
      zeroline: false,
      automargin: true,
      fixedrange: true,
    },
  };
}

function referenceLine(figure, id) {
  const [across, at] = figure.kind === "dots" ? ["y", "x"] : ["x", "y"];
  const { reference } = figure.value;
  return {
    type: "line",
    layer: "below",
    line: { color: MUTED, width: 1 },
    [`${across}ref`]: `${across}${id} domain`, [`${across}0`]: 0, [`${across}1`]: 1,
    [`${at}ref`]: `${at}${id}`, [`${at}0`]: reference, [`${at}1`]: reference,
  };
}

function panelTitle(text, id) {
  return {
    text: `<b>${plain(text)}</b>`,
    showarrow: false,
    xref: `x${id} domain`, x: 0, xanchor: "left",
    yref: `y${id} domain`, y: 1, yanchor: "bottom",
  };
}

// The scale is symmetric, and ignores the most extreme cells, such as a pandemic's.
function colourAxis({ value }, rows, place) {
  const sizes = rows.map((row) => Math.abs(row[value.column])).sort((a, b) => a - b);
  const limit = sizes[Math.floor(0.97 * (sizes.length - 1))];
  return {
    colorscale: DIVERGING, cmin: -limit, cmax: limit,
    colorbar: {
      ...place,
      lenmode: "pixels", len: 250, thickness: 10, outlinewidth: 0, tickformat: "~%",
    },
  };
}

// Panels stand side by side where there is room, and one above another on a phone.
function frame(figure, rows, width) {
  const count = (column) => (column ? orderedValues(rows, column).length : 1);
  const isNarrow = width < NARROW_PX;
  const columns = isNarrow ? 1 : Math.min(count(figure.panels), 2);
  const tiers = Math.ceil(count(figure.panels) / columns);
  const categoryPx = Math.max(isNarrow ? 48 : 34, 13 * count(figure.series) + 14);
  const panelPx = figure.kind === "dots" ? count(figure.along.column) * categoryPx : isNarrow ? 220 : 300;
  const gapPx = figure.kind === "bars" ? 105 : 85;
  const entries = orderedValues(rows, figure.series).map((value) => valueLabel(figure.series, value));
  const entryPx = 50 + CHARACTER_PX * Math.max(0, ...entries.map((entry) => entry.length));
  const legendRows = Math.ceil(entries.length / Math.max(Math.floor((width - 80) / entryPx), 1));
  const height = tiers * (panelPx + gapPx) + (figure.up ? 40 : 20 * legendRows);
  const abovePanelsPx = figure.panels ? 28 : 6;
  return {
    height,
    grid: { rows: tiers, columns, pattern: "independent", xgap: 0.13, ygap: gapPx / (panelPx + gapPx) },
    keyPlace: {
      orientation: "h",
      x: 0, xanchor: "left",
      y: 1 + abovePanelsPx / (tiers * (panelPx + gapPx) - gapPx), yanchor: "bottom",
    },
  };
}

function drawChart(target, figure, allRows, rows) {
  const width = target.clientWidth;
  const styles = seriesStyles(figure, allRows, rows);
  const panels = figure.panels ? orderedValues(rows, figure.panels) : [null];
  const categories = figure.kind === "dots" ? orderedValues(rows, figure.along.column) : [];
  const legendTitle = typeof rows[0][figure.series] === "number" ? columnLabel(figure.series) : "";
  const { height, grid, keyPlace } = frame(figure, rows, width);
  const layout = {
    width,
    height,
    grid,
    font: { family: getComputedStyle(target).fontFamily, size: 12, color: INK },
    margin: { l: 10, r: 18, t: 30, b: 45 },
    showlegend: Boolean(figure.series),
    legend: {
      ...keyPlace,
      title: { text: legendTitle, font: { size: 12 } },
      traceorder: "normal",
      maxheight: 1,
    },
    hovermode: ["dots", "surface"].includes(figure.kind) ? "closest" : "x unified",
    dragmode: false,
    barmode: "relative",
    shapes: [],
    annotations: [],
    ...(figure.up && { coloraxis: colourAxis(figure, rows, keyPlace) }),
  };

  const traces = [];
  const inLegend = new Set();
  panels.forEach((panel, index) => {
    const id = index ? index + 1 : "";
    const axes = panelAxes(figure, rows, categories, index % grid.columns === 0, width < NARROW_PX);
    if (index && figure.shared_scale) {
      axes.x.matches = "x";
      axes.y.matches = "y";
    }
    // With a horizontal colour bar, plotly pulls the x axis's title up among the tick labels.
    if (figure.up) axes.x.title.standoff += 20;
    layout[`xaxis${id}`] = axes.x;
    layout[`yaxis${id}`] = axes.y;
    if (panel !== null) layout.annotations.push(panelTitle(valueLabel(figure.panels, panel), id));
    if (figure.value.reference !== null) layout.shapes.push(referenceLine(figure, id));

    styles.forEach((style, position) => {
      const own = rows.filter((row) => style.holds(row) && (panel === null || row[figure.panels] === panel));
      if (!own.length) return;
      const along = figure.along.column;
      if (typeof own[0][along] === "number") own.sort((a, b) => a[along] - b[along]);
      const offset = 0.7 * ((position + 0.5) / styles.length - 0.5);
      const made = TRACES[figure.kind](figure, own, style, { categories, offset });
      for (const trace of made) {
        const showlegend = Boolean(figure.series) && trace === made.at(-1) && !inLegend.has(style);
        const legend = { name: style.name, legendgroup: `${position}`, legendrank: position, showlegend };
        traces.push({ ...trace, ...legend, xaxis: `x${id}`, yaxis: `y${id}` });
      }
      inLegend.add(style);
    });
  });

  return Plotly.react(target, traces, layout, {
    displaylogo: false,
    showTips: false,
    ...(width < NARROW_PX && { displayModeBar: false }),
    modeBarButtons: [["toImage"]],
    toImageButtonOptions: { filename: figure.name, scale: 2 },
  });
}
