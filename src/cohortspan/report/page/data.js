// The page's data, as report/page_data.py packed it.

async function unzipped(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const report = await unzipped(document.getElementById("data").textContent);

// Only one population's rows are unpacked, unless the figure compares them.
function rowsOf(figure, population) {
  const { count, columns } = report.results[figure.name];
  const cell = ({ values, codes }, index) => values[codes ? codes[index] : index];
  const place = !figure.compares_populations && columns.find(({ name }) => name === "population");
  const rows = [];
  for (let index = 0; index < count; index++) {
    if (place && ![population, null].includes(cell(place, index))) continue;
    const row = {};
    for (const column of columns) row[column.name] = cell(column, index);
    rows.push(row);
  }
  return rows;
}
