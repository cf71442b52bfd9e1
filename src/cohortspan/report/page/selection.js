// Which of a figure's rows its controls select, and the SQL that selects the same.

const EVERY = Symbol("every value");
const PREFERRED_BY = { model: "is_default", source: "is_default", health_measure: "is_headline" };

function unpack(columns) {
  return (columns[0]?.codes ?? []).map((_, index) =>
    Object.fromEntries(columns.map(({ name, values, codes }) => [name, values[codes[index]]])),
  );
}

// Each control offers what the ones before it leave, so no choice gives an empty chart.
function select(figure, allRows, population, chosen) {
  let rows = allRows;
  const conditions = [];
  const keep = (column, value) => {
    const isShared = (row) => row[column] === null;
    const equal = `${column} = ${sqlLiteral(value)}`;
    conditions.push(rows.some(isShared) ? `(${equal} or ${column} is null)` : equal);
    rows = rows.filter((row) => row[column] === value || isShared(row));
  };
  if (rows.some((row) => "population" in row)) keep("population", population);

  const controls = [];
  for (const column of figure.controls) {
    const options = orderedValues(rows, column);
    if (!options.length) continue;
    if (options.length > 1 && [figure.series, figure.panels].includes(column)) {
      options.unshift(EVERY);
    }
    const preferred = rows.find((row) => row[PREFERRED_BY[column]] && row[column])?.[column];
    const fallback = typeof options[0] === "number" ? options.at(-1) : options[0];
    const value = [chosen[column], figure.initial[column], preferred, fallback].find((wanted) =>
      options.includes(wanted),
    );
    controls.push({ column, options, value, preferred });
    if (value !== EVERY) keep(column, value);
  }
  return { rows, controls, sql: narrowed(figure.sql.trim(), conditions) };
}

function sqlLiteral(value) {
  return typeof value === "string" ? `'${value.replaceAll("'", "''")}'` : String(value);
}

function narrowed(sql, conditions) {
  if (!conditions.length) return sql;
  const indented = sql.replaceAll(/^/gm, "    ");
  return `select *\nfrom (\n${indented}\n)\nwhere ${conditions.join("\n    and ")}`;
}
