// The way of an action to `catproof review`, and what the page says of its outcome.

import { button, byId, count, el, refill } from "#dom";
import { data, replaceContent } from "#state";

const LOOK_EVERY_MS = 2000;
const GONE =
  "The review does not answer. All that was saved is in the files. Run `catproof review` again, and use its new address.";

/** Actions and refreshes take turns, so that an older answer never replaces a newer one. */
let turns = Promise.resolve();
let actionsWaiting = 0;

/**
 * @template Result
 * @param {() => Promise<Result>} work
 */
function inTurn(work) {
  const result = turns.then(work);
  turns = result.then(
    () => {},
    () => {},
  );
  return result;
}

/**
 * @param {string} route
 * @param {unknown} body
 */
export async function post(route, body) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(route, options).catch(() => null);
  if (!response || response.status === 403) throw new Error(GONE);
  if (!response.ok)
    throw new Error(`The review answers: ${response.status} ${response.statusText}. Nothing was saved.`);
  const answer = await response.json();
  if (answer.content) replaceContent(answer.content);
  return answer;
}

/**
 * @param {object} request One of those in steward/requests.py.
 * @param {string} seen The revision that the steward was looking at.
 * @returns {Promise<{isDone: boolean, refused?: string}>}
 */
export async function act(request, seen = data.live?.revision ?? "") {
  actionsWaiting += 1;
  document.body.setAttribute("aria-busy", "true");
  try {
    return await inTurn(() => untilSettled(request, seen));
  } catch (error) {
    return refusal(error instanceof Error ? error.message : String(error));
  } finally {
    actionsWaiting -= 1;
    document.body.setAttribute("aria-busy", String(actionsWaiting > 0));
  }
}

/**
 * @param {object} request
 * @param {string} seen
 */
async function untilSettled(request, seen) {
  let confirmed = "";
  for (;;) {
    refill(byId("outcome"), "Working. If a build is running, this waits for it.");
    /** @type {Answer} */
    const answer = await post("act", { request, seen, confirmed });
    if (answer.done) return success(answer.done);
    if (!answer.asks) return refusal(answer.refused ?? "");
    refill(byId("outcome"), "Nothing is saved yet.");
    if (!(await isConfirmed(answer.asks))) {
      refill(byId("outcome"), "Nothing was saved.");
      return { isDone: false };
    }
    confirmed = answer.asks.token;
  }
}

/** @param {Effects & {changes: string[]}} done */
function success(done) {
  const steps = done.steps.length > 1 ? `${done.steps[0]}, and ${done.steps.length - 1} more` : done.steps[0];
  const details = [steps, ...done.findings, ...done.tables].map((text) => text.replace(/\.$/, "")).join(". ");
  const seen = data.live?.revision; // if the same thing is changed again elsewhere, this undo has to ask first
  const undo = () => act({ action: "undo", changes: done.changes }, seen);
  refill(
    byId("outcome"),
    el("b", { class: "good" }, "Saved"),
    done.changes.length > 0 && button("Undo", undo, { id: "undo" }),
    el("b", {}, done.totals.join(", ")),
    done.findings.length > 0 && el("b", { class: "bad" }, `${count(done.findings.length, "new finding")}.`),
    el("span", { title: details }, details),
  );
  return { isDone: true };
}

/** @param {string} refused */
function refusal(refused) {
  refill(byId("outcome"), el("b", { class: "bad" }, "Not saved"), el("span", { title: refused }, refused));
  return { isDone: false, refused };
}

/**
 * For an action that has no form in which a refusal could stand.
 * @param {object} request
 */
export async function actAtOnce(request) {
  const { refused } = await act(request);
  if (refused) await ask("Not saved", [el("p", { class: "bad" }, refused)]);
}

/** @param {Effects} effects */
function isConfirmed(effects) {
  /** @type {[string, string[], string][]} */
  const parts = [
    ["Mind", effects.warnings, "bad"],
    [effects.steps.length > 1 ? `${effects.steps.length} steps` : "The step", effects.steps, ""],
    ["What the build makes of it", [...effects.totals, ...effects.tables], ""],
    ["New findings", effects.findings, "bad"],
  ];
  const shown = parts.filter(([, lines]) => lines.length > 0);
  const lists = shown.map(([title, lines, kind]) => [
    el("h3", {}, title),
    el(
      "ul",
      { class: kind },
      lines.map((line) => el("li", {}, line)),
    ),
  ]);
  return ask("Save this?", lists, "Save");
}

/**
 * Show something in front of the page. Without the text for a yes, it can only be closed.
 * @param {string} title
 * @param {Child[]} body
 * @returns {Promise<boolean>}
 */
export function ask(title, body, yes = "") {
  const dialog = /** @type {HTMLDialogElement} */ (byId("question"));
  const no = button(yes ? "Cancel" : "Close", () => dialog.close(), { id: "cancel", autofocus: !yes });
  const confirm = yes && button(yes, () => dialog.close("yes"), { id: "confirm", class: "primary", autofocus: true });
  refill(dialog, el("h2", {}, title), body, el("div", { class: "bar" }, no, confirm));
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true }),
  );
}

/** @param {string} text */
export function showAlarm(text) {
  byId("alarm").hidden = !text;
  byId("alarm").textContent = text;
}

/** Follow what other tabs, editors and builds do to the files. */
export async function keepWatching() {
  if (!document.hidden && actionsWaiting === 0) {
    try {
      await inTurn(() => post("refresh", data.live));
      showAlarm(data.live?.problem ?? "");
    } catch {
      showAlarm(GONE);
    }
  }
  setTimeout(keepWatching, LOOK_EVERY_MS);
}
