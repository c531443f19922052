// The forms with which a finding is decided, alone or with the others of its cause.

import { checkbox, openForm, reasonInput, textInput } from "#dock";
import { count, el, option } from "#dom";
import { actAtOnce } from "#server";
import { data } from "#state";

/**
 * @typedef {object} Occasion
 * @property {Finding} finding
 * @property {(cell: DoubtedCell) => void} showCell Points the source at a cell.
 * @property {() => void} afterwards
 */

/**
 * The undecided findings of the same cause that allow an action, this one among them.
 * @param {Finding} finding
 * @param {string} action
 */
function fellowsOf(finding, action) {
  const isAlike = (/** @type {Finding | undefined} */ other) =>
    other?.status === finding.status && other.actions?.includes(action);
  return (data.causeOf.get(finding.finding_id)?.findings ?? []).filter((id) => isAlike(data.finding.get(id)));
}

/**
 * One misprint is decided in all its catalogs unless the steward says otherwise. Other findings are decided one by one.
 * @param {Finding} finding
 * @param {string[]} fellows
 */
function forAll(finding, fellows) {
  const checked = data.causeOf.get(finding.finding_id)?.is_one_misprint;
  return fellows.length > 1 && checkbox("all", `All ${fellows.length} findings of this entry`, { checked });
}

/**
 * @param {string} action
 * @param {string} title
 * @param {Occasion} occasion
 * @param {Child} columns Boxes to choose columns by. If they are left as they are, each finding keeps its own column.
 */
function decide(action, title, { finding, afterwards }, columns = null) {
  const fellows = fellowsOf(finding, action);
  const requestOf = (/** @type {FormData} */ values) => {
    const request = {
      action,
      findings: values.has("all") ? fellows : [finding.finding_id],
      reason: values.get("reason"),
    };
    const chosen = values.getAll("column");
    return columns && chosen.join() !== finding.column ? { ...request, columns: chosen } : request;
  };
  openForm(title, [columns, reasonInput(action), forAll(finding, fellows)], requestOf, afterwards);
}

/** @param {Occasion} occasion */
function withhold(occasion) {
  const { finding } = occasion;
  const columns = Object.entries(finding.withholdable ?? {});
  const boxes = columns.map(([name, words], index) => checkbox("column", words, { value: name, checked: index === 0 }));
  const rivals = finding.candidates?.length
    ? " The evidence cannot choose, and what you leave is published as sound."
    : "";
  decide(
    "withhold",
    `Withhold in ${count(finding.row_count, "row")}: the value becomes null.${rivals}`,
    occasion,
    boxes,
  );
}

/** @param {Occasion} occasion */
function setOne({ finding, showCell, afterwards }) {
  const cells = finding.cells ?? [];
  const suggestion = (/** @type {number} */ index) => (index === 0 && finding.expected) || "";
  const value = textInput("value", "Value", suggestion(0), { required: true, size: 10, "data-first": true });
  const isOfSeveralRows = cells.some((cell) => cell.row !== cells[0].row);
  const options = cells.map((cell, index) =>
    option(String(index), isOfSeveralRows ? `${cell.label}: ${cell.words}` : cell.words),
  );
  const which = el("select", { name: "cell", "aria-label": "Cell" }, options);
  which.addEventListener("change", () => {
    value.value = suggestion(which.selectedIndex);
    showCell(cells[which.selectedIndex]);
  });
  const isShared = data.causeOf.get(finding.finding_id)?.is_one_misprint;
  const requestOf = (/** @type {FormData} */ values) => {
    const { row, column } = cells[which.selectedIndex];
    const about = { source: finding.source, finding: finding.finding_id, everywhere: values.has("all") };
    return { action: "set", ...about, cells: [{ row, column, value: value.value }], reason: values.get("reason") };
  };
  const controls = [which, value, reasonInput("set"), isShared && forAll(finding, fellowsOf(finding, "set"))];
  openForm(`Set a value of ${cells[0].label}, with a decimal point`, controls, requestOf, afterwards);
}

/** @param {Occasion} occasion */
function setSeveral({ finding, showCell, afterwards }) {
  const cells = finding.cells ?? [];
  const inputs = cells.map((cell, index) =>
    textInput(`value-${index}`, cell.label, "", { size: 6, focusin: () => showCell(cell) }),
  );
  const labels = cells.map((cell, index) =>
    el(
      "label",
      { title: cell.label },
      el("span", {}, `line ${cell.line}`, cell.printed && `: ${cell.printed}`),
      inputs[index],
    ),
  );
  const requestOf = (/** @type {FormData} */ values) => {
    const typed = cells.map(({ row, column }, index) => ({ row, column, value: inputs[index].value }));
    const filled = typed.filter(({ value }) => value.trim());
    return {
      action: "set",
      source: finding.source,
      finding: finding.finding_id,
      cells: filled,
      reason: values.get("reason"),
    };
  };
  const title = `Set ${cells[0].words}, once per printed cell. The source follows the cursor, and an empty field changes nothing`;
  openForm(title, [el("div", { class: "wide many" }, labels), reasonInput("set")], requestOf, afterwards);
}

/** @param {Occasion} occasion */
function renew({ finding, afterwards }) {
  const reason = textInput("reason", "Reason", "", {
    required: true,
    placeholder: "Why does it hold for the new text?",
  });
  const requestOf = () => ({ action: "renew", finding: finding.finding_id, reason: reason.value });
  openForm("Renew the decision for what is printed now", [reason], requestOf, afterwards);
}

/** @type {Record<string, (occasion: Occasion) => void>} */
export const FORMS = {
  accept: (occasion) => decide("accept", "Accept: what is published stands, and is no longer suspect", occasion),
  set: (occasion) => (occasion.finding.row_id ? setOne(occasion) : setSeveral(occasion)),
  withhold,
  drop: (occasion) => decide("drop", `Drop ${count(occasion.finding.row_count, "row")} from the release`, occasion),
  renew,
  remove: ({ finding }) => actAtOnce({ action: "remove", finding: finding.finding_id }),
};
