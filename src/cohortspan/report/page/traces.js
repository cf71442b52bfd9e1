// One series in one panel, as plotly's traces.

function hover(column, { value }, rows, name) {
  const said = (row) =>
    row[column] === null
      ? ""
      : formatNumber(row[column], value.format) + formatInterval(row, column, value.format);
  return {
    meta: column,
    text: rows.map((row) => plain(name ? `${name}: ${said(row)}` : said(row))),
    hovertemplate: "%{text}<extra></extra>",
  };
}

function points(figure, rows, style, column = figure.value.column) {
  return {
    x: rows.map((row) => row[figure.along.column]),
    y: rows.map((row) => row[column]),
    ...hover(column, figure, rows, style.name),
  };
}

function whiskers(column, rows, colour) {
  const reach = (end, sign) =>
    rows.map((row) =>
      row[`${column}_${end}`] == null ? null : sign * (row[`${column}_${end}`] - row[column]),
    );
  return {
    array: reach("upper", 1),
    arrayminus: reach("lower", -1),
    color: colour,
    width: 0,
    thickness: 1.5,
  };
}

// A band is broken wherever the rows have no interval.
function bands({ along, value }, rows, style) {
  const [lower, upper] = ["lower", "upper"].map((end) => `${value.column}_${end}`);
  const runs = [[]];
  for (const row of rows) {
    if (row[lower] != null && row[upper] != null) runs.at(-1).push(row);
    else if (runs.at(-1).length) runs.push([]);
  }
  return runs
    .filter((run) => run.length)
    .map((run) => ({
      x: [...run, ...run.toReversed()].map((row) => row[along.column]),
      y: [...run.map((row) => row[upper]), ...run.toReversed().map((row) => row[lower])],
      mode: "none",
      fill: "toself",
      fillcolor: style.colour,
      opacity: style.colour === INK ? 0.1 : 0.15,
      hoverinfo: "skip",
    }));
}

function line(figure, rows, style) {
  const whole = points(figure, rows, style);
  const only = (isKept) => ({
    x: whole.x,
    y: whole.y.map((value, index) => (isKept(index) ? value : null)),
    hoverinfo: "skip",
  });
  const solid = { color: style.colour, width: style.isFaint ? 1 : style.isMarked ? 1.6 : 2.2 };
  const isPartlyProjected = rows.some((row) => row.is_projected);
  // Markers are counted back from the line's end. A lone point needs one to be seen at all.
  const isSparse = rows.length < (figure.one_line_per ? 2 : 8);
  const step = isSparse ? 1 : Math.ceil(rows.length / 4);
  return [
    ...(style.hasBand ? bands(figure, rows, style) : []),
    { ...whole, mode: "lines", line: isPartlyProjected ? { ...solid, dash: "dot" } : solid },
    isPartlyProjected && { ...only((index) => !rows[index].is_projected), mode: "lines", line: solid },
    (style.isMarked || isSparse) && {
      ...only((index) => (rows.length - 1 - index) % step === 0),
      mode: "markers",
      cliponaxis: false,
      marker: { color: style.colour, symbol: style.marker[0], size: 7 },
    },
  ].filter(Boolean);
}

function dotsAroundLine(figure, rows, style, widthPx) {
  const { column, name } = figure.dots;
  const own = rows.filter((row) => row[column] != null);
  if (!own.length) return [];
  return [
    {
      ...points(figure, own, { name: `${style.name}, ${name}` }, column),
      mode: "markers",
      marker: { color: "#fff", size: widthPx < 280 ? 3.5 : 5, line: { color: style.colour, width: 1 } },
      error_y: { ...whiskers(column, own, `${style.colour}66`), thickness: 1 },
    },
  ];
}

const TRACES = {
  lines(figure, rows, style, { widthPx }) {
    const partOf = (row) => row[figure.one_line_per];
    const named = (part) =>
      part == null ? style : { ...style, name: `${columnLabel(figure.one_line_per)} ${part}` };
    return [
      ...distinct(rows.map(partOf)).flatMap((part) =>
        line(
          figure,
          rows.filter((row) => partOf(row) === part),
          named(part),
        ),
      ),
      ...(figure.dots ? dotsAroundLine(figure, rows, style, widthPx) : []),
    ];
  },

  areas: (figure, rows, style) => [
    {
      ...points(figure, rows, style),
      stackgroup: "all",
      mode: "lines",
      line: { color: "#fff", width: 1 },
      fillcolor: style.colour,
    },
  ],

  bars: (figure, rows, style) => [
    {
      ...points(figure, rows, style),
      type: "bar",
      textposition: "none",
      marker: { color: style.colour, line: { color: "#fff", width: 0.5 } },
    },
  ],

  dots: (figure, rows, style, { categories, offset }) => [
    {
      x: rows.map((row) => row[figure.value.column]),
      y: rows.map((row) => categories.indexOf(row[figure.along.column]) + offset),
      ...hover(figure.value.column, figure, rows, style.name),
      mode: "markers",
      marker: { color: style.colour, symbol: style.marker[0], size: 9 },
      error_x: whiskers(figure.value.column, rows, style.colour),
    },
  ],

  surface: ({ along, up, value }, rows) => [
    {
      type: "heatmap",
      meta: value.column,
      x: rows.map((row) => row[along.column]),
      y: rows.map((row) => row[up.column]),
      z: rows.map((row) => row[value.column]),
      coloraxis: "coloraxis",
      hovertemplate: `%{x}, ${up.column} %{y}<br>${value.title}: %{z:${value.format}}<extra></extra>`,
    },
  ],
};
