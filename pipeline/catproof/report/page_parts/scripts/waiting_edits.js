// The report of an earlier release kept edits in the browser. They are offered once, for `catproof decide --merge`.

import { button, byId, el, refill } from "#dom";

const KEY = `catproof ${location.pathname}`;

/** Nothing where the browser allows no storage. */
function storedEdits() {
  try {
    const stored = JSON.parse(localStorage.getItem(KEY) ?? "[]");
    const lists = Array.isArray(stored) ? [stored] : Object.values(stored);
    return lists.some((list) => list.length > 0) ? stored : null;
  } catch {
    return null;
  }
}

/**
 * JSON is YAML, once the characters that YAML forbids or folds are escaped too.
 * @param {unknown} stored
 */
function asYaml(stored) {
  const escaped = (/** @type {string} */ character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `version: 3\nbrowser: ${JSON.stringify(stored, null, 1).replace(/[\u007f-\u009f\u2028\u2029\ufffe\uffff]/g, escaped)}\n`;
}

export function offerWaitingEdits() {
  const stored = storedEdits();
  if (!stored) return;
  const forget = () => {
    localStorage.removeItem(KEY);
    byId("alarm").hidden = true;
  };
  const download = () => {
    el("a", { href: URL.createObjectURL(new Blob([asYaml(stored)])), download: "waiting-edits.yaml" }).click();
    forget();
  };
  refill(
    byId("alarm"),
    "This browser still holds edits from an earlier report. Download them, and take them in with ",
    el("code", {}, "catproof decide --merge waiting-edits.yaml"),
    ". ",
    button("Download them", download, { id: "download" }),
    " ",
    button("Discard them", forget),
  );
  byId("alarm").hidden = false;
}
