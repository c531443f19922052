// Decisions and corrections made on this page wait in the browser until they are downloaded and a build has taken them in.
const STORE = `catproof ${location.pathname}`;
const findings = new Map(DATA.findings.map((finding) => [finding.finding_id, finding]));
const tables = new Map(DATA.tables.map((table) => [table.id, table]));
const pending = new Map(); // per finding or row: its action, its new entries, and the entry that it removes
const corrections = new Map(); // per table or catalog: what is to change, and the hints that this was made on
const hintsOf = (key) => JSON.stringify(tables.get(key)?.hints ?? DATA.catalogs[key.slice(2)] ?? null);
try {
  const stored = JSON.parse(localStorage.getItem(STORE));
  const rows = new Set(DATA.tables.flatMap((table) => table.rows.flatMap((row) => (row.products ?? []).map(([id]) => id))));
  for (const [key, made] of stored.pending) if (rows.has(key) || (findings.has(key) && findings.get(key).status !== "decided")) pending.set(key, made);
  for (const [key, made] of stored.corrections) if (made.on === hintsOf(key) && made.on !== "null") corrections.set(key, made);
} catch { /* without storage, they last as long as the page is open */ }

function savePending() {
  try { localStorage.setItem(STORE, JSON.stringify({ pending: [...pending], corrections: [...corrections] })); } catch { /* as above */ }
  const count = pending.size + corrections.size;
  byId("download").textContent = `Download decisions (${count})`;
  byId("download").disabled = !count;
}

const isStale = (finding) => finding.rule === "decision-stale";
const canDo = (finding, action) => isStale(finding) ? action === "remove" || (action === "renew" && !!finding.renewed)
  : finding.status !== "decided" && ({ accept: !["file-unreadable", "hint-misfit"].includes(finding.rule), set: !!finding.settable,
    drop: !!(finding.row_printed || finding.stretch) })[action];

const dropEntry = (source, [row, printed], reason) => ({ action: "drop", source, row, printed, reason, digest: DATA.catalogs[source].digest });

// `shift` is what another catalog's table adds to the same figure.
function entriesFor(finding, action, form, shift = 0) {
  const reason = form.elements.reason.value.trim(), source = finding.source;
  if (action === "drop")
    return (finding.stretch ?? [[finding.row_id, finding.row_printed]])
      .map((row, index) => ({ finding: index ? undefined : finding.finding_id, ...dropEntry(source, row, reason) }));
  const entry = { finding: finding.finding_id, action, source, row: finding.row_id };
  if (action === "accept") Object.assign(entry, { column: finding.column, printed: finding.printed ?? "", published: finding.published ?? undefined });
  if (action === "set") {
    const found = finding.settable?.find(([name]) => name === form.elements.column.value);
    if (!found) return [];
    const text = form.elements.value.value.trim();
    Object.assign(entry, { column: found[0], printed: found[1], value: found[2] ? text : Number((Number(text) + shift).toPrecision(12)) });
  }
  return [{ ...entry, reason, within: finding.row_printed, series: finding.row_id ? undefined : finding.series, digest: DATA.catalogs[source].digest }];
}

function decisionForm(finding, action, done) {
  const value = el("input", { name: "value", required: "", size: 10, "aria-label": "Value", placeholder: "Value" });
  const column = el("select", { name: "column", "aria-label": "Column", change: () => prepare() },
    (finding.settable ?? []).map(([name]) => el("option", {}, name)));
  function prepare() {
    const [name, , isText] = finding.settable[column.selectedIndex];
    value.pattern = name.endsWith("thread") ? "M[1-9][0-9]?(\\.[0-9])?" : isText ? ".*\\S.*" : name === "screw_count" ? "[0-9]+" : "[0-9]{1,14}(\\.[0-9]+)?";
    value.title = isText ? "Text, such as M8" : "In the column's unit, with a decimal point and no thousands marks";
    value.value = name === finding.column && new RegExp(`^${value.pattern}$`).test(finding.expected ?? "") ? finding.expected : "";
  }
  if (action === "set") prepare();
  const others = (finding.related ?? []).map((id) => findings.get(id)).filter((other) => canDo(other, action));
  const submit = (event) => {
    event.preventDefault();
    for (const one of [finding, ...(event.target.elements.everywhere?.checked ? others : [])]) {
      const entries = entriesFor(one, action, event.target, Number(one.published) - Number(finding.published) || 0);
      if (entries.length) pending.set(one.finding_id, { action, entries });
    }
    savePending();
    done();
  };
  const what = action === "drop" && finding.stretch ? `drop ${finding.stretch.length} rows` : action;
  return el("form", { class: "actions", id: "decision", submit },
    action === "set" && [column, value],
    el("input", { name: "reason", required: "", pattern: ".*\\S.*", "aria-label": "Reason", placeholder: `Reason to ${what} (required)` }),
    others.length > 0 && el("label", {}, el("input", { type: "checkbox", name: "everywhere", checked: "" }), ` also in ${others.length} more`),
    el("button", { class: "primary" }, "Save"));
}

// A JSON string is a YAML string, once the characters that YAML forbids or folds are escaped too.
const yamlValue = (value) => typeof value === "number" ? value.toLocaleString("en-US", { useGrouping: false, maximumFractionDigits: 12 })
  : JSON.stringify(value).replace(/[\u007f-\u009f\u2028\u2029\ufffe\uffff]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);

function decisionsFile() {
  const made = [...pending.values()], removed = made.flatMap((one) => one.removes ?? []);
  const isSame = (a, b) => (a.finding && a.finding === b.finding) ||
    (a.action !== "accept" && a.action === b.action && a.row === b.row && a.column === b.column);
  const fresh = made.flatMap((one) => one.entries).filter((entry, index, all) => all.findIndex((other) => isSame(entry, other)) === index);
  const text = (entry) => "- " +
    Object.entries(entry).filter(([, value]) => value !== undefined).map(([key, value]) => `${key}: ${yamlValue(value)}`).join("\n  ");
  const carried = DATA.decisions.filter((old) => ![...fresh, ...removed].some((entry) => isSame(entry, old)));
  const hints = Object.entries(changedHints()).map(([source, change]) => `  ${yamlValue(source)}: ${yamlValue(change)}`);
  return [`version: ${DATA.decisionsVersion}`, "decisions:", ...carried.map(text), DATA.newBelow, ...fresh.map(text),
    ...(removed.length ? ["remove:", ...removed.map(text)] : []), ...(hints.length ? ["hints:", ...hints] : []), ""].join("\n");
}

byId("download").addEventListener("click", () => {
  const href = URL.createObjectURL(new Blob([decisionsFile()], { type: "application/yaml" }));
  el("a", { href, download: "decisions.yaml" }).click();
});
savePending();
