// The frame of the page: which view the address names, the keys, the state of the release, and the theme.

import { catalogsView } from "#catalogs";
import { closeForm } from "#dock";
import { byId, el, refill } from "#dom";
import { findingsView } from "#findings";
import { changesView, hubFactorsView, rulesView } from "#lists";
import { overviewView } from "#overview";
import { selectView } from "#selecting";
import { keepWatching, showAlarm } from "#server";
import { data, isLive } from "#state";
import { tablesView } from "#tables";
import { offerWaitingEdits } from "#waiting_edits";

/** @type {Record<string, View>} */
const VIEWS = {
  overview: overviewView,
  findings: findingsView,
  tables: tablesView,
  catalogs: catalogsView,
  changes: changesView,
  "hub-factors": hubFactorsView,
  rules: rulesView,
  select: selectView,
};
const THEME = "catproof theme";

/** The id of a finding begins with "f-", and that of a table with "t-". */
function currentName() {
  const target = location.hash.slice(1);
  if (target.startsWith("f-")) return "findings";
  if (target.startsWith("t-")) return "tables";
  return Object.keys(VIEWS).find((name) => target.startsWith(name)) ?? "overview";
}

function draw() {
  const current = currentName();
  for (const name of Object.keys(VIEWS)) {
    byId(`${name}-view`).hidden = name !== current;
    document.querySelector(`nav [href="#${name}"]`)?.toggleAttribute("aria-current", name === current);
  }
  const told = Object.entries(VIEWS[current].keys ?? {}).filter(([, [meaning]]) => meaning);
  refill(
    byId("keys"),
    told.map(([key, [meaning]]) => [el("kbd", {}, key), ` ${meaning} `]),
  );
  document.title = `catproof: ${data.figures.findings.open} open findings`;
  if (data.live) showRelease(data.live);
  VIEWS[current].show(location.hash.slice(1));
}

/** @param {Live} live */
function showRelease({ behind, command, problem }) {
  showAlarm(problem);
  const shortCommand = el("code", { title: command }, command.split(" ", 2).join(" "));
  const isBlocked = data.blocking.length > 0 || Boolean(problem);
  const advice = isBlocked ? el("a", { href: "#overview", class: "behind" }, "blocked") : ["run ", shortCommand];
  const lag = el(
    "span",
    { class: "behind", title: `It differs in ${behind.join(", ")}` },
    "The release is behind: ",
    advice,
  );
  refill(byId("release"), behind.length > 0 || isBlocked ? lag : "The release is up to date");
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const target = /** @type {HTMLElement} */ (event.target);
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  if (event.key === "Escape") {
    closeForm();
    target.blur();
  } else if (!target.matches("input:not([type=checkbox]), select, #dock *")) {
    const [, action] = VIEWS[currentName()].keys?.[event.key] ?? [];
    if (action) event.preventDefault();
    action?.(event);
  }
}

/** @param {string | null} chosen Without one, the theme that was chosen before. */
function setTheme(chosen) {
  let theme = chosen;
  try {
    theme ??= localStorage.getItem(THEME);
    if (chosen) localStorage.setItem(THEME, chosen);
  } catch {
    // Without storage, the theme lasts as long as the page.
  }
  if (theme) document.documentElement.dataset.theme = theme;
}

byId("theme").addEventListener("click", () => {
  const ofSystem = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  setTheme((document.documentElement.dataset.theme ?? ofSystem) === "dark" ? "light" : "dark");
});
addEventListener("keydown", onKey);
addEventListener("redraw", draw);
addEventListener("hashchange", () => {
  closeForm();
  draw();
});
setTheme(null);
draw();
if (isLive) keepWatching();
else offerWaitingEdits();
