// Fits one series, and asks for all that its cards draw.
import { ApiError, fetchJson } from "./api.js";
import { dependsOnHorizon, horizonOf, keepSteps, LONGEST_HORIZON } from "./horizon.js";
import { derive, withSections } from "./jobs.js";

const SMALL_SECTIONS = ["diagnostics", "spectrum", "impulse_response"];

/** What to include, from all that is drawn down to what a reply on the longest series can hold. */
const SECTIONS = [
  ["observed", "residuals", "volatility", "anomalies", ...SMALL_SECTIONS],
  ["observed", "residuals", ...SMALL_SECTIONS],
  ["observed", ...SMALL_SECTIONS],
  SMALL_SECTIONS,
];

/** The fan has bands of 50% and 80% beside the reply's own, unless the request names quantiles. */
const FAN = "0.1,0.25,0.75,0.9";

/**
 * @param {unknown} error
 * @param {string} code
 * @param {string[]} options Of which the problem must be about one.
 */
function isProblem(error, code, ...options) {
  return error instanceof ApiError && error.problem.code === code &&
    options.some((option) => error.problem.pointer === `/${option}`);
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<{reply: any, job: Job}>} The job gives the same summary, without the plots.
 */
async function fetchForCards(job, signal, [sections, ...fewer] = SECTIONS) {
  const wantsFan = job.route === "forecast" && !job.options.has("quantiles");
  const fanned = derive(job, job.route, [], wantsFan ? { quantiles: FAN } : {});
  try {
    const reply = await fetchJson(withSections(fanned, sections), signal);
    // With this section, the summary tells of a shock's half-life.
    return { reply, job: withSections(job, ["impulse_response"]) };
  } catch (error) {
    if (fewer.length > 0 && isProblem(error, "limit_exceeded", "include", "origins", "paths")) {
      return fetchForCards(job, signal, fewer);
    }
    // A JSON file may be a whole request, with options of its own.
    if (!isProblem(error, "repeated_option", "include", "quantiles")) throw error;
    return { reply: await fetchJson(job, signal), job };
  }
}

/**
 * @param {Job} job
 * @param {number} steps
 */
const withHorizon = (job, steps) => derive(job, "forecast", [], { horizon: `${steps}` });

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<Result>}
 */
async function asGiven(job, signal) {
  const { reply, job: repeated } = await fetchForCards(job, signal);
  const analysis = job.route === "fit" ? { fit: reply, input: reply.input } : reply;
  return { job: repeated, reply, analysis };
}

/**
 * The result's job names the horizon, so that it repeats what is shown.
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<Result>}
 */
async function withSuitableHorizon(job, signal) {
  const { route, options } = job;
  if (route === "fit" || options.has("horizon") || options.has("holdout")) {
    return asGiven(job, signal);
  }
  const future = [...options].find(([name]) => name.startsWith("future_regressors."))?.[1];
  if (future) return asGiven(withHorizon(job, future.split(",").length), signal);
  const longest = await asGiven(withHorizon(job, LONGEST_HORIZON), signal);
  const horizon = horizonOf(longest.analysis);
  if (horizon === LONGEST_HORIZON) return longest;
  if (dependsOnHorizon(longest.analysis)) return asGiven(withHorizon(job, horizon), signal);
  keepSteps(longest.analysis, horizon);
  return { ...longest, job: withHorizon(longest.job, horizon) };
}

/** @param {unknown} error */
const lacksFuture = (error) => isProblem(error, "missing_future_regressor", "future_regressors");

/**
 * Forecasts as far as the table's last rows give the regressors. Without any, it only fits.
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<Result>}
 */
async function withKnownFuture(job, signal) {
  const oneStep = await fetchJson(withHorizon(job, 1), signal).catch((error) => {
    if (!lacksFuture(error)) throw error;
  });
  const known = oneStep?.input.future_rows;
  const result = await asGiven(known ? withHorizon(job, known) : derive(job, "fit", []), signal);
  return { ...result, lacksFuture: !known || job.options.has("horizon") };
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<Result>}
 */
export function analyse(job, signal) {
  return withSuitableHorizon(job, signal).catch((error) => {
    if (lacksFuture(error) && !job.options.has("holdout")) return withKnownFuture(job, signal);
    if (isProblem(error, "repeated_option", "horizon")) return asGiven(job, signal);
    throw error;
  });
}
