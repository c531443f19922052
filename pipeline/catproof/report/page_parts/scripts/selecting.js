// The view in which an engineer selects a product. It sends the form as it is typed, and draws what Python answers.

import { byId, el, option, refill, tableOf } from "#dom";
import { post } from "#server";
import { data, isLive } from "#state";

/**
 * Per group, the name of each field in `Duty`, its label, and an example or its choices.
 * @type {Record<string, [string, string, (string | string[])?][]>}
 */
const GROUPS = {
  "The load": [
    ["shaft_mm", "Shaft, mm", "50, or 1 7/16 in"],
    ["torque_nm", "Peak torque, Nm"],
    ["power_kw", "or power, kW"],
    ["speed_rpm", "Speed, 1/min"],
    ["axial_force_kn", "Axial force, kN"],
    ["bending_moment_nm", "Bending moment, Nm"],
    ["service_factor", "Service factor"],
  ],
  "Hub and shaft": [
    ["material", "Hub material", "S355"],
    ["yield_mpa", "or its yield limit, MPa"],
    ["hub_length_mm", "Hub length, mm"],
    ["hub_diameter_mm", "Hub diameter, mm"],
    ["arrangement", "Arrangement", ["A", "B", "C"]],
    ["shaft_yield_mpa", "Shaft yield limit, MPa"],
    ["shaft_bore_mm", "Bore in the shaft, mm"],
  ],
  "The product": [
    ["kind", "Kind", ["locking_assembly", "clamping_ring", "shrink_disc", "rigid_coupling"]],
    ["maker", "Maker"],
    ["max_width_mm", "Greatest width, mm"],
    ["max_units", "Most units in a row"],
    ["screw", "A ring's screws", "M8-12.9"],
    ["self_centring", "Only self-centring", ["yes"]],
    ["include_suspect", "Suspect rows too", ["yes"]],
  ],
};

let requestsSent = 0;

/** @param {[string, string, (string | string[])?]} field */
function controlOf([name, label, offered]) {
  const control = Array.isArray(offered)
    ? el("select", { name }, option("", ""), ...offered.map((value) => option(value, value.replace("_", " "))))
    : el("input", { name, placeholder: offered, autocomplete: "off", required: name === "shaft_mm" });
  return el("label", {}, label, control);
}

/** @param {SubmitEvent} event */
async function submit(event) {
  event.preventDefault();
  const typed = [...new FormData(/** @type {HTMLFormElement} */ (event.target))];
  const form = Object.fromEntries(typed.filter(([, value]) => value).map(([name, value]) => [name, String(value)]));
  requestsSent += 1;
  const number = requestsSent;
  refill(byId("offers"), el("p", {}, "Working."));
  const answer = await post("select", form).catch((error) => ({ refused: error.message }));
  if (number !== requestsSent) return;
  refill(
    byId("offers"),
    answer.refused ? el("p", { class: "bad", role: "alert" }, answer.refused) : offersOf(answer, form),
  );
}

/**
 * @param {{rows: Record<string, string>[], notes: string[]}} answer
 * @param {Record<string, string>} form
 */
function offersOf({ rows, notes }, form) {
  const titles = Object.keys(rows[0] ?? {}).filter((title) => title !== "id");
  const lines = rows.map((row) => {
    const href = `sheet?${new URLSearchParams({ ...form, product: row.id })}`;
    const cells = titles.map((title) => el("td", { class: title === "caution" && "bad" }, row[title]));
    return el("tr", {}, el("td", {}, el("a", { href, target: "_blank" }, "Sheet")), cells);
  });
  return [notes.map((note) => el("p", {}, note)), rows.length > 0 && tableOf(["", ...titles], lines)];
}

/** The form is drawn once, so that it keeps what is typed. */
function show() {
  if (!isLive) {
    refill(byId("select-view"), el("p", {}, "To select a product, run ", el("code", {}, "catproof review"), "."));
    return;
  }
  if (!byId("offers")) {
    const groups = Object.entries(GROUPS).map(([title, fields]) =>
      el("fieldset", {}, el("legend", {}, title), fields.map(controlOf)),
    );
    refill(
      byId("select-view"),
      el("h2", {}, "Select a product", el("small", {}, "from the published tables. Its sheet opens ready to print")),
      el(
        "p",
        { id: "select-lag", class: "bad" },
        "The release is behind this review, so its latest changes do not count here.",
      ),
      el("form", { id: "duty", submit }, groups, el("button", { class: "primary" }, "List the products")),
      el("div", { id: "offers", "aria-live": "polite" }),
    );
  }
  byId("select-lag").hidden = data.live?.behind.length === 0;
}

/** @type {View} */
export const selectView = { show };
