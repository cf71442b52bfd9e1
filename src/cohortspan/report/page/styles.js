// How each series looks. colours.yml gives the colours their meanings.

const INK = report.colours.main.shades[0];
const MUTED = "#566070";
const GRID = "#e8ebef";
const MARKERS = [
  ["circle", "●"],
  ["square", "■"],
  ["diamond", "◆"],
  ["triangle-up", "▲"],
  ["triangle-down", "▼"],
  ["x", "✖"],
  ["star", "★"],
  ["cross", "✚"],
];

function shade([first, last = first], position) {
  const channel = (colour, index) => parseInt(colour.slice(1 + 2 * index, 3 + 2 * index), 16);
  const mixed = [0, 1, 2].map(
    (index) => channel(first, index) * (1 - position) + channel(last, index) * position,
  );
  return `#${mixed.map((part) => Math.round(part).toString(16).padStart(2, "0")).join("")}`;
}

function colourOf(column, value, { rows, population }) {
  const among = (values) => (values.length > 1 ? values.indexOf(value) / (values.length - 1) : 0.4);
  if (typeof value === "number")
    return shade(report.colours.ordered.shades, among(orderedValues(rows, column)));
  const isPreferred = (row) => row[column] === value && row[PREFERRED_BY[column]];
  if (column === "population" ? value === population : rows.some(isPreferred)) return INK;
  const { shades, series } =
    Object.values(report.colours).find(({ series }) => series[column]?.includes(value)) ??
    report.colours.comparison;
  return shade(shades, among(orderedValues(rows, column).filter((each) => series[column]?.includes(each))));
}

// More intervals than this would hide each other. The pointer still gives them.
const hasBands = ({ series }, rows) => orderedValues(rows, series).length <= 4;

function seriesStyles(figure, selection) {
  const column = figure.series;
  if (!column) return [{ name: "", colour: INK, marker: MARKERS[0], hasBand: true, holds: () => true }];
  const values = orderedValues(selection.rows, column);
  const colours = values.map((value) => colourOf(column, value, selection));
  return values.map((value, index) => {
    const colour = colours[index];
    const alike = values.filter((_, other) => colours[other] === colour);
    return {
      name: seriesLabel(column, value),
      colour,
      marker: MARKERS[(figure.kind === "lines" ? alike.indexOf(value) : index) % MARKERS.length],
      // Lines of one colour are told apart by markers, until there are too many to help.
      isMarked: alike.length > 1 && alike.length <= MARKERS.length && colour !== INK,
      hasBand: hasBands(figure, selection.rows),
      isFaint: alike.length > MARKERS.length,
      holds: (row) => row[column] === value,
    };
  });
}
