// A figure's selected rows as a plotly chart.

const DIVERGING = [
  [0, "#a50f26"],
  [0.25, "#f08f8f"],
  [0.5, "#ffffff"],
  [0.75, "#a3a3a3"],
  [1, "#333333"],
];
const FIXED_AXIS = { fixedrange: true, zeroline: false, automargin: false, tickfont: { color: MUTED } };

// Left to itself, plotly crowds a long log axis and splits a single year into halves.
function tickStep(axis, rows) {
  const values = rows.map((row) => row[axis.column]).filter((value) => value !== null);
  const [low, high] = extent(values);
  if (axis.log) return high / low > 8 ? { dtick: "D2" } : {};
  return high - low < 6 && values.every(Number.isInteger) && values.some(Boolean) ? { dtick: 1 } : {};
}

function numericAxis(axis, rows, range, nticks) {
  return {
    ...FIXED_AXIS,
    type: axis.log ? "log" : "linear",
    tickformat: axis.format.endsWith("%") ? "~%" : "~f",
    ticklabelstandoff: 3,
    minorloglabels: "complete",
    hoverformat: "d",
    gridcolor: GRID,
    nticks,
    ...tickStep(axis, rows),
    ...(range && { range }),
  };
}

function panelAxes(figure, box, { categories, categoryPx }, population) {
  const baseline = { showline: true, linecolor: MUTED, ticks: "outside", tickcolor: MUTED, tickangle: 0 };
  const tickCount = Math.max(Math.floor((box.right - box.left) / 48) + 1, 5);
  if (figure.kind !== "dots") {
    return {
      x: {
        ...numericAxis(figure.along, box.rows, box.across, Math.min(tickCount, 11)),
        ...baseline,
        showgrid: false,
        ...(figure.kind === "bars" && { type: "category", dtick: 1, tickangle: -45 }),
      },
      y: numericAxis(figure.up ?? figure.value, box.rows, box.upward, 8),
    };
  }
  const named = (value) => {
    const name = wrapped(valueLabel(figure.along.column, value), categoryPx, TEXT_PX).map(plain).join("<br>");
    return value === population ? `<b>${name}</b>` : name;
  };
  return {
    x: { ...numericAxis(figure.value, box.rows, null, Math.min(tickCount, 8)), ...baseline },
    y: {
      ...FIXED_AXIS,
      tickfont: { color: INK },
      tickvals: categories.map((_, index) => index),
      ticktext: categories.map(named),
      ticklabelstandoff: 8,
      range: [categories.length - 0.5, -0.5],
      showgrid: false,
    },
  };
}

function panelTexts(figure, box) {
  const name = box.panel === null ? "" : plain(valueLabel(figure.panels, box.panel));
  const unit = figure.kind === "dots" ? "" : (figure.up ?? figure.value).title;
  const below = box.bottom + (figure.kind === "bars" ? 54 : 28);
  return [
    name && textAt(box.start, box.headTop + 4, name, { colour: INK, size: 14, weight: 700 }),
    unit && textAt(box.start, box.top - 22, unit),
    acrossTitle(figure) &&
      textAt((box.left + box.right) / 2, below, acrossTitle(figure), { xanchor: "center" }),
  ].filter(Boolean);
}

function keyTexts(figure, key) {
  const entry = ({ colour, marker, name }) =>
    `<span style="color:${colour}">${figure.kind === "bars" ? "■" : marker[1]} ${plain(name)}</span>`;
  return key.map((styles, index) =>
    textAt(0, 20 * index + 2, styles.map(entry).join("    "), { weight: 600 }),
  );
}

// The scale is symmetric, and ignores the most extreme cells, such as a pandemic's.
function colourAxis({ value }, rows) {
  const sizes = rows.map((row) => Math.abs(row[value.column])).sort((a, b) => a - b);
  const limit = sizes[Math.floor(0.97 * (sizes.length - 1))];
  return {
    colorscale: DIVERGING,
    cmin: -limit,
    cmax: limit,
    colorbar: {
      orientation: "h",
      x: 0,
      xanchor: "left",
      y: 1,
      yanchor: "top",
      ypad: 2,
      lenmode: "pixels",
      len: 250,
      thickness: 10,
      outlinewidth: 0,
      tickformat: "~%",
    },
  };
}

function panelTraces(figure, box, { styles, categories }) {
  const along = figure.along.column;
  const drawn = styles.map((style, position) => {
    const own = box.rows.filter(style.holds);
    if (typeof own[0]?.[along] === "number") own.sort((a, b) => a[along] - b[along]);
    const offset = 0.6 * ((position + 0.5) / styles.length - 0.5);
    const place = { categories, offset, widthPx: box.right - box.left };
    return { style, traces: own.length ? TRACES[figure.kind](figure, own, style, place) : [] };
  });
  if (figure.kind === "lines") drawn.sort((a, b) => (a.style.colour === INK) - (b.style.colour === INK));
  return drawn
    .flatMap(({ traces }) => traces)
    .map((trace) => ({ ...trace, xaxis: `x${box.id}`, yaxis: `y${box.id}` }));
}

function chart(figure, selection, width) {
  const framed = frame(figure, selection, width);
  const { height, boxes, styles } = framed;
  const isCrowded = styles.some((style) => style.isFaint);
  const layout = {
    width,
    height,
    font: { family: FONT, size: TEXT_PX, color: INK },
    margin: { l: 0, r: 0, t: 0, b: 0, autoexpand: false },
    showlegend: false,
    hovermode: isCrowded || ["dots", "surface"].includes(figure.kind) ? "closest" : "x unified",
    dragmode: false,
    barmode: "relative",
    shapes: [],
    annotations: keyTexts(figure, framed.key),
    ...(figure.up && { coloraxis: colourAxis(figure, selection.rows) }),
  };
  for (const box of boxes) {
    const { x, y } = panelAxes(figure, box, framed, selection.population);
    const shared = (axis) => box.id && figure.shared_scale && !box.across && { matches: axis };
    layout[`xaxis${box.id}`] = {
      ...x,
      ...shared("x"),
      anchor: `y${box.id}`,
      domain: [box.left / width, box.right / width],
    };
    layout[`yaxis${box.id}`] = {
      ...y,
      ...shared("y"),
      anchor: `x${box.id}`,
      domain: [1 - box.bottom / height, 1 - box.top / height],
    };
    const added = [...marks(figure, box), ...(framed.isLabelled ? lineLabels(figure, box, framed) : [])];
    layout.shapes.push(...added.map(({ shape }) => shape).filter(Boolean));
    layout.annotations.push(...panelTexts(figure, box), ...added.map(({ text }) => text).filter(Boolean));
  }
  const data = boxes.flatMap((box) => panelTraces(figure, box, framed));
  return { data, layout, config: { displayModeBar: false, showTips: false } };
}
