function logScale(values, from, to) {
  const low = Math.log(Math.min(...values)) - 0.06, high = Math.log(Math.max(...values)) + 0.06;
  const scale = (value) => from + ((Math.log(value) - low) / (high - low)) * (to - from);
  const steps = high - low > 4 ? [1] : high - low > 1.6 ? [1, 2, 5] : [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
  scale.ticks = [];
  for (let power = Math.floor(low / Math.LN10); power <= high / Math.LN10; power++)
    for (const step of steps) {
      const tick = Number((step * 10 ** power).toPrecision(2));
      if (Math.log(tick) >= low && Math.log(tick) <= high) scale.ticks.push(tick);
    }
  return scale;
}

// A value against size along its series. Ratings grow by powers, so both axes are logarithmic.
function seriesPlot(plot, finding, width = 700, height = 226) {
  const marked = new Set(finding.marked);
  const repaired = finding.status === "repaired";
  const wanted = marked.size && !repaired && Number(finding.expected) > 0 && plot.points[finding.marked[0]][0];
  const x = logScale(plot.points.map((p) => p[0]), 62, width - 10);
  const y = logScale(plot.points.map((p) => p[1]).concat(wanted ? [Number(finding.expected)] : []), height - 36, 10);
  return svg("svg", { viewBox: `0 0 ${width} ${height}`, width, role: "img", "aria-label": `${plot.y} against ${plot.x}` },
    y.ticks.flatMap((tick) => [
      svg("line", { class: "grid", x1: 62, x2: width - 10, y1: y(tick), y2: y(tick) }),
      svg("text", { x: 56, y: y(tick) + 4, "text-anchor": "end" }, String(tick))]),
    x.ticks.map((tick) => svg("text", { x: x(tick), y: height - 21, "text-anchor": "middle" }, String(tick))),
    svg("text", { x: width / 2 + 26, y: height - 4, "text-anchor": "middle" },
      `${plot.x}, mm` + (finding.rule ? ` (red: ${repaired ? "the repaired value" : "this finding"}${wanted ? "; ring: expected" : ""})` : "")),
    plot.points.map(([px, py], index) =>
      svg("circle", { class: marked.has(index) ? "dot marked" : "dot", cx: x(px), cy: y(py), r: marked.has(index) ? 4 : 2.5 },
        svg("title", {}, `${px}: ${py}`))),
    wanted && svg("circle", { class: "wanted", cx: x(wanted), cy: y(Number(finding.expected)), r: 5 }));
}

const HEAT_FULL = 40; // tenths of a percent at which the colour is full
const heatColour = (tenths) =>
  `hsl(${tenths < 0 ? 4 : 215} 75% ${96 - 52 * Math.min(Math.abs(tenths) / HEAT_FULL, 1)}%)`;

function heatMap(map) {
  const size = 11, left = 30, top = 18;
  const width = left + size * map.columns.length + 14, height = top + size * map.rows.length;
  const convention = map.offset ? `, after its ${map.offset > 0 ? "+" : ""}${map.offset}` : "";
  return el("figure", {},
    el("figcaption", {}, el("b", {}, map.source), ` line ${map.line}${convention}`),
    svg("svg", { viewBox: `0 0 ${width} ${height}`, width, role: "img", "aria-label": `K table of ${map.source}` },
      map.columns.map(([limit], j) => limit !== map.columns[j - 1]?.[0] && svg("text", { x: left + j * size, y: 13 }, String(limit))),
      map.rows.map((row, i) => i % 2 === 0 && svg("text", { x: left - 4, y: top + i * size + 9, "text-anchor": "end" }, String(row))),
      map.cells.flatMap((row, i) => row.map((tenths, j) => tenths !== null &&
        svg("rect", { x: left + j * size, y: top + i * size, width: size - 1, height: size - 1, fill: heatColour(tenths) },
          svg("title", {}, `pn ${map.rows[i]}, σ ${map.columns[j][0]}, C ${map.columns[j][1]}: ${tenths / 10} %`))))));
}

function showHeatMaps(from = 0) {
  const more = el("button", { click: () => { more.remove(); showHeatMaps(from + 6); } }, "Show more tables");
  byId("heat-maps").append(...DATA.heatMaps.slice(from, from + 6).map(heatMap), DATA.heatMaps[from + 6] ? more : "");
}
showHeatMaps();
byId("heat-maps").before(el("p", { class: "aside" }, DATA.heatMaps.length
  ? `Pressure down; yield limit and C across. Red: below the formula, so the hub is too thin. Blue: above. Full colour at ${HEAT_FULL / 10} %.`
  : "These catalogs print no K table."));
