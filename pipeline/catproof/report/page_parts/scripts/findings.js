// The Findings view: a list of causes, the findings of one, and one finding with its source.

import { button, byId, count, el, option, refill, reveal, searchable, tableOf, tag } from "#dom";
import { FORMS } from "#finding_forms";
import { seriesPlot } from "#plots";
import { Source } from "#source";
import { data, isLive, turnTo } from "#state";

const AT_A_TIME = 100; // entries of the list, which keeps thousands quick
const FACETS = /** @type {const} */ (["source", "series", "rule", "severity", "status"]);
const filters = /** @type {HTMLFormElement} */ (byId("filters"));

/** @type {{cause: Cause, findings: Finding[]}[]} */
let entries = [];
/** @type {Finding | undefined} */
let chosen;
/** @type {Source | undefined} */
let source;
let mostListed = AT_A_TIME;

/** @param {string} name */
const control = (name) => /** @type {HTMLInputElement} */ (filters.elements.namedItem(name));

function offerFacets() {
  for (const facet of FACETS) {
    const select = control(facet);
    const values = [...new Set([select.value, ...data.findings.map((finding) => finding[facet] ?? "")])]
      .filter(Boolean)
      .sort();
    if (values.length + 1 === select.children.length) continue;
    select.replaceChildren(select.children[0], ...values.map((value) => option(value, value, select.value)));
  }
}

function matchingEntries() {
  const wanted = searchable(control("search").value);
  const words = control("search").value.split(/\s+/).map(searchable);
  const isMatch = (/** @type {Finding} */ finding) => {
    const { finding_id, source, row_id, column, rule, printed, message } = finding;
    const text = wanted && searchable([finding_id, source, row_id, column, rule, printed, message].join("|"));
    const isFound = /\d\s*[x×]\s*\d/.test(wanted) ? text.includes(wanted) : words.every((word) => text.includes(word));
    const fits = FACETS.every((facet) => !control(facet).value || finding[facet] === control(facet).value);
    return isFound && fits && (finding.unsafe || !control("unsafe").checked);
  };
  const findingsOf = (/** @type {Cause} */ cause) =>
    cause.findings.flatMap((id) => data.finding.get(id) ?? []).filter(isMatch);
  return data.causes
    .map((cause) => ({ cause, findings: findingsOf(cause) }))
    .filter((entry) => entry.findings.length > 0);
}

/** @param {Finding[]} findings */
const firstToDo = (findings) => findings.find((finding) => finding.is_open) ?? findings[0];

/** @param {Finding} finding */
function tagsOf(finding) {
  return [
    finding.unsafe && finding.is_open && tag("unsafe"),
    finding.status === "open" ? tag(finding.severity) : tag(finding.status),
  ];
}

/** @param {{cause: Cause, findings: Finding[]}} entry */
function listed({ cause, findings }) {
  const first = firstToDo(findings);
  const link = el(
    "a",
    { href: `#${first.finding_id}`, "aria-current": Boolean(chosen && findings.includes(chosen)) && "true" },
    el("b", {}, cause.title),
    " ",
    cause.unsafe && tag("unsafe"),
    cause.open > 0 ? tag(first.severity, `${cause.open} open`) : tagsOf(first),
    el(
      "span",
      { class: "gist" },
      `${cause.rule} · ${cause.where}`,
      findings.length > cause.open && ` · ${count(findings.length, "finding")}`,
    ),
  );
  return el("li", {}, link);
}

function showList() {
  mostListed = Math.max(mostListed, entries.findIndex(({ findings }) => chosen && findings.includes(chosen)) + 1);
  const showMore = () => {
    mostListed += AT_A_TIME;
    showList();
  };
  const matching = entries.reduce((sum, entry) => sum + entry.findings.length, 0);
  byId("shown").textContent = `${matching} of ${data.findings.length}, from ${count(entries.length, "cause")}`;
  refill(
    byId("list"),
    entries.slice(0, mostListed).map(listed),
    entries.length > mostListed && el("li", {}, button("Show more", showMore)),
  );
}

/** @param {Finding[]} findings */
function members(findings) {
  const rows = findings.map((finding) =>
    el(
      "tr",
      { "aria-current": finding === chosen && "true", click: () => turnTo(finding.finding_id) },
      el("td", {}, finding.source),
      el(
        "td",
        {},
        finding.row_id && finding.cells
          ? finding.cells[0].label
          : `${count(finding.row_count, "row")} from line ${finding.line ?? "–"}`,
      ),
      el("td", {}, finding.cells?.[0].words),
      [finding.printed, finding.expected, finding.published].map((text) =>
        el("td", { class: "n" }, text?.slice(0, 30)),
      ),
      el("td", {}, tagsOf(finding)),
    ),
  );
  const titles = ["Catalog", "Row", "Column", "#Printed", "#Expected", "#Published", ""];
  return el("div", { class: "members scroll", "data-keep": findings[0].finding_id }, tableOf(titles, rows));
}

/** @param {Finding} finding */
function figures(finding) {
  const figure = (/** @type {string} */ name, /** @type {string | null | undefined} */ text) =>
    text && el("span", { "data-figure": name }, name, el("b", {}, text));
  if (finding.stale) {
    const { label, old, new: now } = finding.stale;
    return [
      figure("Series and size", label),
      figure("It was decided on", old),
      figure("The catalog now prints", now ?? "no such row"),
    ];
  }
  const expected = finding.status === "open" && figure("Expected", finding.expected);
  return [figure("Printed", finding.printed), expected, figure("Published", finding.published)];
}

/** @param {Finding} finding */
function sourceOf(finding) {
  const table = data.table.get(finding.in_table ?? "");
  const plot = data.plots[finding.plot ?? ""];
  const marks = finding.marks ?? [];
  const boxes = (finding.cells ?? []).flatMap((cell) => (cell.box && cell.page === finding.page ? [cell.box] : []));
  const rowBoxes = table?.page === finding.page ? (table?.rows ?? []).flatMap((row) => (row.box ? [row.box] : [])) : [];
  const marked = marks.flatMap(([, , , box]) => (box ? [box] : []));
  const expected = finding.status === "open" ? Number(finding.expected) : 0;
  const shown = new Source({
    source: finding.source,
    page: finding.page,
    passage: finding.passage,
    boxes: [...rowBoxes, ...boxes, ...marked],
    rowStarts: table && table.passage === finding.passage ? table.rows.map((row) => row.lines[0]) : undefined,
    plots: plot && (() => seriesPlot({ ...plot, marked: finding.marked }, expected, 700, 220)),
  });
  shown.pointAt({ lines: [finding.first ?? 0, finding.last ?? 0], boxes: marked.length > 1 ? [] : boxes, marks });
  return shown;
}

/**
 * @param {Finding} finding
 * @param {Finding[]} fellows
 */
function showDetail(finding, fellows) {
  source = finding.passage ? sourceOf(finding) : undefined;
  const actions =
    isLive &&
    finding.actions?.map((name) => button(name[0].toUpperCase() + name.slice(1), () => begin(name), { id: name }));
  const steps = finding.arithmetic?.map((line) => el("li", { class: line.endsWith("fails") && "fails" }, line));
  refill(
    byId("detail"),
    fellows.length > 1 && members(fellows),
    el(
      "div",
      { class: "title" },
      tagsOf(finding),
      `${finding.source} · ${finding.rule} · `,
      el("a", { href: `#${finding.finding_id}`, title: "Link to this finding" }, finding.finding_id),
      finding.in_table && [" · ", el("a", { href: `#${finding.in_table}/${finding.first}` }, "Show its table")],
      finding.status === "decided" && [" · ", el("a", { href: "#changes" }, "Show the changes")],
    ),
    el("p", { class: "message" }, finding.message),
    el("div", { class: "compare" }, figures(finding), el("div", { class: "bar" }, actions)),
    source?.node,
    steps && el("ul", { class: "arithmetic" }, steps),
  );
  const pane = byId("detail").querySelector(".members");
  if (pane) reveal(pane, pane.querySelector("[aria-current]"), 22);
}

const inOrder = () => entries.flatMap((entry) => entry.findings);

/** @param {string} action */
function begin(action) {
  const finding = chosen;
  if (!isLive || !finding?.actions?.includes(action)) return;
  const order = inOrder().map((one) => one.finding_id);
  const from = order.indexOf(finding.finding_id);
  const following = [...order.slice(from), ...order.slice(0, from)];
  FORMS[action]({
    finding,
    showCell: (cell) =>
      source?.pointAt({ page: cell.page, lines: [cell.at, cell.at], boxes: cell.box ? [cell.box] : [] }),
    afterwards: () => {
      const open = inOrder()
        .filter((one) => one.is_open)
        .map((one) => one.finding_id);
      turnTo(following.find((id) => open.includes(id)) ?? open[0] ?? "findings");
    },
  });
}

/** @param {number} step */
function move(step) {
  const order = inOrder();
  const next = chosen && order[order.indexOf(chosen) + step];
  if (next) turnTo(next.finding_id);
}

/** @param {string} target A finding's id, or "findings" with filters such as "?source=maker". */
function show(target) {
  offerFacets();
  if (target.includes("?")) {
    filters.reset();
    for (const [name, value] of new URLSearchParams(target.slice(target.indexOf("?")))) {
      if (control(name)) Object.assign(control(name), name === "unsafe" ? { checked: true } : { value });
    }
    chosen = undefined;
    history.replaceState(null, "", "#findings");
  }
  entries = matchingEntries();
  const linked = target === chosen?.finding_id ? undefined : data.finding.get(target);
  if (linked && !inOrder().includes(linked)) {
    filters.reset();
    entries = matchingEntries();
  }
  const earlier = inOrder().find((finding) => finding.finding_id === chosen?.finding_id);
  chosen = linked ?? earlier ?? (entries[0] && firstToDo(entries[0].findings));
  showList();
  reveal(byId("list"), byId("list").querySelector("[aria-current]"));
  const entry = entries.find(({ findings }) => chosen && findings.includes(chosen));
  if (chosen && entry) showDetail(chosen, entry.findings);
  else refill(byId("detail"), el("p", {}, "No finding matches."));
}

filters.addEventListener("input", () => turnTo("findings"));
filters.querySelector("[type=reset]")?.addEventListener("click", () => setTimeout(() => turnTo("findings")));
filters.addEventListener("submit", (event) => {
  event.preventDefault();
  control("search").blur();
});

/** @type {View["keys"]} */
const EDITING = {
  a: ["accept", () => begin("accept")],
  s: ["set", () => begin("set")],
  w: ["withhold", () => begin("withhold")],
  d: ["drop", () => begin("drop")],
  r: ["", () => begin("renew")],
};

/** @type {View} */
export const findingsView = {
  show,
  keys: {
    j: ["next", () => move(1)],
    k: ["", () => move(-1)],
    ...(isLive ? EDITING : {}),
    t: ["table", () => chosen?.in_table && location.assign(`#${chosen.in_table}/${chosen.first}`)],
    "/": ["", () => control("search").focus()],
    "+": ["", () => source?.zoomBy(1)],
    "-": ["", () => source?.zoomBy(-1)],
  },
};
