// The forms with which a table's columns, names and rows are corrected.

import { checkbox, openForm, reasonInput, textInput } from "#dock";
import { count, el, option } from "#dom";
import { data } from "#state";

/** @param {string} name */
function inWords(name) {
  const { words, unit } = data.choices.fields[name];
  return unit ? `${words} in ${unit}` : words;
}

/**
 * The field and the unit of one column. A unit that is left open is taken from the page.
 * @param {Column} column
 * @param {number} position
 */
function columnChooser(column, position) {
  const present = column.field ?? column.proposed ?? (column.is_open ? "?" : "");
  const names = new Set([
    ...data.choices.of_columns,
    column.as_length,
    ...(data.choices.fields[present] ? [present] : []),
  ]);
  const field = el(
    "select",
    { name: `field-${position}`, "aria-label": `Field of column ${position}` },
    present === "?" && option("?", "? withheld", present),
    option("", "– not used", present),
    [...names].map((name) => option(name, data.choices.fields[name].words, present)),
  );
  const unit = el("select", { name: `unit-${position}`, "aria-label": `Unit of column ${position}` });
  const offerUnits = () => {
    const units = data.choices.fields[field.value]?.printed_units ?? [];
    const known = field.value === present && units.length > 0 ? column.unit : null;
    const offered = [...new Set([...(known ? [known] : []), ...units])];
    unit.replaceChildren(
      option("", units.length > 0 ? "unit as printed" : "no unit"),
      ...offered.map((name) => option(name, name, known)),
    );
    unit.disabled = units.length === 0;
  };
  offerUnits();
  field.addEventListener("change", offerUnits);
  const first = `${field.value} ${unit.value}`;
  return {
    node: el("label", {}, el("span", {}, el("b", {}, position), ` ${column.header ?? "no header"}`), field, unit),
    field,
    choice: () =>
      `${field.value} ${unit.value}` === first || field.value === "?"
        ? null
        : { field: field.value || null, unit: unit.value || null },
  };
}

/**
 * @param {Table} table
 * @param {number} index Of the column that gets the focus.
 */
export function correctColumns(table, index) {
  const choosers = table.columns.map((column, j) => columnChooser(column, j + 1));
  choosers[index]?.field.setAttribute("data-first", "");
  const alsoFor =
    table.twins.length > 0 &&
    checkbox("also", `Also for the ${count(table.twins.length, "other table")} with this header`);
  const requestOf = (/** @type {FormData} */ values) => ({
    action: "columns",
    table: table.id,
    columns: Object.fromEntries(choosers.map((chooser, j) => [j + 1, chooser.choice()]).filter(([, choice]) => choice)),
    also_for: values.has("also") ? table.twins : [],
  });
  const fields = el(
    "div",
    { class: "wide many" },
    choosers.map((chooser) => chooser.node),
  );
  openForm("What each column holds, and the unit that it is printed in", [fields, alsoFor], requestOf);
}

/** @param {Table} table */
export function rename(table) {
  const present = table.series.length > 0 ? table.series : [null];
  const inputs = present.map((name) =>
    textInput("name", "Series", name ?? table.title ?? "", { required: true, size: 30 }),
  );
  const isNamed = present.every(Boolean);
  const requestOf = (/** @type {FormData} */ values) => ({
    action: "name",
    table: table.id,
    names: values.getAll("name"),
    is_alone: values.has("alone"),
  });
  const title = isNamed ? "Rename the series, on every page" : "Name the series of this table";
  openForm(title, [inputs, isNamed && checkbox("alone", "Name only this table")], requestOf);
}

/** @param {Table} table */
export function chooseKind(table) {
  const kind = el(
    "select",
    { name: "kind", "aria-label": "Kind" },
    data.choices.kinds.map((one) => option(one, one.replace("_", " "), table.kind)),
  );
  openForm("The kind of this series", [kind], () => ({ action: "kind", table: table.id, kind: kind.value }));
}

/** @param {string} source */
export function nameMaker(source) {
  const maker = textInput("maker", "Maker", data.catalog.get(source)?.maker ?? "", { required: true, size: 30 });
  openForm(`The maker of ${source}`, [maker], () => ({ action: "maker", source, maker: maker.value }));
}

/**
 * @param {Table} table
 * @param {Product} product
 * @param {string | null} name Of the field that is offered first.
 */
export function setValue(table, product, name) {
  const field = el(
    "select",
    { name: "column", "aria-label": "Field" },
    table.fields.map((one) => option(one, inWords(one), name)),
  );
  const present = () => product.values[field.selectedIndex] ?? "";
  const value = textInput("value", "Value", present(), { required: true, size: 12, "data-first": true });
  field.addEventListener("change", () => {
    value.value = present();
  });
  const requestOf = (/** @type {FormData} */ values) => {
    const cells = [{ row: product.id, column: field.value, value: value.value }];
    return { action: "set", source: table.source, cells, reason: values.get("reason") };
  };
  openForm(`Set a value of ${product.label}, with a decimal point`, [field, value, reasonInput("set")], requestOf);
}

/** @param {Product[]} products */
const named = (products) => (products.length > 1 ? count(products.length, "product") : products[0].label);

/**
 * @param {Table} table
 * @param {Product[]} products
 * @param {string | null} name Of the field that is offered first.
 */
export function withholdValues(table, products, name) {
  const options = table.fields
    .filter((one) => data.choices.fields[one].can_be_withheld)
    .map((one) => option(one, inWords(one), name));
  const field = el(
    "select",
    { name: "column", "aria-label": "Field", required: true },
    option("", "Which field?"),
    options,
  );
  const reason = reasonInput("withhold");
  reason.toggleAttribute("data-first", Boolean(field.value));
  const rows = products.map((product) => product.id);
  const requestOf = () => ({
    action: "withhold",
    source: table.source,
    rows,
    columns: [field.value],
    reason: reason.value,
  });
  openForm(`Withhold a value of ${named(products)}: it becomes null`, [field, reason], requestOf);
}

/**
 * @param {Table} table
 * @param {Product[]} products
 */
export function dropRows(table, products) {
  const reason = reasonInput("drop");
  const rows = products.map((product) => product.id);
  openForm(`Drop ${named(products)} from the release`, [reason], () => ({
    action: "drop",
    source: table.source,
    rows,
    reason: reason.value,
  }));
}
