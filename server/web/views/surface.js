// The surface's card. A surface takes 1,681 small fits, so it has a request of its own, which
// starts by itself only where it is quick.
import { fetchJson } from "../app/api.js";
import { surfaceJob } from "../app/jobs.js";
import { runTask } from "../app/task.js";
import { button, el } from "../lib/dom.js";
import { surfacePlot } from "../plots/surface.js";
import { card, note } from "./card.js";

const QUICK_LENGTH = 6000;

/**
 * @param {Job} job
 * @param {Api.Fit} fit
 */
export function surfaceCard(job, fit) {
  const heading = { id: "surface", title: "Likelihood surface" };
  if (fit.surface) return card(heading, surfacePlot(fit, fit.surface));
  const parameters = Object.values(fit.parameters);
  if (parameters.length < 2 || parameters.slice(0, 2).some((one) => one.fixed)) return undefined;

  const message = note("With this order or length, the surface may take a while.");
  const start = button("Compute the surface", compute);
  const frame = el("div", { class: "placeholder", tabindex: "-1" }, message, start);

  async function compute() {
    if (document.activeElement === start) frame.focus();
    start.hidden = true;
    message.className = "hint";
    message.textContent = "Computing…";
    const { value, problem } =
      await runTask("Computing the surface", (signal) => fetchJson(surfaceJob(job), signal));
    if (value) {
      frame.className = "";
      frame.replaceChildren(surfacePlot(fit, value.surface));
    } else {
      message.className = problem ? "problem" : "hint";
      message.textContent = problem?.detail ?? "Cancelled.";
      start.hidden = false;
    }
  }

  if (parameters.length === 2 && fit.n <= QUICK_LENGTH && fit.n_missing <= 50) compute();
  return card(heading, frame);
}
