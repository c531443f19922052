// A value along its series, and the departures of a K table from its formula.

import { el, svg } from "#dom";

const MARGIN = { left: 62, right: 10, top: 10, bottom: 36 };
const FULL_COLOUR = 40; // tenths of a percent

/**
 * @param {number[]} values
 * @param {number} from
 * @param {number} to
 */
function logScale(values, from, to) {
  const low = Math.log(Math.min(...values)) - 0.06;
  const high = Math.log(Math.max(...values)) + 0.06;
  let steps = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
  if (high - low > 1.6) steps = high - low > 4 ? [1] : [1, 2, 5];
  const ticks = [];
  for (let power = Math.floor(low / Math.LN10); power <= high / Math.LN10; power += 1) {
    ticks.push(...steps.map((step) => Number((step * 10 ** power).toPrecision(2))));
  }
  return {
    at: (/** @type {number} */ value) => from + ((Math.log(value) - low) / (high - low)) * (to - from),
    ticks: ticks.filter((tick) => Math.log(tick) >= low && Math.log(tick) <= high),
  };
}

/**
 * Ratings grow by powers of the size, so both axes are logarithmic.
 * @param {Plot} plot
 * @param {number} expected Is drawn as a ring beside the first marked point, if it is above 0.
 */
export function seriesPlot(plot, expected = 0, width = 480, height = 200) {
  const marked = new Set(plot.marked);
  const wantedAt = expected > 0 && plot.marked?.length ? plot.points[plot.marked[0]][0] : 0;
  const ys = plot.points.map(([, y]) => y).concat(wantedAt ? [expected] : []);
  const x = logScale(
    plot.points.map(([across]) => across),
    MARGIN.left,
    width - MARGIN.right,
  );
  const y = logScale(ys, height - MARGIN.bottom, MARGIN.top);
  const gridLines = y.ticks.map((tick) => [
    svg("line", { class: "grid", x1: MARGIN.left, x2: width - MARGIN.right, y1: y.at(tick), y2: y.at(tick) }),
    svg("text", { x: MARGIN.left - 6, y: y.at(tick) + 4, "text-anchor": "end" }, tick),
  ]);
  const dots = plot.points.map(([across, up], index) => {
    const look = marked.has(index) ? { class: "dot marked", r: 4 } : { class: "dot", r: 2.5 };
    return svg("circle", { ...look, cx: x.at(across), cy: y.at(up) }, svg("title", {}, `${across}: ${up}`));
  });
  const drawing = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, width, role: "img", "aria-label": `${plot.y} against ${plot.x}` },
    gridLines,
    x.ticks.map((tick) => svg("text", { x: x.at(tick), y: height - 21, "text-anchor": "middle" }, tick)),
    svg("text", { x: (width + MARGIN.left) / 2, y: height - 4, "text-anchor": "middle" }, `${plot.x}, mm`),
    dots,
    wantedAt > 0 && svg("circle", { class: "wanted", cx: x.at(wantedAt), cy: y.at(expected), r: 5 }),
  );
  return el(
    "figure",
    {},
    el("figcaption", {}, plot.y, marked.size > 0 && "; red: in doubt", wantedAt > 0 && "; ring: expected"),
    drawing,
  );
}

/** @param {number} tenths */
function heatColour(tenths) {
  return `hsl(${tenths < 0 ? 4 : 215} 75% ${96 - 52 * Math.min(Math.abs(tenths) / FULL_COLOUR, 1)}%)`;
}

export const HEAT_LEGEND =
  "Pressure runs down, and yield limit and C across. Red is below the formula, so that the hub is too thin, and blue " +
  `above it. The colour is full at ${FULL_COLOUR / 10} %.`;

/** @param {HeatMap} map */
export function heatMap(map) {
  const [size, left, top] = [11, 30, 18];
  const width = left + size * map.columns.length + 14;
  const convention = map.offset ? `, after its ${map.offset > 0 ? "+" : ""}${map.offset}` : "";
  const squares = map.cells.map((row, i) =>
    row.map((tenths, j) => {
      if (tenths === null) return null;
      const title = svg(
        "title",
        {},
        `pn ${map.rows[i]}, σ ${map.columns[j][0]}, C ${map.columns[j][1]}: ${tenths / 10} %`,
      );
      return svg(
        "rect",
        { x: left + j * size, y: top + i * size, width: size - 1, height: size - 1, fill: heatColour(tenths) },
        title,
      );
    }),
  );
  const drawing = svg(
    "svg",
    {
      viewBox: `0 0 ${width} ${top + size * map.rows.length}`,
      width,
      role: "img",
      "aria-label": `K table of ${map.source}`,
    },
    map.columns.map(
      ([limit], j) => limit !== map.columns[j - 1]?.[0] && svg("text", { x: left + j * size, y: 13 }, limit),
    ),
    map.rows.map(
      (row, i) => i % 2 === 0 && svg("text", { x: left - 4, y: top + i * size + 9, "text-anchor": "end" }, row),
    ),
    squares,
  );
  return el("figure", {}, el("figcaption", {}, el("b", {}, map.source), ` line ${map.line}${convention}`), drawing);
}
