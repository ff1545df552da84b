// Fits one series, and asks for all that its cards draw.
import { ApiError, fetchJson } from "./api.js";
import { horizonOf, keepSteps, LONGEST_HORIZON } from "./horizon.js";
import { derive } from "./jobs.js";

/** What to include, from all that is drawn down to what a reply on the longest series can hold. */
const SECTIONS = [
  ["observed", "residuals", "volatility", "diagnostics", "spectrum"],
  ["observed", "diagnostics", "spectrum"],
  ["diagnostics", "spectrum"],
];

/** @param {unknown} error */
const problemOf = (error) => error instanceof ApiError ? error.problem : undefined;

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<any>}
 */
async function fetchWithSections(job, signal, [sections, ...fewer] = SECTIONS) {
  const wished = job.options.get("include")?.split(",") ?? [];
  const include = [...new Set([...wished, ...sections])].join(",");
  try {
    return await fetchJson(derive(job, job.route, [], { include }), signal);
  } catch (error) {
    const problem = problemOf(error);
    if (problem?.pointer !== "/include") throw error;
    if (problem.code === "limit_exceeded" && fewer.length > 0) {
      return fetchWithSections(job, signal, fewer);
    }
    // A JSON file may be a whole request, with an `include` of its own.
    if (problem.code === "repeated_option") return fetchJson(job, signal);
    throw error;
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
  const reply = await fetchWithSections(job, signal);
  return { job, reply, analysis: job.route === "fit" ? { fit: reply, input: reply.input } : reply };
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
  const result = await asGiven(withHorizon(job, LONGEST_HORIZON), signal);
  const horizon = horizonOf(result.analysis);
  keepSteps(result.analysis, horizon);
  return { ...result, job: withHorizon(job, horizon) };
}

/**
 * A forecast goes as far as the future of its regressors. Without any, the model is still fitted.
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<Result>}
 */
export async function analyse(job, signal) {
  try {
    return await withSuitableHorizon(job, signal);
  } catch (error) {
    if (problemOf(error)?.code !== "missing_future_regressor") throw error;
  }
  const fitted = await asGiven(derive(job, "fit", []), signal);
  const known = fitted.analysis.input.future_rows;
  if (known && !job.options.has("horizon")) return asGiven(withHorizon(job, known), signal);
  return { ...fitted, lacksFuture: true };
}
