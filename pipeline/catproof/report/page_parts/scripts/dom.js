// Everything from a catalog enters the page as a text node or an attribute value, never as markup.

/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {Child[]} children
 * @returns {(Node | string)[]}
 */
function nodesOf(children) {
  return children.flatMap((child) => {
    if (Array.isArray(child)) return nodesOf(child);
    if (typeof child === "number") return [String(child)];
    return child ? [child] : [];
  });
}

/**
 * A function among the attributes listens to the event of that name.
 * @param {Element} node
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false && value !== undefined && value !== null) node.setAttribute(name, String(value));
  }
  for (const child of nodesOf(children)) node.append(child);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  fill(node, attributes, children);
  return node;
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const node = document.createElementNS(document.querySelector("body > svg")?.namespaceURI ?? null, tag);
  fill(node, attributes, children);
  return node;
}

/**
 * Give an element new children. The focus stays on the same id, and a part with the same `data-keep` stays scrolled.
 * @param {HTMLElement} parent
 * @param {Child[]} children
 */
export function refill(parent, ...children) {
  const focused = parent.contains(document.activeElement) && document.activeElement?.id;
  const kept = () => [parent, ...parent.querySelectorAll("[data-keep]")];
  const scrolled = new Map(kept().map((node) => [node.getAttribute("data-keep"), [node.scrollLeft, node.scrollTop]]));
  parent.replaceChildren();
  fill(parent, {}, children);
  for (const node of kept()) {
    const [left, top] = scrolled.get(node.getAttribute("data-keep")) ?? [0, 0];
    node.scrollTo(left, top);
  }
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/**
 * Scroll a pane no further than it takes to show a part of it. `covered` is the height that its sticky header hides.
 * @param {Element} pane
 * @param {Element | null | undefined} part
 */
export function reveal(pane, part, covered = 0) {
  if (!part) return;
  const frame = pane.getBoundingClientRect();
  const box = part.getBoundingClientRect();
  const above = box.top - frame.top - covered;
  const below = box.bottom - frame.top - pane.clientHeight;
  if (above < 0) pane.scrollTop += above;
  else if (below > 0) pane.scrollTop += Math.min(below, above);
}

/**
 * @param {string} kind
 * @param {string} text
 */
export function tag(kind, text = kind) {
  return el("span", { class: `tag ${kind}` }, text);
}

/**
 * @param {string} text
 * @param {() => unknown} click
 * @param {Attributes} attributes
 */
export function button(text, click, attributes = {}) {
  return el("button", { type: "button", click, ...attributes }, text);
}

/**
 * @param {string} value
 * @param {string} text
 * @param {string | null | undefined} chosen
 */
export function option(value, text, chosen = null) {
  return el("option", { value, selected: value === chosen }, text);
}

/** @param {number | undefined} number */
export function grouped(number) {
  return (number ?? 0).toLocaleString("en-US");
}

/**
 * Such as "1 row" and "2 rows".
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * @param {string[]} titles A title that begins with "#" stands over numbers.
 * @param {Child[]} rows
 * @param {Attributes} attributes
 */
export function tableOf(titles, rows, attributes = {}) {
  const heads = titles.map((title) => el("th", { class: title.startsWith("#") && "n" }, title.replace("#", "")));
  return el("table", attributes, el("thead", {}, el("tr", {}, heads)), el("tbody", {}, rows));
}

/**
 * Text as it is searched: "20 × 47" is found by "20x47".
 * @param {string} text
 */
export function searchable(text) {
  return text.toLowerCase().replaceAll("×", "x").replace(/[\s-]/g, "");
}
