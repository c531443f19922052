// What Python has computed. The page holds nothing else, and gets all of it anew after each action.

import { byId } from "#dom";

/** @param {Content} content */
function indexed(content) {
  return {
    ...content,
    finding: new Map(content.findings.map((finding) => [finding.finding_id, finding])),
    causeOf: new Map(content.causes.flatMap((cause) => cause.findings.map((id) => [id, cause]))),
    table: new Map(content.tables.map((table) => [table.id, table])),
    catalog: new Map(content.catalogs.map((catalog) => [catalog.source, catalog])),
  };
}

export let data = indexed(JSON.parse(byId("data").textContent ?? ""));
export const isLive = Boolean(data.live);

/** @param {Content} content */
export function replaceContent(content) {
  if (JSON.stringify(content.live) === JSON.stringify(data.live)) return;
  data = indexed(content);
  dispatchEvent(new Event("redraw"));
}

/**
 * Show a view, a finding or a table, without a new entry in the browser's history.
 * @param {string} target
 */
export function turnTo(target) {
  history.replaceState(null, "", `#${target}`);
  dispatchEvent(new Event("hashchange"));
}
