// A part of a card that needs a request of its own, which starts by itself only where it is quick.
import { fetchJson } from "../app/api.js";
import { runTask } from "../app/task.js";
import { button, el, present } from "../lib/dom.js";
import { note } from "./card.js";

/** @param {Api.Fit} fit */
export function isQuick({ n, n_missing: gaps }) {
  return n <= 3000 && gaps <= 50;
}

/**
 * @param {{job: Job, action: string, purpose: string, atOnce: boolean}} request
 * @param {(reply: any) => import("../lib/dom.js").Child[]} show
 */
export function deferred({ job, action, purpose, atOnce }, show) {
  const message = note(`${purpose} This may take a while.`);
  const start = button(action, compute);
  const frame = el("div", { class: "placeholder", tabindex: "-1" }, message, start);

  async function compute() {
    if (document.activeElement === start) frame.focus();
    start.hidden = true;
    message.className = "hint";
    message.textContent = "Computing…";
    const { value, problem, cancelled } =
      await runTask("Computing", (signal) => fetchJson(job, signal));
    if (value) {
      frame.className = "stack";
      frame.replaceChildren(...present(show(value)));
    } else {
      message.className = problem ? "problem" : "hint";
      message.textContent = problem?.detail ?? (cancelled ? "Cancelled." : purpose);
      start.hidden = false;
    }
  }

  if (atOnce) compute();
  return frame;
}
