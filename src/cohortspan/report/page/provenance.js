// What a figure rests on, from the release's analysis_status.

const ORIGINS = {
  extracts: "from loaded files",
  user_table: "from a supplied table",
  starter: "from cohortspan's starter tables",
  published: "from published figures",
};

function statusesUnder(figure, rows) {
  // A panel's figures are the same whichever population is chosen.
  const populations = distinct(rows.map((row) => row.population));
  return figure.rests_on.flatMap((key) => {
    const input = report.inputs[key];
    const parts = new RegExp(`^(${input.parts})$`);
    const sourceOf = ({ population }) =>
      report.sources[key].find((row) => row.population === population)?.source;
    return report.statuses
      .filter((status) => status.analysis === input.analysis && parts.test(status.part))
      .filter((status) => !populations[0] || [...populations, null].includes(status.population))
      .filter(
        (status) => status.status !== "not_run" && !rows.every((row) => input.unused_by.includes(row.model)),
      )
      .filter((status) => !input.part_column || rows.some((row) => row[input.part_column] === status.part))
      .map((status) => ({ ...status, input, source: sourceOf(status) ?? input.source }));
  });
}

function inputName({ input, part, input_origin, source, note }) {
  const name = input.part_column ? valueLabel(input.part_column, part) : input.name;
  if (input_origin === "user_table") return `${name} (supplied table)`;
  if (input.part_column && note?.includes("subsample")) return `${name}, partly or wholly a subsample`;
  return source ? `${name} (${source})` : name;
}

function sourceLine(figure, rows) {
  const names = distinct(
    statusesUnder(figure, rows)
      .filter((status) => status.input_origin)
      .map(inputName),
  );
  if (figure.credit) names.push(figure.credit);
  return names.length ? `Data: ${names.join(" · ")}` : "";
}

function aboutTheData(figure, rows) {
  const said = (status) => {
    const place = figure.compares_populations ? `${valueLabel("population", status.population)}: ` : "";
    return `${place}${[inputName(status), ORIGINS[status.input_origin]].filter(Boolean).join(", ")}. ${status.note ?? ""}`;
  };
  return distinct(statusesUnder(figure, rows).map(said));
}
