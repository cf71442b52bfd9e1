// A figure's selected rows as a table.

// An interval goes in its estimate's cell, and a column that a control fixes is left out.
function table(figure, { rows, controls, population }) {
  const fixed = controls.filter(({ value }) => value !== EVERY).map(({ column }) => column);
  const hidden = [
    "title",
    ...figure.hidden,
    ...Object.values(PREFERRED_BY),
    ...fixed,
    ...(figure.compares_populations ? [] : ["population"]),
  ];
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
      const text = valueLabel(column, value);
      return element("td", { className: text.length > 45 ? "prose" : text.length > 20 ? "long" : "" }, text);
    }
    const isDrawn = [figure.value?.column, figure.dots?.column].includes(column);
    const format = isDrawn ? figure.value.format : figure.formats[column];
    const interval = element("small", {}, formatInterval(row, column, format));
    return element("td", { className: "number" }, formatNumber(value, format), interval);
  };
  const heading = (column) =>
    element("th", { scope: "col", className: numeric.has(column) ? "number" : "" }, columnLabel(column));
  const body = element("tbody", {});
  for (const row of rows) {
    const isMain = figure.compares_populations ? row.population === population : row.is_default;
    body.append(
      element("tr", { className: isMain ? "main" : "" }, ...columns.map((column) => cell(row, column))),
    );
  }
  return element("table", {}, element("thead", {}, element("tr", {}, ...columns.map(heading))), body);
}
