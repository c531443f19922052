// The Completeness view: what became of every page and table of a catalog, and its sign-off.

import { button, byId, count, el, refill, tableOf, tag } from "#dom";
import { actAtOnce, ask } from "#server";
import { Source } from "#source";
import { data, isLive } from "#state";

let chosen = "";

/** @param {Catalog} catalog */
export const linkTo = (catalog) => `#catalogs/${encodeURIComponent(catalog.source)}`;

/** @param {Catalog} catalog */
export function signOffTag(catalog) {
  if (catalog.signed_off) return tag("decided", "signed off");
  return catalog.has_lapsed && tag("warning", "sign-off lapsed");
}

/**
 * @param {Catalog} catalog
 * @param {Pages} pages
 */
function pageCell(catalog, { first, last }) {
  const look = (/** @type {number} */ page) => () =>
    ask(`Page ${page}`, [new Source({ source: catalog.source, page, boxes: [] }).node]);
  const numbers = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  if (data.live?.pictured.includes(catalog.source))
    return numbers.map((page) => [button(String(page), look(page), { title: "Show the page" }), " "]);
  return last > first ? `${first}–${last}` : first;
}

/**
 * @param {string} source
 * @param {PageEntry} entry
 */
function entryOf(source, entry) {
  const title = entry.table ? el("a", { href: `#${entry.table}` }, entry.title) : entry.title;
  const claim = () => actAtOnce({ action: "ask", source, first: entry.first });
  const text = el(
    "span",
    { class: "gist" },
    entry.line && `Line ${entry.line}: `,
    entry.text,
    " ",
    isLive && entry.may_be_asked && button("It may be ours", claim),
  );
  return el("div", {}, tag(entry.fate), title, text);
}

/**
 * Tables of other data are folded away, since a whole catalog has hundreds.
 * @param {Catalog} catalog
 * @param {Pages} pages
 */
function lineOf(catalog, pages) {
  const { source } = catalog;
  const others = pages.entries.filter((entry) => entry.may_be_asked);
  const folded = el(
    "details",
    {},
    el("summary", { class: "aside" }, `${count(others.length, "table")} of other data`),
    others.map((entry) => entryOf(source, entry)),
  );
  const keep = () => actAtOnce({ action: "skippage", source, page: pages.first, is_on: false });
  return el(
    "tr",
    {},
    el("td", {}, pageCell(catalog, pages)),
    el(
      "td",
      {},
      pages.entries.length === 0 && el("span", { class: "aside" }, "No table"),
      pages.entries.filter((entry) => !entry.may_be_asked).map((entry) => entryOf(source, entry)),
      others.length > 0 && folded,
      isLive && pages.is_skipped && button("Keep the page", keep),
    ),
  );
}

/** @param {Catalog} catalog */
function unpublishedSeries(catalog) {
  const rows = catalog.completeness.unpublished_series.map(({ name, page, line, text }) =>
    el("tr", {}, el("td", {}, el("b", {}, name)), el("td", {}, `page ${page}, line ${line}`), el("td", {}, text)),
  );
  const table = tableOf(["Series", "First named", "There it says"], rows, { id: "unpublished" });
  return [
    el("h3", {}, "Named in the text, and not published"),
    rows.length > 0 ? table : el("span", { class: "aside" }, "None was found."),
  ];
}

/** @param {Catalog} catalog */
function detail(catalog) {
  const { page_count, fates, pages } = catalog.completeness;
  const title = el("div", { class: "title" }, el("b", {}, catalog.file), signOffTag(catalog));
  if (catalog.error) return [title, el("p", { class: "bad" }, `It was not read: ${catalog.error}`)];
  const findings = el(
    "a",
    { href: `#findings?${new URLSearchParams({ source: catalog.source })}` },
    count(catalog.open, "open finding"),
  );
  const signOff = button("Sign off", () => actAtOnce({ action: "signoff", source: catalog.source }), {
    id: "sign-off",
    class: "primary",
  });
  return [
    title,
    el(
      "div",
      { class: "bar" },
      `${count(page_count, "page")}, ${count(catalog.rows.products ?? 0, "product")},`,
      findings,
      Object.entries(fates).map(([fate, number]) => tag(fate, `${number} ${fate}`)),
      isLive && !catalog.signed_off && signOff,
    ),
    unpublishedSeries(catalog),
    el("h3", {}, "Pages and tables"),
    tableOf(
      ["Page", "What became of it"],
      pages.map((some) => lineOf(catalog, some)),
      { class: "pages" },
    ),
  ];
}

/** @type {View} */
export const catalogsView = {
  show(target) {
    const named = decodeURIComponent(target.replace(/^catalogs\/?/, ""));
    const catalog = data.catalog.get(named) ?? data.catalog.get(chosen) ?? data.catalogs[0];
    const entries = data.catalogs.map((one) => {
      const gist = el(
        "span",
        { class: "gist" },
        one.error ? "not read" : `${count(one.rows.products ?? 0, "product")} · ${one.open} open`,
      );
      return el(
        "li",
        {},
        el(
          "a",
          { href: linkTo(one), "aria-current": one === catalog && "true" },
          el("b", {}, one.source),
          " ",
          signOffTag(one),
          gist,
        ),
      );
    });
    refill(byId("catalog-list"), entries);
    refill(byId("catalog-detail"), detail(catalog));
    if (catalog.source !== chosen) byId("catalog-detail").scrollTo(0, 0);
    chosen = catalog.source;
  },
};
