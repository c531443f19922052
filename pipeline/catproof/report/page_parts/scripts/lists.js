// The views that are plain lists: the changes, the K tables and the rules.

import { button, byId, count, el, grouped, refill, tableOf, tag } from "#dom";
import { HEAT_LEGEND, heatMap } from "#plots";
import { actAtOnce } from "#server";
import { data, isLive } from "#state";

const MAPS_AT_A_TIME = 6;
let mostMaps = MAPS_AT_A_TIME;

/** @param {Change} change */
function lineOf(change) {
  const steps = el(
    "ul",
    {},
    change.steps.map((step) => el("li", {}, step)),
  );
  return el(
    "tr",
    {},
    el("td", {}, change.source),
    el(
      "td",
      {},
      change.is_stale && tag("error", "lapsed"),
      change.steps.length > 0 ? el("details", {}, el("summary", {}, change.text), steps) : change.text,
    ),
    el("td", {}, change.reason),
    el("td", { class: "n" }, isLive && button("Undo", () => actAtOnce({ action: "undo", changes: [change.id] }))),
  );
}

/** @type {View} */
export const changesView = {
  show: () =>
    refill(
      byId("changes-view"),
      el(
        "h2",
        {},
        count(data.changes.length, "change"),
        el("small", {}, "as decisions.yaml and the hints hold them: decisions first, the newest on top"),
      ),
      tableOf(["Catalog", "Change", "Reason", ""], data.changes.map(lineOf)),
    ),
};

function showHeatMaps() {
  const showMore = () => {
    mostMaps += MAPS_AT_A_TIME;
    showHeatMaps();
  };
  refill(
    byId("hub-factors-view"),
    el("h2", {}, "K tables", el("small", {}, "the departure of each published K from the formula")),
    el("p", { class: "aside" }, data.heat_maps.length > 0 ? HEAT_LEGEND : "These catalogs print no K table."),
    el("div", { class: "plots", id: "heat-maps" }, data.heat_maps.slice(0, mostMaps).map(heatMap)),
    data.heat_maps.length > mostMaps && button("Show more tables", showMore),
  );
}

/** @type {View} */
export const hubFactorsView = { show: showHeatMaps };

/** @type {View} */
export const rulesView = {
  show() {
    const rows = data.rules.map(({ rule, statement, tested, failed, untestable, findings }) =>
      el(
        "tr",
        {},
        el("td", {}, rule),
        el("td", {}, statement),
        [tested, failed, untestable].map((number) => el("td", { class: "n" }, grouped(number))),
        el("td", { class: "n" }, findings > 0 ? el("a", { href: `#findings?rule=${rule}` }, grouped(findings)) : "0"),
      ),
    );
    const note =
      "Failures are counted before repairs. One finding may cover many, and a mild failure of a rough law gets none without a second witness.";
    const titles = ["Rule", "Says", "#Tested", "#Failed", "#Untestable", "#Findings"];
    refill(byId("rules-view"), el("h2", {}, "Rules"), tableOf(titles, rows), el("p", { class: "aside" }, note));
  },
};
