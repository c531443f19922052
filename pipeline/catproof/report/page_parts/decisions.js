// Decisions made on this page wait in the browser until they are downloaded and a build has taken them in.
const STORE = `catproof ${location.pathname}`;
const pending = new Map();
try {
  const current = new Set(DATA.findings.filter((f) => f.status !== "decided").map((f) => f.finding_id));
  for (const entry of JSON.parse(localStorage.getItem(STORE)) ?? []) if (current.has(entry.finding)) pending.set(entry.finding, entry);
} catch { /* without storage, they last as long as the page is open */ }

function savePending() {
  try { localStorage.setItem(STORE, JSON.stringify([...pending.values()])); } catch { /* as above */ }
  byId("download").textContent = `Download decisions (${pending.size})`;
  byId("download").disabled = !pending.size;
}

const canDo = (finding, action) => finding.status !== "decided" &&
  (action === "accept" ? finding.rule !== "file-unreadable" : action === "set" ? !!finding.settable : !!finding.row_printed);

function entryFor(finding, action, form) {
  const entry = { finding: finding.finding_id, action, source: finding.source, row: finding.row_id };
  if (action === "accept") Object.assign(entry, { column: finding.column, printed: finding.printed ?? "", published: finding.published ?? undefined });
  if (action === "drop") entry.printed = finding.row_printed;
  if (action === "set") {
    const [column, printed, isText] = finding.settable[form.elements.column.selectedIndex];
    const text = form.elements.value.value.trim();
    Object.assign(entry, { column, printed, value: isText ? text : Number(text) });
  }
  return { ...entry, reason: form.elements.reason.value.trim() };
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
  const submit = (event) => {
    event.preventDefault();
    pending.set(finding.finding_id, entryFor(finding, action, event.target));
    savePending();
    done();
  };
  return el("form", { class: "actions", id: "decision", submit },
    action === "set" && [column, value],
    el("input", { name: "reason", required: "", pattern: ".*\\S.*", "aria-label": "Reason", placeholder: `Reason to ${action} (required)` }),
    el("button", { class: "primary" }, "Save"));
}

// A JSON string is a YAML string, once the characters that YAML forbids or folds are escaped too.
const yamlValue = (value) => typeof value === "number" ? value.toLocaleString("en-US", { useGrouping: false, maximumFractionDigits: 12 })
  : JSON.stringify(value).replace(/[\u007f-\u009f\u2028\u2029\ufffe\uffff]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);

function decisionsFile() {
  const fresh = [...pending.values()];
  const replaced = (old) => fresh.some((entry) => entry.finding === old.finding ||
    (entry.action === "set" && old.action === "set" && entry.row === old.row && entry.column === old.column));
  const text = (entry) => "- " +
    Object.entries(entry).filter(([, value]) => value !== undefined).map(([key, value]) => `${key}: ${yamlValue(value)}`).join("\n  ");
  const entries = [...DATA.decisions.filter((old) => !replaced(old)).map(text), DATA.newBelow, ...fresh.map(text)];
  return `version: ${DATA.decisionsVersion}\ndecisions:\n${entries.join("\n")}\n`;
}

byId("download").addEventListener("click", () => {
  const href = URL.createObjectURL(new Blob([decisionsFile()], { type: "application/yaml" }));
  el("a", { href, download: "decisions.yaml" }).click();
});
savePending();
