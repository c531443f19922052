// The Tables view: each table as it is printed, above its rows as they are published.

import { button, byId, count, el, refill, reveal, searchable, tag } from "#dom";
import { seriesPlot } from "#plots";
import { actAtOnce, ask } from "#server";
import { Source } from "#source";
import { data, isLive, turnTo } from "#state";
import { chooseKind, correctColumns, nameMaker, rename } from "#table_forms";
import { Grid, printedOf } from "#table_grid";

const AT_A_TIME = 300;
const search = /** @type {HTMLInputElement} */ (byId("table-search"));

/** @type {WeakMap<Table, string>} */
const searchTexts = new WeakMap();
/** @type {Table[]} */
let matching = [];
/** @type {{table: Table, grid: Grid, source: Source, target: string} | undefined} */
let shown;
let mostListed = AT_A_TIME;
let isBeside = false;

/** @param {Row} row */
const textOfRow = (row) => searchable(row.cells.map(printedOf).join("|"));

/** @param {Table} table */
function textOfTable(table) {
  if (!searchTexts.has(table)) {
    const names = [table.source, table.title, ...table.series, table.header].map((text) => searchable(text ?? ""));
    searchTexts.set(table, [...names, ...table.rows.map(textOfRow)].join("\n"));
  }
  return searchTexts.get(table) ?? "";
}

/** @param {Table} table */
const titleOf = (table) => table.series.filter(Boolean).join(", ") || table.title || "Unnamed table";

/** @param {Table} table */
function tagsOf(table) {
  const findings = table.findings.length - table.questions;
  return [
    table.state !== "published" && tag(table.state),
    table.is_checked && tag("decided", "checked"),
    table.state === "published" && table.questions > 0 && tag("warning", count(table.questions, "question")),
    findings > 0 && tag("error", count(findings, "finding")),
  ];
}

/** @param {Table | undefined} current */
function showList(current) {
  mostListed = Math.max(mostListed, current ? matching.indexOf(current) + 1 : 0);
  const entries = matching.slice(0, mostListed).map((table) => {
    const where = el("span", { class: "gist" }, `${table.source}, page ${table.page} · ${count(table.height, "row")}`);
    const link = { href: `#${table.id}`, "aria-current": table === current && "true" };
    return el("li", {}, el("a", link, el("b", {}, titleOf(table)), " ", tagsOf(table), where));
  });
  const showMore = () => {
    mostListed += AT_A_TIME;
    showList(current);
  };
  refill(byId("table-list"), entries, matching.length > mostListed && el("li", {}, button("Show more", showMore)));
}

/** @param {Table} table */
function heading(table) {
  const facts = [
    data.catalog.get(table.source)?.maker ?? "maker unknown",
    table.kind?.replace("_", " ") ?? "kind unknown",
  ];
  const needed =
    table.lacking.length > 0
      ? `choose the columns of ${table.lacking.join(", ")}`
      : "confirm its columns, or name its series";
  return el(
    "div",
    { class: "title" },
    el("b", {}, titleOf(table)),
    tagsOf(table),
    `${facts.join(", ")} · page ${table.page}, line ${table.line} `,
    button(
      "Why?",
      () =>
        ask(
          "Why it is read so",
          table.rulings.map((ruling) => el("p", {}, ruling)),
        ),
      { id: "why" },
    ),
    table.state === "withheld" && el("span", { class: "bad", id: "needed" }, ` To publish it, ${needed}.`),
    table.rows.length < table.height && ` The first ${table.rows.length} of ${table.height} rows are shown.`,
  );
}

/**
 * @param {Table} table
 * @param {Grid} grid
 */
function toolbar(table, grid) {
  const { id, source, page } = table;
  const isSkipped = table.hints.some((hint) => hint.skip);
  const isPageSkipped = Boolean(
    data.catalog.get(source)?.completeness.pages.find((pages) => pages.first === page)?.is_skipped,
  );
  /** @type {(name: string, text: string, isOn: boolean, request: object) => Child} */
  const toggle = (name, text, isOn, request) =>
    button(text, () => actAtOnce({ ...request, is_on: !isOn }), { id: name, "aria-pressed": String(isOn) });
  return el(
    "div",
    { class: "bar" },
    button("Columns", () => correctColumns(table, Math.max(grid.choice.column, 0)), { id: "columns" }),
    button("Name", () => rename(table), { id: "name" }),
    button("Kind", () => chooseKind(table), { id: "kind" }),
    button("Maker", () => nameMaker(source), { id: "maker" }),
    toggle("checked", "Checked", table.is_checked, { action: "mark", mark: "checked", table: id }),
    toggle("skip", "Skip table", isSkipped, { action: "mark", mark: "skip", table: id }),
    toggle("skip-page", `Skip page ${page}`, isPageSkipped, { action: "skippage", source, page }),
    el("span", { class: "aside" }, "\u2003Chosen rows:"),
    button("Set", () => grid.begin("set"), { id: "set-cell", "data-on-rows": true }),
    button("Withhold", () => grid.begin("withhold"), { id: "withhold-cells", "data-on-rows": true }),
    button("Drop", () => grid.begin("drop"), { id: "drop-rows", "data-on-rows": true }),
  );
}

/** @param {Table} table */
function offers(table) {
  const choices = table.offers.map(({ text, columns }) =>
    button(text, () => actAtOnce({ action: "columns", table: table.id, columns }), { disabled: !isLive }),
  );
  return choices.length > 0 && el("div", { class: "bar offers" }, "Would hold:", choices);
}

/** @param {Table} table */
function questions(table) {
  const links = table.findings.map((id) => el("li", {}, el("a", { href: `#${id}` }, data.finding.get(id)?.message)));
  return links.length > 0 && el("ul", { class: "questions" }, links);
}

/** @param {Row[]} rows */
const boxesOf = (rows) => rows.flatMap((row) => (row.box ? [row.box] : []));

/**
 * @param {Table} table
 * @param {string} target
 */
function showTable(table, target) {
  const source = new Source({
    source: table.source,
    page: table.page,
    passage: table.passage,
    boxes: boxesOf(table.rows),
    rowStarts: table.rows.map((row) => row.lines[0]),
    plots: table.plots.length > 0 ? () => table.plots.map((plot) => seriesPlot(plot)) : undefined,
  });
  const grid = new Grid(table, (rows) => {
    source.pointAt(
      rows.length > 0 ? { lines: [rows[0].lines[0], rows[rows.length - 1].lines[1]], boxes: boxesOf(rows) } : {},
    );
    for (const one of document.querySelectorAll("[data-on-rows]"))
      one.toggleAttribute("disabled", grid.chosenProducts.length === 0);
  });
  const both = el("div", { class: isBeside ? "both beside" : "both" }, source.node, grid.node);
  refill(
    byId("table-detail"),
    heading(table),
    isLive && toolbar(table, grid),
    questions(table),
    offers(table),
    both,
    grid.strip,
  );
  const row = rowMeant(table, target);
  const isRedrawn = shown?.table.id === table.id && shown.target === target && shown.grid.choice.to >= 0;
  grid.choice = shown && isRedrawn ? shown.grid.choice : { from: row, to: row, column: -1 };
  grid.showChoice();
  shown = { table, grid, source, target };
}

/**
 * The row at the line that the address names after a slash, or else the first that the search finds. -1 is none.
 * @param {Table} table
 * @param {string} target
 */
function rowMeant(table, target) {
  const [, line] = target.split("/");
  const wanted = searchable(search.value);
  if (line) return table.rows.findIndex((row) => row.lines[1] >= Number(line));
  return wanted.length > 3 ? table.rows.findIndex((row) => textOfRow(row).includes(wanted)) : -1;
}

/** @param {string} target */
function show(target) {
  const linked = data.table.get(target.split("/")[0]);
  if (linked && !textOfTable(linked).includes(searchable(search.value))) search.value = "";
  const wanted = searchable(search.value);
  matching = data.tables.filter((table) => !wanted || textOfTable(table).includes(wanted));
  const table = linked ?? matching.find((one) => one.id === shown?.table.id) ?? matching[0];
  showList(table);
  reveal(byId("table-list"), byId("table-list").querySelector("[aria-current]"));
  if (table) return showTable(table, target);
  shown = undefined;
  refill(
    byId("table-detail"),
    el("p", {}, data.tables.length > 0 ? "No table matches." : "These catalogs hold no product table."),
  );
}

/** @param {number} step */
function move(step) {
  const next = shown && matching[matching.indexOf(shown.table) + step];
  if (next) turnTo(next.id);
}

function turn() {
  isBeside = !isBeside;
  byId("table-detail").querySelector(".both")?.classList.toggle("beside", isBeside);
}

search.addEventListener("input", () => {
  shown?.grid.choose(-1, -1, false);
  turnTo("tables");
});
search.addEventListener("keydown", (event) => event.key === "Enter" && search.blur());

/** @param {string} id */
const press = (id) => () => document.getElementById(id)?.click();

/** @type {View["keys"]} */
const EDITING = {
  c: ["columns", press("columns")],
  n: ["name", press("name")],
  v: ["checked", press("checked")],
  x: ["", press("skip")],
  s: ["", press("set-cell")],
  w: ["", press("withhold-cells")],
  d: ["", press("drop-rows")],
};

/** @type {View} */
export const tablesView = {
  show,
  keys: {
    j: ["next", () => move(1)],
    k: ["", () => move(-1)],
    ...(isLive ? EDITING : {}),
    b: ["beside", turn],
    f: ["", () => location.assign(`#${shown?.table.findings[0] ?? "findings"}`)],
    "/": ["", () => search.focus()],
    "+": ["", () => shown?.source.zoomBy(1)],
    "-": ["", () => shown?.source.zoomBy(-1)],
    ArrowDown: ["", (event) => shown?.grid.step(1, 0, event.shiftKey)],
    ArrowUp: ["", (event) => shown?.grid.step(-1, 0, event.shiftKey)],
    ArrowRight: ["", () => shown?.grid.step(0, 1, true)],
    ArrowLeft: ["", () => shown?.grid.step(0, -1, true)],
  },
};
