// Which of a figure's rows its controls select, and the SQL that selects the same.

const EVERY = "*";
const PREFERRED_BY = { model: "is_default", source: "is_default", health_measure: "is_headline" };

// Each control offers what the ones before it leave, so no choice gives an empty chart.
function select(figure, allRows, population) {
  let rows = allRows;
  const conditions = [];
  const keep = (column, value) => {
    const isShared = (row) => row[column] === null;
    const equal = `${column} = ${sqlLiteral(value)}`;
    conditions.push(rows.some(isShared) ? `(${equal} or ${column} is null)` : equal);
    rows = rows.filter((row) => row[column] === value || isShared(row));
  };
  if (!figure.compares_populations && rows.some((row) => "population" in row)) keep("population", population);

  const controls = [];
  for (const column of figure.controls) {
    const options = orderedValues(rows, column);
    if (!options.length) continue;
    const apart = options.filter((option) => option !== "both");
    if (apart.length > 1 && [figure.series, figure.panels].includes(column)) options.unshift(EVERY);
    const preferred = rows.find((row) => row[PREFERRED_BY[column]] && row[column])?.[column];
    const chosen = options.find(
      (option) => String(option) === address.choices.get(`${figure.name}.${column}`),
    );
    const fallback =
      typeof options[0] === "number" ? lastOfTheFullest(figure, rows, column, options) : options[0];
    const value = [chosen, figure.initial[column], preferred, fallback].find((wanted) =>
      options.includes(wanted),
    );
    controls.push({ column, options, value, preferred });
    if (value !== EVERY) keep(column, value);
    else if (options.includes("both")) {
      conditions.push(`${column} != 'both'`);
      rows = rows.filter((row) => row[column] !== "both");
    }
  }
  return { rows, controls, population, sql: narrowed(report.results[figure.name].sql.trim(), conditions) };
}

// The latest year may have only some of the series.
function lastOfTheFullest({ series }, rows, column, options) {
  const counts = options.map(
    (option) => distinct(rows.filter((row) => row[column] === option).map((row) => row[series])).length,
  );
  return options[counts.lastIndexOf(Math.max(...counts))];
}

function sqlLiteral(value) {
  return typeof value === "string" ? `'${value.replaceAll("'", "''")}'` : String(value);
}

function narrowed(sql, conditions) {
  if (!conditions.length) return sql;
  const indented = sql.replaceAll(/^/gm, "    ");
  return `select *\nfrom (\n${indented}\n)\nwhere ${conditions.join("\n    and ")}`;
}

function optionLabel({ column, preferred }, option) {
  if (option === EVERY) return column === "sex" ? "Women and men" : "All";
  if (column === "age" && option === 0) return "Birth";
  return valueLabel(column, option) + (column === "model" && option === preferred ? " (default)" : "");
}

function titleOf(figure, { rows, controls }) {
  const age = controls.find(({ column, value }) => column === "age" && value !== EVERY);
  return (rows[0].title ?? figure.title) + (age ? ` at ${age.value || "birth"}` : "");
}
