// Each line's name, set at its end.

function lineEnds(figure, box, { styles, labelPx }) {
  const { along, value } = figure;
  let stacked = 0;
  return styles.flatMap((style) => {
    const own = box.rows.filter((row) => style.holds(row) && row[value.column] !== null);
    if (!own.length) return [];
    const last = own.reduce((a, b) => (b[along.column] >= a[along.column] ? b : a));
    const level =
      figure.kind === "areas" ? (stacked += last[value.column]) - last[value.column] / 2 : last[value.column];
    const lines = wrapped(style.name, labelPx, TEXT_PX, 700);
    if (style.isMarked && figure.kind === "lines") lines[0] = `${style.marker[1]} ${lines[0]}`;
    const shown = figure.labels_last_value
      ? [`${formatNumber(last[value.column], value.format)} in ${last[along.column]}`]
      : [];
    const x = xPixel(box, last[along.column]);
    const y = yPixel(box, scaled(value, level));
    const height = LINE_PX * (lines.length + shown.length) + LABEL_GAP_PX;
    return [
      {
        style,
        x,
        y,
        height,
        text: [
          ...lines.map((line) => (style.isFaint ? plain(line) : `<b>${plain(line)}</b>`)),
          ...shown,
        ].join("<br>"),
      },
    ];
  });
}

// Labels that would overlap are pooled, and each pool is centred on its lines' ends.
function spread(labels, top, bottom) {
  const pools = [];
  const settle = (members) => {
    const height = members.reduce((sum, label) => sum + label.height, 0);
    const middle = members.reduce((sum, label) => sum + label.y, 0) / members.length;
    return { members, height, top: Math.max(top, Math.min(middle - height / 2, bottom - height)) };
  };
  for (const label of labels.toSorted((a, b) => a.y - b.y)) {
    let pool = settle([label]);
    while (pools.length && pools.at(-1).top + pools.at(-1).height > pool.top) {
      pool = settle([...pools.pop().members, ...pool.members]);
    }
    pools.push(pool);
  }
  return pools.flatMap(({ members, top: next }) =>
    members.map((label) => ({ ...label, top: (next += label.height) - label.height })),
  );
}

// With no room for every name, the main line and the two outermost keep theirs.
function thoseThatFit(labels, room) {
  if (labels.reduce((sum, label) => sum + label.height, 0) <= room) return labels;
  const ordered = labels.toSorted((a, b) => a.y - b.y);
  return ordered.filter(
    (label, index) => !label.style.isFaint || index === 0 || index === ordered.length - 1,
  );
}

// Names stand in the margin. A line that ends early, or whose name was moved, is led to it.
function lineLabels(figure, box, frame) {
  const [top, bottom] = [box.top - 10, box.bottom + 8];
  return spread(thoseThatFit(lineEnds(figure, box, frame), bottom - top), top, bottom).map((label) => {
    const middle = label.top + label.height / 2;
    const isApart = label.x < box.right - 12 || Math.abs(middle - label.y) > label.height / 2;
    const at = (x, y) => `${x / frame.width},${1 - y / frame.height}`;
    const { colour } = label.style;
    return {
      text: textAt(box.right + 11, label.top + 1, label.text, { colour, name: "line label" }),
      shape: isApart && {
        type: "path",
        xref: "paper",
        yref: "paper",
        layer: "below",
        line: { color: "#c3c9d1", width: 0.7 },
        path: `M${at(label.x + 3, label.y)}L${at(box.right + 3, label.y)}L${at(box.right + 10, middle)}`,
      },
    };
  });
}
