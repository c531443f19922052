// The rows of one table as they are published, and the steward's choice among them.

import { button, el, refill, reveal, tag } from "#dom";
import { data, isLive } from "#state";
import { correctColumns, dropRows, setValue, withholdValues } from "#table_forms";

/** @param {Cell} cell */
export const printedOf = (cell) => (typeof cell === "string" ? cell : (cell.printed ?? cell.text));

/** @param {Cell} cell */
function cellOf(cell) {
  if (typeof cell === "string") return el("td", {}, cell);
  const title = cell.printed !== undefined && `printed: ${cell.printed || "nothing"}`;
  const link = cell.finding && el("a", { href: `#${cell.finding}`, tabindex: -1 }, cell.text);
  return el("td", { class: cell.status, title }, link || cell.text);
}

/** @param {Row} row */
function stateOf(row) {
  const qualities = [...new Set(row.products?.map((product) => product.quality))];
  return el(
    "td",
    {},
    qualities.length > 0 ? qualities.map((quality) => tag(quality)) : el("span", { class: "unused" }, "no product"),
  );
}

/**
 * @param {Table} table
 * @param {number} index
 */
function fieldHead(table, index) {
  const column = table.columns[index];
  const field = data.choices.fields[column.field ?? column.proposed ?? ""];
  const unit = field?.unit && column.field ? field.unit : column.unit;
  const conversion = column.field && column.unit && unit !== column.unit ? ` from ${column.unit}` : "";
  const name = field ? `${field.symbol} ${unit ?? ""}` : (column.is_open && "?") || "–";
  const ground = column.ground ?? ((column.proposed && "proposed") || (column.is_open ? "withheld" : "not used"));
  const title = [field?.words, column.reason].filter(Boolean).join(": ");
  const label = isLive ? button(name, () => correctColumns(table, index), { id: `column-${index + 1}` }) : name;
  return el(
    "th",
    { class: column.is_open && "open", title },
    label,
    el("small", {}, ground),
    conversion && el("small", {}, conversion),
  );
}

export class Grid {
  /**
   * @param {Table} table
   * @param {(rows: Row[]) => void} onChoice
   */
  constructor(table, onChoice) {
    this.table = table;
    this.onChoice = onChoice;
    /** The row at which the choice began, the row that it has reached, and a column. -1 is none. */
    this.choice = { from: -1, to: -1, column: -1 };
    this.rows = table.rows.map((row) => el("tr", {}, stateOf(row), row.cells.map(cellOf)));
    const printed = table.columns.map((column, j) => el("th", {}, el("i", {}, j + 1), ` ${column.header ?? ""}`));
    this.fields = el(
      "tr",
      { class: "fields" },
      el("th", {}, "Row"),
      table.columns.map((_, j) => fieldHead(table, j)),
    );
    const head = el("thead", {}, el("tr", { class: "printed" }, el("th"), printed), this.fields);
    const body = el("tbody", { click: (event) => this.click(event) }, this.rows);
    this.node = el("div", { class: "scroll", "data-keep": table.id }, el("table", { class: "read" }, head, body));
    this.strip = el("div", { class: "scroll", id: "products" });
  }

  /** @param {MouseEvent} event */
  click(event) {
    const cell = /** @type {Element} */ (event.target).closest("td");
    const row = cell?.closest("tr");
    if (cell && row) this.choose(row.sectionRowIndex, cell.cellIndex - 1, event.shiftKey);
  }

  /**
   * @param {number} rows
   * @param {number} columns
   * @param {boolean} isExtended
   */
  step(rows, columns, isExtended) {
    const within = (/** @type {number} */ index, /** @type {number} */ length) =>
      Math.min(Math.max(index, 0), length - 1);
    const { to, column } = this.choice;
    this.choose(within(to + rows, this.rows.length), within(column + columns, this.table.columns.length), isExtended);
  }

  /**
   * @param {number} row
   * @param {number} column
   * @param {boolean} isExtended
   */
  choose(row, column, isExtended) {
    this.choice = { from: isExtended && this.choice.from >= 0 ? this.choice.from : row, to: row, column };
    this.showChoice();
  }

  get chosenRows() {
    const { from, to } = this.choice;
    return to < 0 ? [] : this.table.rows.slice(Math.min(from, to), Math.max(from, to) + 1);
  }

  /** Those of the chosen rows. Where series stand side by side, only those that have the chosen column. */
  get chosenProducts() {
    const published = this.chosenRows
      .flatMap((row) => row.products ?? [])
      .filter((product) => product.quality !== "dropped");
    const inColumn = published.filter((product) => product.columns.includes(this.choice.column));
    return inColumn.length > 0 && published.length > this.chosenRows.length ? inColumn : published;
  }

  showChoice() {
    const chosen = new Set(this.chosenRows);
    for (const [index, row] of this.rows.entries()) row.classList.toggle("chosen", chosen.has(this.table.rows[index]));
    this.node.querySelector(".current")?.classList.remove("current");
    const current = this.rows[this.choice.to];
    current?.cells[this.choice.column + 1]?.classList.add("current");
    reveal(this.node, current, this.fields.offsetHeight);
    const products = this.table.rows[this.choice.to]?.products ?? [];
    const advice =
      "Choose a row, by a click or the arrow keys, to see it in the source and all that is published of it.";
    refill(
      this.strip,
      products.length > 0 ? products.map((product) => this.published(product)) : el("span", { class: "aside" }, advice),
    );
    this.onChoice([...chosen]);
  }

  /** @param {Product} product */
  published(product) {
    const values = product.values.map((value, index) => {
      const name = this.table.fields[index];
      const { symbol, words, unit } = data.choices.fields[name];
      const text = `${symbol} ${value ?? "null"}`;
      const look = { class: value === null ? "value null" : "value", title: `${words} ${unit}`, "data-field": name };
      return isLive ? button(text, () => setValue(this.table, product, name), look) : el("span", look, text);
    });
    const undo =
      product.quality === "dropped" && el("a", { href: "#changes" }, "It is not published. Show the changes");
    return el(
      "div",
      { class: "bar", "data-product": product.id },
      el("b", {}, product.label),
      tag(product.quality),
      values,
      undo,
    );
  }

  /** @param {"set" | "withhold" | "drop"} action */
  begin(action) {
    const products = this.chosenProducts;
    const field = this.table.columns[this.choice.column]?.field ?? null;
    if (products.length === 0) return;
    if (action === "set") setValue(this.table, products[0], field);
    else if (action === "withhold") withholdValues(this.table, products, field);
    else dropRows(this.table, products);
  }
}
