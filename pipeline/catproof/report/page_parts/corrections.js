// What a steward has changed in a table, what the table then gives, and the hints that say so.
const FIELDS = new Map(DATA.fields.map(([field, symbol, name, quantity]) => [field, { symbol, name, quantity }]));
const ESSENTIAL = ["bore_mm", "outer_diameter_mm", "torque_nm"];
const fieldOf = (name) => FIELDS.get(name?.split(":")[0]);
const catalogKey = (source) => `c-${source}`;
const changesOf = (key) => corrections.get(key) ?? {};
const twinsOf = (table) => DATA.tables.filter((other) => other !== table && other.source === table.source && table.header &&
  other.header === table.header && other.columns.length === table.columns.length);

function correct(key, change) {
  corrections.set(key, { ...changesOf(key), ...change, on: hintsOf(key) });
  savePending();
}

const written = (table, key) => table.hints.findLast((hint) => key in hint)?.[key];
const sharesColumns = (table) => changesOf(table.id).same_header ?? written(table, "same_header") ?? false;
const isPageSkipped = (table) => changesOf(catalogKey(table.source)).pages?.[table.page] ?? DATA.catalogs[table.source].skipped.includes(table.page);
const isSkipped = (table) => changesOf(table.id).skip ?? (table.state === "skipped" && (!isPageSkipped(table) || !!written(table, "skip")) &&
  !DATA.catalogs[table.source].skipped.includes(table.page));
const isChecked = (table) => changesOf(table.id).checked ?? table.is_checked;
const newName = (table, name) => Object.entries(changesOf(catalogKey(table.source)).rename ?? {}).find(([old]) => old === name)?.[1] ?? name;
const seriesOf = (table) => changesOf(table.id).series ?? (table.series.length ? table.series.map((name) => newName(table, name)) : [null]);
const isNamedByCatalog = (table) => table.series.length > 0 && table.series.every(Boolean) && !written(table, "series") && !changesOf(table.id).series;

// Each column as it would be published: a steward's choice here or in a table with the same header, else the reading.
function columnsOf(table) {
  const lent = [...corrections.keys()].map((key) => tables.get(key)).filter((other) => other && sharesColumns(other) && twinsOf(other).includes(table));
  const chosen = Object.assign({}, ...[...lent, table].map((one) => changesOf(one.id).columns));
  const taken = Object.values(chosen).map((choice) => choice.field);
  return table.columns.map((column, j) => {
    if (j in chosen) return { ...column, ...chosen[j], ground: chosen[j].field && "steward", reason: "chosen here", is_open: false };
    const field = column.field ?? column.proposed;
    return field && taken.includes(field) ? { ...column, field: null, ground: null, is_open: true } : { ...column, field };
  });
}

const lacking = (columns) => ESSENTIAL.filter((field) => !columns.some((column) => column.field === field));

function stateOf(table) {
  if (isSkipped(table) || isPageSkipped(table)) return "skipped";
  if (table.state === "superseded") return table.state;
  const columns = columnsOf(table), change = changesOf(table.id);
  const isSteered = columns.some((column) => column.reason === "chosen here") || change.series || change.kind || table.state === "skipped";
  if (!isSteered) return table.state;
  return lacking(columns).length && (table.state !== "published" || lacking(table.columns).length < lacking(columns).length) ? "withheld" : "published";
}

// The entries that replace those which lead to the table now. Series side by side have one each.
function entriesOf(table) {
  const change = changesOf(table.id), [anchor, page] = table.anchor;
  const entry = Object.assign({ anchor }, page && { page }, ...table.hints.toReversed());
  const names = change.series ?? table.hints.map((hint) => hint.series).filter(Boolean);
  const isWithheld = table.state !== "published" && stateOf(table) === "published" && table.state !== "skipped";
  const columns = columnsOf(table).map((column, j) => [j + 1, column]).filter(([position, { field }]) => position - 1 in (change.columns ?? {}) || (isWithheld && field));
  if (columns.length) {
    entry.columns = { ...entry.columns, ...Object.fromEntries(columns.map(([position, { field, unit }]) =>
      [position, field && fieldOf(field).quantity && unit ? { field, unit } : field])) };
    if (table.header) entry.header = table.header;
  }
  Object.assign(entry, { series: names[0], kind: change.kind ?? entry.kind, skip: change.skip ?? entry.skip, same_header: sharesColumns(table),
    checked: "checked" in change ? change.checked && table.fingerprint : entry.checked });
  const further = names.slice(1).map((series) => ({ anchor: entry.anchor, page: entry.page, series, checked: entry.checked || undefined }));
  return [entry, ...further].map((one) => Object.fromEntries(Object.entries(one).filter(([, value]) => value)))
    .filter((one) => Object.keys(one).some((key) => !["anchor", "page", "header"].includes(key)));
}

function changedHints() {
  const hints = Object.create(null);
  for (const [key, change] of corrections) {
    const table = tables.get(key), own = hints[table?.source ?? key.slice(2)] ??= {};
    if (table) {
      (own.replaces ??= []).push(...table.hints.map((hint) => hint.anchor));
      (own.tables ??= []).push(...entriesOf(table));
    } else {
      const pages = (skip) => Object.keys(change.pages ?? {}).filter((page) => change.pages[page] === skip).map(Number);
      Object.assign(own, { maker: change.maker, rename: change.rename, skip_pages: pages(true), keep_pages: pages(false) });
    }
  }
  return hints;
}
