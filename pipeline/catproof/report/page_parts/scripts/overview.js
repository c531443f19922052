// The Overview: the figures of the build, what is most urgent, and a line for each catalog.

import { linkTo, signOffTag } from "#catalogs";
import { byId, el, grouped, refill, tableOf } from "#dom";
import { data } from "#state";

const MOST_URGENT = 8;

/** @param {number} share */
const percent = (share) => `${Math.round(100 * share)} %`;

function tiles() {
  const { findings, rows, quality, confirmed_share, open_causes } = data.figures;
  const figures = [
    [grouped(findings.unsafe), "unsafe and open"],
    [grouped(findings.open), `open findings, from ${grouped(open_causes)} causes`],
    [grouped(rows.products), "products"],
    [grouped(quality.repaired), "rows repaired"],
    [grouped(quality.suspect), "rows suspect"],
    [percent(confirmed_share), "of values confirmed by a law"],
  ];
  const kindOf = (/** @type {number} */ index) => (index === 0 && findings.unsafe > 0 ? "tile alarm" : "tile");
  return el(
    "p",
    { class: "tiles" },
    figures.map(([figure, text], index) => el("span", { class: kindOf(index) }, el("b", {}, figure), text)),
  );
}

/** @param {Finding[]} findings */
function urgent(findings) {
  const link = (/** @type {Finding} */ one) =>
    el("a", { href: `#${one.finding_id}` }, el("b", {}, one.source), ` ${one.message}`);
  return el(
    "ul",
    { class: "urgent" },
    findings.slice(0, MOST_URGENT).map((finding) => el("li", {}, link(finding))),
  );
}

/** @param {Catalog} catalog */
function lineOf(catalog) {
  const { rows, quality, confirmed_share: share, completeness } = catalog;
  const counts = [rows.products, rows.hub_factors, rows.screws, quality.repaired, quality.suspect];
  const gaps = ["withheld", "skipped", "not read"]
    .filter((fate) => completeness.fates[fate])
    .map((fate) => `${completeness.fates[fate]} ${fate}`);
  if (completeness.unpublished_series.length > 0)
    gaps.push(`${completeness.unpublished_series.length} series not published`);
  return el(
    "tr",
    {},
    el("td", {}, el("a", { href: linkTo(catalog) }, catalog.file), " ", signOffTag(catalog)),
    counts.map((number) => el("td", { class: "n" }, grouped(number))),
    el("td", { class: "n" }, share !== null && percent(share)),
    el(
      "td",
      { class: "n" },
      el("a", { href: `#findings?${new URLSearchParams({ source: catalog.source })}` }, grouped(catalog.open)),
    ),
    el("td", {}, catalog.error ? el("b", { class: "bad" }, `The whole file: ${catalog.error}`) : gaps.join(", ")),
  );
}

/** @type {View} */
export const overviewView = {
  show() {
    const blocking = data.blocking.flatMap((id) => data.finding.get(id) ?? []);
    const unsafe = data.findings.filter((finding) => finding.unsafe && finding.is_open);
    const catalogs = data.catalogs.toSorted((one, other) => Number(!one.error) - Number(!other.error));
    const titles = [
      "Catalog",
      "#Products",
      "#K",
      "#Screws",
      "#Repaired",
      "#Suspect",
      "#Confirmed",
      "#Open",
      "Left out",
    ];
    refill(
      byId("overview-view"),
      blocking.length > 0 &&
        el(
          "h2",
          { class: "bad" },
          "Nothing is published",
          el("small", {}, "until these are renewed, corrected or removed"),
        ),
      blocking.length > 0 && urgent(blocking),
      tiles(),
      el("h2", {}, "Unsafe", el("small", {}, "following the catalog would overload a part")),
      unsafe.length > 0 ? urgent(unsafe) : el("p", {}, "No open finding is unsafe."),
      unsafe.length > MOST_URGENT &&
        el("a", { href: "#findings?unsafe&status=open" }, `All ${grouped(unsafe.length)} unsafe findings`),
      el("h2", {}, "Catalogs"),
      tableOf(titles, catalogs.map(lineOf), { id: "catalog-lines" }),
    );
  },
};
