// The form of the action at hand. It stands apart from the views, so that no redrawing loses what is typed into it.

import { button, byId, el } from "#dom";
import { act } from "#server";
import { data } from "#state";

/** @type {Map<string, string>} */
const lastReasons = new Map();

/**
 * @param {string} title
 * @param {Child[]} controls
 * @param {(values: FormData) => {action: string} & Record<string, unknown>} requestOf
 * @param {() => void} afterwards Is called once the action is saved, unless the steward has turned to something else.
 */
export function openForm(title, controls, requestOf, afterwards = () => {}) {
  const seen = data.live?.revision;
  const refusal = el("p", { class: "wide bad", id: "refusal", role: "alert" });
  const save = el("button", { class: "primary", id: "save" }, "Save");
  const form = el(
    "form",
    { submit },
    el("b", { class: "wide" }, title),
    controls,
    save,
    button("Cancel", closeForm),
    refusal,
  );

  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    const request = requestOf(new FormData(form));
    save.disabled = true;
    const { isDone, refused } = await act(request, seen);
    save.disabled = false;
    refusal.textContent = refused ?? "";
    if (isDone && typeof request.reason === "string") lastReasons.set(request.action, request.reason);
    if (isDone && form.isConnected) {
      closeForm();
      afterwards();
    }
  }

  byId("dock").replaceChildren(form);
  const first = form.querySelector("[data-first]") ?? form.querySelector("input:not([type=checkbox]), select");
  if (first instanceof HTMLElement) first.focus();
}

export function closeForm() {
  byId("dock").replaceChildren();
}

/**
 * What it holds is selected when it gets the focus, so that typing replaces it.
 * @param {string} name
 * @param {string} label
 * @param {string} value
 * @param {import("#dom").Attributes} more
 */
export function textInput(name, label, value = "", more = {}) {
  const input = el("input", { name, value, "aria-label": label, autocomplete: "off", ...more });
  input.addEventListener("focus", () => input.select());
  return input;
}

/**
 * It suggests the reason that was last given for the same action.
 * @param {string} action
 */
export function reasonInput(action) {
  return textInput("reason", "Reason", lastReasons.get(action), { required: true, placeholder: `Reason to ${action}` });
}

/**
 * @param {string} name
 * @param {string} text
 * @param {import("#dom").Attributes} more
 */
export function checkbox(name, text, more = {}) {
  return el("label", {}, el("input", { type: "checkbox", name, ...more }), ` ${text}`);
}
