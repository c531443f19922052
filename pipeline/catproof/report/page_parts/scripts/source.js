// The source of a table or a finding: its page or its lines, whole, with the chosen row marked and in view.

import { button, el, refill } from "#dom";
import { data } from "#state";

/**
 * @typedef {object} Subject
 * @property {string} source
 * @property {number} [page]
 * @property {string | null} [passage]
 * @property {Box[]} boxes What is to be seen at first, where the source has a picture.
 * @property {number[]} [rowStarts] The lines at which rows begin, where each cell has a line of its own.
 * @property {() => Child} [plots]
 *
 * @typedef {{page?: number, lines?: [number, number], boxes?: Box[], marks?: Mark[]}} Spot
 */

const ZOOM_STEP = 1.25;
const TEXT_PX = 12.5;
const LEAST_SHARE = 0.85; // of a page's width that is shown at first
const zoom = { Page: 1, Text: 1 };
/** @type {Map<string, Picture | null>} */
const fetched = new Map();
let preferred = "Page";

addEventListener("redraw", () => fetched.clear(), { capture: true }); // a catalog may have been replaced

export class Source {
  /** @param {Subject} subject */
  constructor(subject) {
    this.subject = subject;
    /** @type {Spot} */
    this.spot = {};
    this.bar = el("div", { class: "source-bar" });
    this.pane = el("div", { class: "scroll", tabindex: 0, "aria-label": "Source" });
    this.node = el("div", { class: "source" }, this.bar, this.pane);
    this.draw();
    new ResizeObserver(() => this.mark()).observe(this.node);
  }

  /** As the report has it. */
  get pictureKey() {
    return `${this.subject.page} ${this.subject.source}`;
  }

  /** The ways in which it can be shown. */
  get forms() {
    const { source, passage, boxes, plots } = this.subject;
    const mayBeFetched = data.live?.pictured.includes(source) && fetched.get(this.pictureKey) !== null;
    const hasPicture = (boxes.length > 0 || !passage) && (data.pictures?.[this.pictureKey] || mayBeFetched);
    return [hasPicture ? "Page" : "", passage ? "Text" : "", plots ? "Plot" : ""].filter(Boolean);
  }

  get form() {
    return this.forms.includes(preferred) ? preferred : this.forms[0];
  }

  /** @param {Spot} spot */
  pointAt(spot) {
    this.spot = spot;
    if (!spot.page || spot.page === this.subject.page) return this.mark();
    this.subject.page = spot.page;
    this.draw();
  }

  /** @param {number} steps */
  zoomBy(steps) {
    if (this.form !== "Page" && this.form !== "Text") return;
    zoom[this.form] = Math.min(Math.max(zoom[this.form] * ZOOM_STEP ** steps, 0.4), 5);
    this.draw();
  }

  draw() {
    const choose = (/** @type {string} */ form) => {
      preferred = form;
      this.draw();
    };
    refill(
      this.bar,
      this.forms.map((form) => button(form, () => choose(form), { "aria-pressed": String(form === this.form) })),
      el("span", { class: "aside" }, ` ${this.subject.source}`, this.subject.page && `, page ${this.subject.page}`),
      button("−", () => this.zoomBy(-1), { "aria-label": "Zoom out" }),
      button("+", () => this.zoomBy(1), { "aria-label": "Zoom in" }),
    );
    if (this.form === "Page") refill(this.pane, this.page());
    else if (this.form === "Text") refill(this.pane, this.lines());
    else refill(this.pane, el("div", { class: "plots" }, this.subject.plots?.() ?? "The source cannot be shown."));
    this.mark();
  }

  get picture() {
    return data.pictures?.[this.pictureKey] ?? fetched.get(this.pictureKey);
  }

  page() {
    if (!this.picture) {
      this.fetchPicture();
      return "Drawing the page…";
    }
    const [url, width, height] = this.picture;
    const [left, , right] = around(this.subject.boxes) ?? [0, 0, width];
    const share = Math.min(Math.max((right - left) / width + 0.06, LEAST_SHARE), 1);
    const node = el("div", { class: "picture" }, el("img", { src: url, alt: `Page ${this.subject.page}` }));
    Object.assign(node.style, { width: `${(100 * zoom.Page) / share}%`, aspectRatio: `${width} / ${height}` });
    return node;
  }

  async fetchPicture() {
    const key = this.pictureKey;
    const query = new URLSearchParams({ source: this.subject.source, page: String(this.subject.page) });
    const response = await fetch(`picture?${query}`).catch(() => null);
    fetched.set(key, response?.ok ? await response.json() : null);
    this.draw();
  }

  lines() {
    const passage = data.passages[this.subject.passage ?? ""];
    const starts = passage.layout === "joined" ? this.subject.rowStarts : undefined;
    const table = el(
      "table",
      {},
      groupsOf(passage, starts).map((group) => lineOf(passage, group)),
    );
    table.style.fontSize = `${TEXT_PX * zoom.Text}px`;
    return table;
  }

  /** Mark the spot and bring it to the middle. */
  mark() {
    const target = this.form === "Page" ? this.markOnPage() : this.markInLines();
    if (!target) return;
    const frame = this.pane.getBoundingClientRect();
    const box = target.getBoundingClientRect();
    this.pane.scrollTop += box.top - frame.top - Math.max((this.pane.clientHeight - box.height) / 2, 0);
    if (this.form === "Page") {
      this.pane.scrollLeft += box.left - frame.left - Math.max((frame.width - box.width) / 2, 0);
    }
    const across = this.pane.querySelector(".outline, mark")?.getBoundingClientRect();
    if (across && (across.left < frame.left || across.right > frame.right)) {
      this.pane.scrollLeft += across.left - frame.left - frame.width / 2;
    }
  }

  markOnPage() {
    const page = this.pane.querySelector(".picture");
    if (!page || !this.picture) return null;
    const picture = this.picture;
    for (const old of page.querySelectorAll("div")) old.remove();
    const outlined = (this.spot.marks ?? []).flatMap(([, , , box]) => (box ? [box] : []));
    const whole = around(this.subject.boxes);
    const bands = (this.spot.boxes ?? []).map((box) =>
      placed("band", [whole?.[0] ?? 0, box[1], whole?.[2] ?? 0, box[3]], picture),
    );
    const start = whole && placed("start", [whole[0], whole[1], whole[2], whole[1]], picture);
    page.append(...bands, ...outlined.map((box) => placed("outline", box, picture)), start ?? "");
    return page.querySelector("div");
  }

  markInLines() {
    const [first, last] = this.spot.lines ?? [this.subject.rowStarts?.[0] ?? 0, -1];
    const rows = [...this.pane.querySelectorAll("tr")];
    for (const row of rows)
      row.classList.toggle("own", Number(row.dataset.last) >= first && Number(row.dataset.first) <= last);
    for (const old of this.pane.querySelectorAll("mark")) old.replaceWith(old.textContent ?? "");
    for (const mark of this.spot.marks ?? []) markText(this.pane, mark);
    return rows.find((row) => Number(row.dataset.last) >= first);
  }
}

/**
 * @param {Box[]} boxes
 * @returns {Box | undefined}
 */
function around(boxes) {
  const sides = (/** @type {number} */ side) => boxes.map((box) => box[side]);
  if (boxes.length > 0)
    return [Math.min(...sides(0)), Math.min(...sides(1)), Math.max(...sides(2)), Math.max(...sides(3))];
}

/**
 * @param {string} kind
 * @param {Box} box
 * @param {Picture} picture
 */
function placed(kind, [left, top, right, bottom], [, width, height]) {
  const node = el("div", { class: kind });
  const percent = (/** @type {number} */ share) => `${100 * share}%`;
  Object.assign(node.style, { left: percent(left / width), width: percent((right - left) / width) });
  Object.assign(node.style, { top: percent(top / height), height: percent((bottom - top) / height) });
  return node;
}

/**
 * The indexes of the lines that are shown together. A text with one cell to a line is easier to compare row by row.
 * @param {Passage} passage
 * @param {number[] | undefined} rowStarts
 */
function groupsOf(passage, rowStarts) {
  const starts = new Set(rowStarts);
  /** @type {number[][]} */
  const groups = [];
  for (let at = passage.top; at < passage.top + passage.texts.length; at += 1) {
    if (!rowStarts || starts.has(at) || groups.length === 0) groups.push([]);
    groups[groups.length - 1].push(at);
  }
  return groups;
}

/**
 * @param {Passage} passage
 * @param {number[]} group
 */
function lineOf(passage, group) {
  const textAt = (/** @type {number} */ at) => passage.texts[at - passage.top];
  const [first] = group;
  const isHeading = group.length > 1 && first === passage.top;
  const row = el(
    "tr",
    { "data-first": first, "data-last": group.at(-1) },
    el("td", {}, passage.numbers[first - passage.top]),
  );
  if (passage.layout === "cells" && textAt(first).includes("\t")) {
    let start = 0;
    for (const text of textAt(first).split("\t")) {
      row.append(el("td", { "data-at": first, "data-start": start }, text));
      start += [...text].length + 1;
    }
    row.classList.toggle("wraps", /\p{L}{4}/u.test(textAt(first)));
    return row;
  }
  if (group.length > 1 && !isHeading) {
    row.append(...group.map((at) => el("td", { "data-at": at, "data-start": 0 }, textAt(at))));
    return row;
  }
  const pieces = group.map((at) =>
    el("span", { class: isHeading && "piece", "data-at": at, "data-start": 0 }, textAt(at)),
  );
  row.append(el("td", { colspan: 99 }, pieces));
  row.classList.toggle("wraps", isHeading || passage.layout === "cells");
  return row;
}

/**
 * @param {Element} pane
 * @param {Mark} mark
 */
function markText(pane, [at, start, length]) {
  const pieces = [...pane.querySelectorAll(`[data-at="${at}"]`)];
  const piece = pieces.findLast((one) => Number(one.getAttribute("data-start")) <= start);
  if (!piece || !length) return;
  let offset = start - Number(piece.getAttribute("data-start"));
  for (const node of [...piece.childNodes]) {
    const characters = [...(node.textContent ?? "")];
    if (node instanceof Text && offset >= 0 && offset < characters.length) {
      const part = (/** @type {number} */ from, to = Infinity) => characters.slice(from, to).join("");
      node.replaceWith(part(0, offset), el("mark", {}, part(offset, offset + length)), part(offset + length));
    }
    offset -= characters.length;
  }
}
