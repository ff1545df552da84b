// d through time: the fit's model, fitted again in moving windows.
import { automaticRollingJob, rollingJob } from "../app/jobs.js";
import { count } from "../lib/format.js";
import { longestCycle } from "../lib/model.js";
import { rollingPlot } from "../plots/rolling.js";
import { card, note, switchable } from "./card.js";
import { deferred, isQuick } from "./deferred.js";

const SHORTEST_WINDOW = 50;
const FEWEST_SEASONS = 4;

/** From the first window to the last, where each fit is quick and where it is not. */
const MANY_STEPS = 30;
const FEW_STEPS = 12;
const MOST_QUICK_PARAMETERS = 4;

/**
 * On a long series, a search over all the parameters in every window could pass the deadline.
 * @param {Api.Fit} fit
 */
function heldParameters(fit) {
  return isQuick(fit) ? [] : Object.keys(fit.parameters).filter((name) => name !== "d");
}

/**
 * @param {Api.Rolling} rolling
 * @param {Api.Fit} fit
 */
function remarks({ windows, auto }, fit) {
  const doubted = windows.filter((one) => one.model_in_doubt).length;
  const failed = windows.filter((one) => one.error);
  return [
    `${count(windows.length, "window")}, each drawn at its last value.`,
    fit.auto && (auto ? "Each has its own model." : "The model is the weightiest candidate."),
    !auto && heldParameters(fit).length > 0 &&
      "Parameters other than d are held, which narrows the interval.",
    doubted > 0 && `The model is in doubt in ${doubted} of them.`,
    failed.length > 0 && `${failed.length} could not be fitted: ${failed[0].error?.detail}`,
  ].filter(Boolean).join(" ");
}

/** @param {Result} result */
export function rollingCard({ job, analysis: { fit, accuracy } }) {
  const shortest = Math.max(SHORTEST_WINDOW, FEWEST_SEASONS * longestCycle(fit));
  const sizes = [2, 3, 5, 10].map((parts) => Math.floor(fit.n / parts))
    .filter((size) => size >= shortest);
  if (sizes.length === 0 || fit.parameters.d.fixed || accuracy) return undefined;
  const quick = isQuick(fit) && Object.keys(fit.parameters).length <= MOST_QUICK_PARAMETERS;
  /** @param {Api.Rolling} rolling */
  const findings = (rolling) => [rollingPlot(rolling, fit), note(remarks(rolling, fit))];

  /** @param {number} size */
  function windowsOf(size) {
    const apart = (/** @type {number} */ steps) => Math.max(1, Math.floor((fit.n - size) / steps));
    const step = apart(quick ? MANY_STEPS : FEW_STEPS);
    return [
      deferred({
        job: rollingJob(job, fit, { size, step, held: heldParameters(fit) }),
        action: "Fit the windows", atOnce: quick,
        purpose: "Fits the model in moving windows, to show whether d changes.",
      }, findings),
      fit.auto && deferred({
        job: automaticRollingJob(job, { size, step: apart(FEW_STEPS) }),
        action: "Fit each window automatically", atOnce: false,
        purpose: "The model may change as well as d.",
      }, findings),
    ];
  }

  const { menu, frame } = switchable({
    label: "Length of the windows", values: sizes, first: sizes[1] ?? sizes[0],
    name: (size) => `Windows of ${size.toLocaleString("en")}`,
  }, windowsOf);
  return card({ id: "rolling", title: "d through time", tools: [menu] }, frame);
}
