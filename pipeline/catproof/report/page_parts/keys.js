// The same keys move in the findings and in the tables, whichever fills more of the window.
function inView(id) {
  const { top, bottom } = byId(id).getBoundingClientRect();
  return Math.max(Math.min(bottom, innerHeight) - Math.max(top, 0), 0);
}

const FINDING_KEYS = { j: () => move(1), k: () => move(-1), a: () => ask("accept"), s: () => ask("set"), d: () => ask("drop"),
  r: () => ask("renew"), "/": () => filters.elements.search.focus(), t: () => openTable(tableOf.get(selected?.finding_id) ?? current) };
const press = (selector) => () => byId("table-detail").querySelector(selector)?.click();
const reach = (...selectors) => () => selectors.map((selector) => byId("table-detail").querySelector(selector)).find(Boolean)?.focus();
const TABLE_KEYS = { j: () => moveTable(1), k: () => moveTable(-1), c: reach("th.open select", "th select"), n: reach("[name=series-0]"),
  v: press("[name=checked]"), x: press("[name=skip]"), d: reach("#drop-rows [name=reason]"), b: () => { isTurned = !isTurned; showTable(current); },
  "/": () => byId("table-search").focus(),
  f: () => { if (current?.findings[0]) location.hash = current.findings[0]; byId("findings").scrollIntoView(); } };

addEventListener("keydown", (event) => {
  if (event.key === "Escape") { byId("decision")?.remove(); document.activeElement.blur(); }
  if (event.key === "Enter" && event.target.matches("#tables input:not([name=reason])")) document.activeElement.blur();
  if (event.target.matches("input:not([type=checkbox]), select") || event.ctrlKey || event.metaKey || event.altKey) return;
  const action = event.key === "w" ? () => byId("download").click() : (inView("tables") > inView("findings") ? TABLE_KEYS : FINDING_KEYS)[event.key];
  if (action) { event.preventDefault(); action(); }
});

function setTheme(theme) {
  if (theme) document.documentElement.dataset.theme = theme;
  try { if (theme) localStorage.setItem("catproof theme", theme); } catch { /* it lasts as long as the page */ }
}
const isDark = () => (document.documentElement.dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches && "dark")) === "dark";
byId("theme").addEventListener("click", () => setTheme(isDark() ? "light" : "dark"));
try { setTheme(localStorage.getItem("catproof theme")); } catch { /* as above */ }
