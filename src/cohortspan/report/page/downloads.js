// A figure's rows as CSV, and its chart as a picture that can stand alone.

const PICTURE = { width: 860, margin: 20, scale: 2 };

function save(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function csv(rows) {
  const columns = Object.keys(rows[0]).filter((column) => column !== "title");
  const cell = (value) => (/[",\n\r]/.test(value ?? "") ? `"${value.replaceAll('"', '""')}"` : (value ?? ""));
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return new Blob(
    lines.map((line) => `${line.map(cell).join(",")}\n`),
    { type: "text/csv" },
  );
}

// The menus are not in the picture, so it says what they were set to.
function choicesInWords(figure, { rows, controls, population }) {
  const place =
    rows[0].population && !figure.compares_populations ? [valueLabel("population", population)] : [];
  const chosen = controls
    .filter(({ column, value }) => ![EVERY, "baseline"].includes(value) && column !== "age")
    .map((control) => `${columnLabel(control.column)}: ${optionLabel(control, control.value)}`);
  return [...place, ...chosen].join(" · ");
}

async function picture(figure, selection) {
  const { width, margin, scale } = PICTURE;
  const inner = width - 2 * margin;
  const drawn = chart(figure, selection, inner);
  const image = new Image();
  image.src = await Plotly.toImage(drawn, {
    format: "png",
    width: inner,
    height: drawn.layout.height,
    scale,
  });
  await image.decode();

  const lines = (text, size, weight, colour) =>
    (text ? wrapped(text, inner, size, weight) : []).map((line) => ({
      line,
      size,
      weight,
      colour,
      height: 1.4 * size,
    }));
  const { release, built_at } = report.release;
  const parts = [
    ...lines(titleOf(figure, selection), 21, 700, INK),
    ...lines(choicesInWords(figure, selection), 14, 400, INK),
    ...lines(captionOf(figure, selection.rows), 13, 400, MUTED),
    { height: 8 },
    { image, height: drawn.layout.height },
    { height: 6 },
    ...orderedValues(selection.rows, "note").flatMap((note) => lines(note, 12, 400, INK)),
    ...lines(sourceLine(figure, selection.rows), 12, 400, MUTED),
    ...lines(`Computed by cohortspan, release ${release} of ${built_at.slice(0, 10)}`, 12, 400, MUTED),
  ];
  const height = Math.ceil(parts.reduce((sum, part) => sum + part.height, 2 * margin - 6));
  const canvas = element("canvas", { width: scale * width, height: scale * height });
  const pen = canvas.getContext("2d");
  pen.scale(scale, scale);
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, width, height);
  let top = margin - 3;
  for (const part of parts) {
    if (part.image) pen.drawImage(image, margin, top, inner, part.height);
    if (part.line) {
      Object.assign(pen, { font: `${part.weight} ${part.size}px ${FONT}`, fillStyle: part.colour });
      pen.fillText(part.line, margin, top + part.size);
    }
    top += part.height;
  }
  return new Promise((resolve) => canvas.toBlob(resolve));
}
