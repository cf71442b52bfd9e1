// How the page's columns, values and numbers are put into words.

const NUMBERED_SERIES = { age: "Age", age_group_start: "From age", birth_cohort: "Born" };

const distinct = (values) => [...new Set(values)];
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

// Strings become text nodes, so nothing from the marts is ever read as markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function columnLabel(column) {
  return report.columns[column] ?? capitalised(column.replaceAll("_", " "));
}

function valueLabel(column, value) {
  const labels = report.values[column] ?? {};
  return Object.hasOwn(labels, value) ? labels[value] : String(value);
}

function seriesLabel(column, value) {
  const label = valueLabel(column, value);
  return column in NUMBERED_SERIES ? `${NUMBERED_SERIES[column]} ${label}` : label;
}

// A column's values: numbers ascending, codes in the order of their labels, the rest as they came.
function orderedValues(rows, column) {
  const values = distinct(rows.map((row) => row[column] ?? null)).filter((value) => value !== null);
  const known = Object.keys(report.values[column] ?? {});
  const rank = (value) => {
    if (typeof value === "number") return value;
    return known.includes(value) ? known.indexOf(value) : known.length;
  };
  return values.sort((a, b) => rank(a) - rank(b));
}

// The part of d3's formats that the outline uses: .2f, .1% and, for anything else, 4 digits.
function formatNumber(value, format = "") {
  const [, places, kind] = format.match(/\.(\d)([f%])/) ?? [];
  const digits = kind
    ? { minimumFractionDigits: places, maximumFractionDigits: places }
    : { maximumSignificantDigits: 4, maximumFractionDigits: 0, roundingPriority: "morePrecision" };
  const style = kind === "%" ? "percent" : "decimal";
  return value
    .toLocaleString("en-US", { ...digits, style, useGrouping: "min2", signDisplay: "negative" })
    .replace("-", "−");
}

function formatInterval(row, column, format) {
  const ends = [row[`${column}_lower`], row[`${column}_upper`]];
  if (ends.some((end) => end == null)) return "";
  return ` (${ends.map((end) => formatNumber(end, format)).join(" to ")})`;
}

const listItem = (text) => element("li", {}, text);

// plotly reads a few HTML tags in any text, links among them, and fills in %{names}.
const plain = (text) => text.replaceAll(/[&<>{]/g, (character) => `&#${character.charCodeAt(0)};`);

const FONT = getComputedStyle(document.body).fontFamily;
const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, size, weight = 400) {
  ruler.font = `${weight} ${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

// The lines that a text takes within a width.
function wrapped(text, width, size, weight) {
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && textWidth(longer, size, weight) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
