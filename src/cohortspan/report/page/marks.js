// What a chart marks behind its lines: a reference level, years of shock, and breaks in a survey.

const PANDEMICS = [
  [1918, 1920],
  [2020, 2023],
];
const MARK_PX = 10.5;

function referenceLine(figure, { id }) {
  const [across, at] = figure.kind === "dots" ? ["y", "x"] : ["x", "y"];
  const { reference } = figure.value;
  return {
    type: "line",
    layer: "below",
    line: { color: MUTED, width: 1 },
    [`${across}ref`]: `${across}${id} domain`,
    [`${across}0`]: 0,
    [`${across}1`]: 1,
    [`${at}ref`]: `${at}${id}`,
    [`${at}0`]: reference,
    [`${at}1`]: reference,
  };
}

function shocks() {
  const runs = [];
  for (const year of report.shock_years.toSorted((a, b) => a - b)) {
    if (runs.at(-1)?.last === year - 1) runs.at(-1).last = year;
    else runs.push({ first: year, last: year });
  }
  const isPandemic = ({ first, last }) => PANDEMICS.some(([from, to]) => first >= from && last <= to);
  return runs.map((run) => ({ ...run, name: isPandemic(run) ? "Pandemic" : "Shock" }));
}

// A year is shaded only where the lines are observed up to it. A projection from before it knew none.
function shockMarks(box) {
  const years = box.rows.filter((row) => !row.is_projected).map((row) => row.year);
  const isSeen = ({ first, last }) =>
    years.some((year) => year >= first) && years.some((year) => year <= last);
  return shocks()
    .filter(isSeen)
    .map(({ first, last, name }) => {
      const [x0, x1] = [first - 0.5, Math.min(last + 0.5, box.across[1])];
      const start = Math.min(xPixel(box, x0) + 2, box.right + 12 - textWidth(name, MARK_PX));
      return {
        shape: { ...upright(box, x0, x1), type: "rect", fillcolor: "#eceef1", line: { width: 0 } },
        text: textAt(start, box.top, name, { size: MARK_PX }),
      };
    });
}

function breakYears(rows) {
  const isShown = ({ population, health_measure }) =>
    rows.some((row) => row.population === population && row.health_measure === health_measure);
  return distinct(report.survey_breaks.filter(isShown).map(({ year }) => year)).sort((a, b) => a - b);
}

function breakMarks(box) {
  const years = breakYears(box.rows).filter((year) => year > box.across[0] + 1 && year <= box.across[1]);
  let freeFrom = box.left - 8;
  return years.map((year) => {
    const x = xPixel(box, year - 0.5);
    const hasRoom = x - textWidth("changed", MARK_PX) - 3 > freeFrom;
    freeFrom = x;
    const place = { size: MARK_PX, xanchor: "right", yanchor: "bottom", align: "right" };
    return {
      shape: {
        ...upright(box, year - 0.5, year - 0.5),
        type: "line",
        line: { color: "#8b94a1", width: 1, dash: "3px,3px" },
      },
      text: hasRoom && textAt(x - 3, box.bottom - 3, "Survey<br>changed", place),
    };
  });
}

const upright = ({ id }, x0, x1) => ({
  layer: "below",
  xref: `x${id}`,
  x0,
  x1,
  yref: `y${id} domain`,
  y0: 0,
  y1: 1,
});

function marks(figure, box) {
  const isOverTime = figure.kind === "lines" && figure.along.column === "year";
  return [
    ...(isOverTime ? shockMarks(box) : []),
    ...(figure.marks_survey_breaks ? breakMarks(box) : []),
    ...(figure.value.reference === null ? [] : [{ shape: referenceLine(figure, box) }]),
  ];
}
