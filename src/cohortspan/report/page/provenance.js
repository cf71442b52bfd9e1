// What a figure rests on, and what an empty one needs, from the release's analysis_status.

const ORIGINS = {
  extracts: "From loaded files",
  user_table: "From supplied tables",
  starter: "From cohortspan's starter tables",
  published: "From published figures",
};

function statusesOf(keys, population) {
  return keys.flatMap((key) => {
    const input = report.inputs[key];
    const parts = new RegExp(`^(${input.parts})$`);
    return report.statuses
      .filter((status) => status.analysis === input.analysis && parts.test(status.part))
      .filter((status) => !population || [population, null].includes(status.population))
      .map((status) => ({ ...status, input }));
  });
}

function isUsed({ input, part, status }, rows) {
  if (status === "not_run" || rows.every((row) => input.unused_by.includes(row.model))) return false;
  return !input.part_column || rows.some((row) => row[input.part_column] === part);
}

function inputName({ input, part, input_origin }) {
  if (input.part_column) return `${input.name} “${valueLabel(input.part_column, part)}”`;
  return input.source && input_origin !== "user_table" ? `${input.name} (${input.source})` : input.name;
}

const noted = (status) => `${capitalised(inputName(status))}: ${status.note}`;

function showProvenance(node, figure, rows) {
  // A panel's figures are the same whichever population is chosen.
  const used = statusesOf(figure.rests_on, rows[0].population).filter((status) => isUsed(status, rows));
  const said = Object.entries(ORIGINS).flatMap(([origin, opening]) => {
    const own = used.filter((status) => status.input_origin === origin);
    const isNoted = (status) => status.input.is_always_noted && status.note;
    const names = distinct(own.filter((status) => !isNoted(status)).map(inputName));
    return [
      ...own.filter(isNoted).map((status) => `${opening}: ${inputName(status)}. ${status.note}`),
      ...(names.length ? [`${opening}: ${names.join("; ")}.`] : []),
    ];
  });
  node.querySelector(".basis").replaceChildren(...said.map(listItem));
  const withNotes = used.filter((status) => status.note);
  node.querySelector(".inputs ul")?.replaceChildren(...distinct(withNotes.map(noted)).map(listItem));
}

function showNeeds(notice, section, emptyFigures, population) {
  notice.hidden = !emptyFigures.length;
  const lacking = statusesOf(section.needs_inputs, population).filter(
    ({ status, note }) => status !== "complete" && note,
  );
  const titles = emptyFigures.map((figure) => `“${figure.title}”`).join(", ");
  notice.replaceChildren(
    element("p", {}, element("b", {}, "Nothing to show for: "), `${titles}.`),
    element("p", {}, section.needs),
    element("ul", {}, ...distinct(lacking.map(({ part, note }) => `${part}: ${note}`)).map(listItem)),
  );
}
