const PAGE = 100; // list entries made at a time, which keeps thousands of findings quick
const FACETS = ["source", "series", "rule", "severity", "status"];
const filters = byId("filters");
const searchable = new Map(DATA.findings.map((f) =>
  [f, [f.finding_id, f.source, f.row_id, f.column, f.rule, f.printed, f.message].join(" ").toLowerCase().replaceAll("×", "x")]));
const tableOf = new Map(DATA.tables.flatMap((table) => table.findings.map((id) => [id, table])));
let matching = [], listed = 0, selected = null;

const tags = (finding) => [
  finding.unsafe && el("span", { class: "tag unsafe" }, "unsafe"),
  el("span", { class: `tag ${finding.severity}` }, finding.severity),
  pending.has(finding.finding_id) ? el("span", { class: "tag pending" }, `to ${pending.get(finding.finding_id).action}`)
    : finding.status !== "open" && el("span", { class: `tag ${finding.status}` }, finding.status),
];

const listEntry = (finding) => el("li", {},
  el("a", { href: `#${finding.finding_id}`, id: `entry-${finding.finding_id}`, "aria-current": finding === selected && "true" },
    tags(finding), el("b", {}, finding.source), finding.line && ` line ${finding.line}`, el("span", { class: "gist" }, finding.message)));

function listUpTo(count) {
  byId("more")?.remove();
  byId("list").append(...matching.slice(listed, count).map(listEntry));
  listed = Math.max(listed, Math.min(count, matching.length));
  if (listed < matching.length)
    byId("list").append(el("li", { id: "more" }, el("button", { click: () => listUpTo(listed + PAGE) }, "Show more")));
}

function applyFilters() {
  const form = filters.elements;
  const words = form.search.value.toLowerCase().replaceAll("×", "x").split(/\s+/);
  matching = DATA.findings.filter((finding) => (!form.unsafe.checked || finding.unsafe) &&
    FACETS.every((facet) => !form[facet].value || finding[facet] === form[facet].value) &&
    words.every((word) => searchable.get(finding).includes(word)));
  byId("shown").textContent = `${matching.length} of ${DATA.findings.length}`;
  byId("list").replaceChildren();
  listed = 0;
  listUpTo(PAGE);
  select(matching.includes(selected) ? selected : matching[0]);
}

function sourceLine([number, text, marks, inFinding], tabular) {
  const cells = [];
  let start = 0;
  for (const part of tabular ? text.split("\t") : [text]) {
    const cell = el("td", { colspan: !text.includes("\t") && 60 });
    let cursor = 0;
    for (const [at, length] of marks.filter(([at]) => at >= start && at < start + part.length)) {
      cell.append(part.slice(cursor, at - start), el("mark", {}, part.slice(at - start, at - start + length)));
      cursor = at - start + length;
    }
    cell.append(part.slice(cursor));
    cells.push(cell);
    start += part.length + 1;
  }
  const isHeader = tabular && text.replace(/[^\p{L}]/gu, "").length > text.length / 4;
  return el("tr", { class: inFinding ? "own" : isHeader && "wraps" }, el("td", {}, number ?? "⋮"), cells);
}

function decisionControls(finding) {
  const waiting = pending.get(finding.finding_id);
  if (waiting) {
    const undo = () => { pending.delete(finding.finding_id); savePending(); select(finding); };
    const { value, reason } = waiting.entries[0] ?? {};
    return el("div", { class: "actions" }, `To ${waiting.action}${value === undefined ? "" : ` to ${value}`}${reason ? `: ${reason}` : ""}`,
      el("button", { click: undo }, "Undo"));
  }
  const titles = isStale(finding) ? { renew: "It holds for what is printed now", remove: "Delete the decision" }
    : { accept: "Keep what is published", set: "Publish another value", drop: `Leave ${finding.stretch ? "these rows" : "the row"} out` };
  return el("div", { class: "actions" }, Object.entries(titles).map(([action, title]) =>
    el("button", { id: action, title, disabled: !canDo(finding, action) && "", click: () => ask(action) }, action[0].toUpperCase() + action.slice(1))));
}

function ask(action) {
  const finding = selected;
  if (!finding || !canDo(finding, action) || pending.has(finding.finding_id)) return;
  if (isStale(finding)) {
    pending.set(finding.finding_id, { action, entries: action === "renew" ? [finding.renewed] : [], removes: finding.entry });
    savePending();
    return select(finding);
  }
  byId("decision")?.remove();
  const form = decisionForm(finding, action, () => { applyFilters(); select(finding); byId(`entry-${finding.finding_id}`).focus({ preventScroll: true }); });
  byId("detail").querySelector(".compare").after(form);
  form.querySelector("input").focus();
}

function detail(finding) {
  const plot = finding.plot && DATA.plots[finding.source][finding.plot];
  const tabular = finding.excerpt?.some((line) => line[1].includes("\t"));
  const figure = (name, text) => text && el("span", {}, name, el("b", {}, text));
  return el("div", {},
    el("div", {}, tags(finding), el("b", {}, finding.source), finding.page && `, page ${finding.page}`, ` · ${finding.rule} · `,
      el("a", { href: `#${finding.finding_id}`, title: "Link to this finding" }, finding.finding_id),
      tableOf.has(finding.finding_id) && [" · ", el("a", { href: `#${tableOf.get(finding.finding_id).id}` }, "Show its table")]),
    el("p", { class: "message" }, finding.message),
    el("div", { class: "compare" }, figure("Printed", finding.printed),
      figure(finding.status === "open" ? "Expected" : "Published", finding.expected), decisionControls(finding)),
    finding.excerpt && el("h3", {}, "Source"),
    findingPicture(finding),
    finding.excerpt && el("div", { class: "source" }, el("table", {}, finding.excerpt.map((line) => sourceLine(line, tabular)))),
    finding.arithmetic && [el("h3", {}, "Arithmetic"), el("ul", { class: "arithmetic" },
      finding.arithmetic.map((line) => el("li", { class: line.endsWith("fails") && "fails" }, line)))],
    plot && [el("h3", {}, `${plot.y} along the series`), seriesPlot(plot, finding)],
    finding.related && [el("h3", {}, "The same misprint in"),
      ...finding.related.map((id) => el("div", {}, el("a", { href: `#${id}` }, `${findings.get(id).source}, line ${findings.get(id).line}`)))]);
}

function select(finding) {
  byId("list").querySelector("[aria-current]")?.removeAttribute("aria-current");
  selected = finding;
  byId("detail").replaceChildren(finding ? detail(finding) : el("p", {}, "No finding matches."));
  if (!finding) return;
  listUpTo(Math.max(listed, matching.indexOf(finding) + 1));
  const entry = listEntry(finding), list = byId("list");
  byId(`entry-${finding.finding_id}`).parentNode.replaceWith(entry);
  const top = entry.offsetTop;
  list.scrollTop = Math.min(Math.max(list.scrollTop, top + entry.offsetHeight - list.clientHeight), top);
}

function followLink() {
  const finding = findings.get(location.hash.slice(1));
  if (!finding) return;
  if (!matching.includes(finding)) { filters.reset(); applyFilters(); }
  select(finding);
  byId("findings").scrollIntoView();
}

function move(step) {
  const finding = matching[matching.indexOf(selected) + step];
  if (!finding) return;
  history.replaceState(null, "", `#${finding.finding_id}`);
  followLink();
}

for (const facet of FACETS)
  filters.elements[facet].append(...[...new Set(DATA.findings.map((f) => f[facet]))].filter(Boolean).sort().map((value) => el("option", { value }, value)));
filters.addEventListener("input", applyFilters);
filters.addEventListener("reset", () => setTimeout(applyFilters));
filters.addEventListener("submit", (event) => { event.preventDefault(); document.activeElement.blur(); });
for (const link of document.querySelectorAll("[data-filter]"))
  link.addEventListener("click", () => {
    filters.reset();
    filters.elements.source.value = link.dataset.source ?? "";
    if (link.dataset.filter === "unsafe") filters.elements.unsafe.checked = true;
    else filters.elements[link.dataset.filter].value = link.dataset.value;
    applyFilters();
  });
addEventListener("hashchange", followLink);
applyFilters();
followLink();
