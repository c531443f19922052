// The Tables view: each table as printed, beside its rows as read.
const MOST_LISTED = 300;
const normal = (text) => text.toLowerCase().replaceAll("×", "x").replace(/[\s-]/g, "");
const printedOf = (cell) => Array.isArray(cell) ? cell[0] : cell ?? "";
const numberOf = (cell) => Array.isArray(cell) ? cell[1] : /^[0-9]+(\.[0-9]+)?$/.test(cell ?? "") ? Number(cell) : null;
const haystacks = new Map();
let current = null, shownTables = [], mostListed = MOST_LISTED, chosenRows = [];
let isTurned = false; // lines of text are wide, so they stand above their table unless the steward turns that

function haystack(table) {
  if (!haystacks.has(table)) haystacks.set(table, [table.source, table.title, ...table.series, table.header,
    ...table.rows.map((row) => row.cells.map(printedOf).join("|"))].map((text) => normal(text ?? "")).join("\n"));
  return haystacks.get(table);
}

const titleOf = (table) => seriesOf(table).filter(Boolean).join(", ") || table.title || "Unnamed table";
const tag = (kind, text) => el("span", { class: `tag ${kind}` }, text);
const count = (n, word) => `${n} ${word}${n === 1 ? "" : "s"}`;

function tableTags(table) {
  const state = stateOf(table), others = table.findings.length - table.questions;
  if (state !== table.state) return [tag("pending", `will be ${state}`)];
  return [state !== "published" && tag(state === "withheld" ? "warning" : "", state), isChecked(table) && tag("decided", "checked"),
    state === "published" && table.questions > 0 && !isChecked(table) && tag("warning", count(table.questions, "question")),
    others > 0 && tag("error", count(others, "finding")), corrections.has(table.id) && tag("pending", "changed")];
}

function listTables() {
  const wanted = normal(byId("table-search").value);
  shownTables = DATA.tables.filter((table) => !wanted || haystack(table).includes(wanted));
  const entries = shownTables.slice(0, mostListed).map((table) => el("li", {},
    el("a", { href: `#${table.id}`, "aria-current": table === current && "true" }, el("b", {}, titleOf(table)), " ", tableTags(table),
      el("span", { class: "gist" }, `${table.source}, page ${table.page} · ${count(table.height, "row")}`))));
  const more = shownTables[mostListed] && el("li", {}, el("button", { click: () => { mostListed += MOST_LISTED; listTables(); } }, "Show more"));
  byId("table-list").replaceChildren(...entries, more || "");
}

function change(key, what) {
  const focused = document.activeElement?.name, scrolled = [...byId("table-detail").querySelectorAll(".scroll")].map((n) => [n.scrollLeft, n.scrollTop]);
  correct(key, what);
  showTable(current);
  byId("table-detail").querySelectorAll(".scroll").forEach((node, index) => node.scrollTo(...scrolled[index] ?? [0, 0]));
  if (focused) byId("table-detail").querySelector(`[name="${focused}"]`)?.focus({ preventScroll: true });
}

const later = (action) => (event) => setTimeout(() => action(event.target)); // once the focus has moved on
const option = (value, text, chosen) => el("option", { value, selected: value === chosen && "" }, text);

function columnHead(table, column, j) {
  const field = fieldOf(column.field), units = DATA.units[field?.quantity] ?? [];
  const choose = (name, unit, size) => change(table.id, { columns: { ...changesOf(table.id).columns, [j]: { field: name, unit, size } } });
  const chooseField = (name) => {
    const quantity = fieldOf(name)?.quantity, known = DATA.units[quantity] ?? [[]];
    const symbol = column.header?.match(/(?<![\p{L}\d])\p{L}\d?(?![\p{L}\d])/u)?.[0] ?? `L${j + 1}`;
    const printed = known.find(([unit]) => unit && column.header?.split(/[\s()[\]]+/).includes(unit));
    choose(name === "dimension" ? `dimension:${symbol}` : name || null,
      ...(quantity && quantity === field?.quantity && column.unit ? [column.unit, column.size] : printed ?? known[name.endsWith("_n") ? 1 : 0]));
  };
  const known = column.unit && !units.some(([name]) => name === column.unit) ? [[column.unit, column.size], ...units] : units;
  const symbolOf = (name, { symbol }) => name === "dimension" ? column.field?.split(":")[1] ?? "length" : symbol;
  return el("th", { class: [column.is_open && "open", !column.field && "unused"].filter(Boolean).join(" "), title: [column.header, field?.name, column.reason].filter(Boolean).join("\n") },
    el("div", { class: "printed" }, el("i", {}, j + 1), " ", column.header ?? "no header"),
    el("select", { name: `field-${j + 1}`, "aria-label": `Field of column ${j + 1}`, change: (event) => chooseField(event.target.value) },
      option("", column.is_open ? "?" : "–", column.field ? null : ""),
      [...FIELDS].map(([name, one]) => option(name, `${symbolOf(name, one)}${"\u2003".repeat(9)}${one.name}`, column.field?.split(":")[0]))),
    el("select", { name: `unit-${j + 1}`, "aria-label": `Unit of column ${j + 1}`, class: !field?.quantity && "void",
      change: (event) => choose(column.field, ...known.find(([name]) => name === event.target.value)) },
    field?.quantity && !column.unit && option("", "?", ""), field?.quantity && known.map(([name]) => option(name, name, column.unit))),
    el("div", { class: "ground" }, column.ground ?? (column.field ? "proposed" : column.is_open ? "withheld" : "not used"),
      field?.quantity && column.size !== 1 && column.size && !column.field.endsWith("_n") && el("div", {}, `→ ${units[0][0]}`)));
}

function valueOf(cell, column) {
  const number = numberOf(cell);
  return number === null || !fieldOf(column.field)?.quantity ? number : number * (column.size ?? 1) * (column.field.endsWith("_n") ? 1000 : 1);
}

function cellOf(row, column, j, table) {
  const printed = printedOf(row.cells[j]), mark = column.field === table.columns[j].field && row.marks?.[j];
  const value = mark ? mark[1] : column.field && fieldOf(column.field).quantity ? valueOf(row.cells[j], column) ?? printed : printed;
  const text = typeof value === "number" ? String(Number(value.toPrecision(value < 1e5 ? 5 : 9))) : value ?? "null";
  return el("td", { class: mark ? mark[0] : column.is_open ? "open" : !column.field && "unused", title: text !== printed && `printed: ${printed || "nothing"}` },
    mark && mark[2] ? el("a", { href: `#${mark[2]}` }, text) : text);
}

function chooseRow(table, index, extend) {
  const ends = extend && chosenRows.length ? [chosenRows[0], index].sort((a, b) => a - b) : chosenRows.join() === String(index) ? [0, -1] : [index, index];
  chosenRows = Array.from({ length: ends[1] - ends[0] + 1 }, (_, n) => ends[0] + n);
  byId("table-detail").querySelectorAll(".read tbody tr").forEach((tr, n) => tr.classList.toggle("chosen", chosenRows.includes(n)));
  const products = chosenRows.flatMap((n) => table.rows[n].products ?? []), isDropped = products.every(([id]) => pending.has(id));
  const submit = (event) => {
    event.preventDefault();
    for (const product of products)
      if (isDropped) pending.delete(product[0]);
      else pending.set(product[0], { action: "drop", entries: [dropEntry(table.source, product, event.target.elements.reason.value.trim())] });
    savePending();
    showTable(table);
  };
  byId("drop-rows")?.remove();
  if (products.length) byId("table-detail").querySelector(".controls").after(el("form", { id: "drop-rows", class: "actions", submit },
    !isDropped && el("input", { name: "reason", required: "", pattern: ".*\\S.*", "aria-label": "Reason", placeholder: "Reason (required). Shift-click a row to reach further" }),
    el("button", { class: "primary" }, `${isDropped ? "Keep" : "Drop"} ${count(products.length, "row")}`)));
}

function printedPane(table) {
  if (table.area) return framed(table, tableFrame(table), `Page ${table.page} of ${table.source}`, el("div", { id: "band" }));
  const lines = table.lines ?? [], tabular = lines.some(([, text]) => text.includes("\t"));
  if (lines.filter(([, text]) => text.length > 24).length < lines.length / 5 && table.rows[1]?.line > table.rows[0].line + 2) {
    const starts = new Set(table.rows.map((row) => row.line)), joined = []; // one cell per line: a row to a line is easier to compare
    for (const [number, text] of lines)
      if (starts.has(number) || !joined.length) joined.push([number, text]);
      else joined.at(-1)[1] += ` ¦ ${text}`;
    return el("div", { class: "source" }, el("table", {}, joined.map(([number, text]) =>
      el("tr", { "data-line": number, class: !starts.has(number) && "wraps" }, el("td", {}, number), el("td", {}, el("div", {}, text.replace(/\s+/g, " ")))))));
  }
  return el("div", { class: "source" }, el("table", {}, lines.map(([number, text]) => fill(sourceLine([number, text, []], tabular), { "data-line": number }, []))));
}

function pointAt(table, row) {
  const pane = byId("table-detail");
  pane.querySelector(".source .own")?.classList.remove("own");
  pane.querySelector(`[data-line="${row.line}"]`)?.classList.add("own");
  if (!table.area || !row.box) return;
  const frame = tableFrame(table);
  placed(byId("band"), [frame[0], row.box[1], frame[2], row.box[3]], frame);
}

// A new name is that of the whole series, unless the table has none, has one by a hint, or is to be named alone.
function rename(table, n, value) {
  const catalog = catalogKey(table.source), names = seriesOf(table);
  if (isNamedByCatalog(table) && !changesOf(table.id).is_alone) change(catalog, { rename: { ...changesOf(catalog).rename, [table.series[n]]: value } });
  else change(table.id, { series: names.map((old, k) => k === n ? value : old ?? `${value} (${k + 1})`) });
}

function controls(table) {
  const catalog = catalogKey(table.source), twins = twinsOf(table).length, names = seriesOf(table);
  const text = (name, label, value, action) => el("label", {}, label, " ", el("input", { name, value: value ?? "", size: 12, placeholder: name === "series-0" && table.title, change: later((input) => input.value.trim() && action(input.value.trim())) }));
  const box = (name, label, on, action) => el("label", {}, el("input", { type: "checkbox", name, checked: on && "", change: (event) => action(event.target.checked) }), ` ${label}`);
  const kind = changesOf(table.id).kind ?? table.kind;
  return el("div", { class: "controls" },
    names.map((name, n) => text(`series-${n}`, n ? "and" : "Series", name, (value) => rename(table, n, value))),
    isNamedByCatalog(table) && box("only-this", "Name only this table", changesOf(table.id).is_alone, (is_alone) => change(table.id, { is_alone })),
    text("maker", "Maker", changesOf(catalog).maker ?? DATA.catalogs[table.source].maker, (maker) => change(catalog, { maker })),
    el("select", { name: "kind", "aria-label": "Kind", change: (event) => change(table.id, { kind: event.target.value }) },
      !kind && option("", "Kind unknown", ""), DATA.kinds.map((one) => option(one, one.replace("_", " "), kind))),
    box("checked", "Checked", isChecked(table), (checked) => change(table.id, { checked })),
    box("skip", "Skip table", isSkipped(table), (skip) => change(table.id, { skip })),
    box("skip-page", `Skip page ${table.page}`, isPageSkipped(table), (skip) => change(catalog, { pages: { ...changesOf(catalog).pages, [table.page]: skip } })),
    twins > 0 && box("same-header", `Also for ${count(twins, "table")} with this header`, sharesColumns(table), (same_header) => change(table.id, { same_header })),
    corrections.has(table.id) && el("button", { click: () => { corrections.delete(table.id); savePending(); showTable(table); } }, "Undo"));
}

// The readings that the checker would leave. One click chooses all their columns, and Undo takes them back.
function offers(table) {
  const isChosen = (offer) => Object.entries(offer.columns).every(([j, { field, unit }]) => {
    const chosen = changesOf(table.id).columns?.[j];
    return chosen?.field === field && chosen.unit === unit;
  });
  const choose = (offer) => change(table.id, { columns: { ...(offer.is_whole ? {} : changesOf(table.id).columns), ...offer.columns } });
  return table.offers.length > 0 && el("div", { class: "offers" }, "Would hold: ", table.offers.map((offer, n) =>
    el("button", { name: `offer-${n}`, "aria-pressed": String(isChosen(offer)), click: () => choose(offer) }, offer.text)));
}

function ratingPlots(table, columns) {
  const at = (field) => columns.findIndex((column) => column.field === field);
  const across = at("shaft_mm") >= 0 ? at("shaft_mm") : at("bore_mm");
  return ["torque_nm", "axial_force_kn"].map(at).filter((j) => j >= 0 && across >= 0).map((j) => {
    const points = table.rows.map((row) => [valueOf(row.cells[across], columns[across]), valueOf(row.cells[j], columns[j]), row.marks?.[j]]).filter(([x, y]) => x > 0 && y > 0);
    const plot = { x: fieldOf(columns[across].field).name, y: fieldOf(columns[j].field).name, points };
    return points.length > 1 && el("figure", {}, el("figcaption", {}, plot.y), seriesPlot(plot, { marked: points.flatMap((p, n) => p[2] ? [n] : []) }, 380, 150));
  });
}

function showTable(table) {
  current = table;
  chosenRows = [];
  listTables();
  if (!table) return byId("table-detail").replaceChildren(el("p", {}, DATA.tables.length ? "No table matches." : "These catalogs hold no product table."));
  const columns = columnsOf(table), state = stateOf(table), wanted = normal(byId("table-search").value);
  const needed = lacking(columns).map((field) => fieldOf(field).name).join(", ");
  const rowOf = (row, index) => el("tr", { mouseenter: () => pointAt(table, row), click: (event) => event.target.matches("a") || chooseRow(table, index, event.shiftKey),
    class: [row.products?.some(([, , quality]) => quality === "suspect") && "doubted", row.products?.some(([id]) => pending.has(id)) && "dropped",
      wanted.length > 3 && normal(row.cells.map(printedOf).join("|")).includes(wanted) && "hit"].filter(Boolean).join(" ") },
  columns.map((column, j) => cellOf(row, column, j, table)));
  byId("table-detail").replaceChildren(...[
    el("div", { class: "title" }, el("b", {}, titleOf(table)), ` ${table.source}, page ${table.page}, line ${table.line} `, tableTags(table),
      state === "withheld" && el("span", { class: "bad", id: "needed" }, needed ? ` To publish it, choose the columns of: ${needed}.` : " To publish it, name its series or its kind."),
      table.rows.length < table.height && ` The first ${table.rows.length} of ${table.height} rows.`),
    controls(table),
    table.findings.length > 0 && el("ul", { class: "questions" }, table.findings.map((id) => el("li", {}, el("a", { href: `#${id}` }, findings.get(id).message.replace(/^[^:]*lines? [0-9–]+: /, (place) => findings.get(id).row_id ? place : ""))))),
    offers(table),
    el("div", { class: `both ${state} ${!table.area !== isTurned ? "stacked" : "beside"}` },
      el("div", { class: "as-printed" }, el("div", { class: "scroll" }, printedPane(table)), el("div", { class: "plots" }, ratingPlots(table, columns))),
      el("div", { class: "scroll" }, el("table", { class: "read" }, el("thead", {}, el("tr", {}, columns.map((column, j) => columnHead(table, column, j)))), el("tbody", {}, table.rows.map(rowOf))))),
  ].filter(Boolean));
  const hit = byId("table-detail").querySelector(".hit"), entry = byId("table-list").querySelector("[aria-current]"), list = byId("table-list");
  if (hit) hit.closest(".scroll").scrollTop = hit.offsetTop - 200;
  if (entry) list.scrollTop = Math.min(Math.max(list.scrollTop, entry.offsetTop + entry.offsetHeight - list.clientHeight), entry.offsetTop);
}

function openTable(table) {
  if (table && !shownTables.includes(table)) byId("table-search").value = "";
  if (table) history.replaceState(null, "", `#${table.id}`);
  mostListed = Math.max(mostListed, DATA.tables.indexOf(table) + 1);
  showTable(table);
  byId("tables").scrollIntoView();
}

const moveTable = (step) => openTable(shownTables[shownTables.indexOf(current) + step] ?? current);
const followTableLink = () => tables.has(location.hash.slice(1)) && openTable(tables.get(location.hash.slice(1)));
const searchTables = () => { listTables(); showTable(shownTables.includes(current) ? current : shownTables[0]); };
byId("table-search").addEventListener("input", searchTables);
for (const link of document.querySelectorAll("[data-tables]"))
  link.addEventListener("click", () => { byId("table-search").value = link.dataset.tables; current = null; searchTables(); });
addEventListener("hashchange", followTableLink);
showTable(DATA.tables[0]);
followTableLink();
