// Which request gives each thing that the page shows or saves.
import { ApiError, fetchJson } from "./api.js";
import { horizonOf, LONGEST_HORIZON } from "./horizon.js";

const FORECAST = ["horizon", "holdout", "future_regressors"];

/**
 * A copy of a job for another route or purpose. The API refuses options that do not apply.
 * @param {Job} job
 * @param {Job["route"]} route
 * @param {string[]} dropped Options to leave out, with any that are nested in them.
 * @param {Record<string, string>} added
 * @returns {Job}
 */
function derive(job, route, dropped, added = {}) {
  const unwanted = route === "forecast" ? dropped : [...dropped, ...FORECAST];
  const kept = [...job.options].filter(([name]) =>
    !(name in added) && !unwanted.includes(name.split(".")[0]));
  const options = new URLSearchParams([...kept, ...Object.entries(added)]);
  return { route, source: job.source, options };
}

/** Options that ask for a table of their own. A CSV reply has room for one. */
const TABLES = ["include", "bandwidth", "profile", "surface"];

/**
 * A forecast where one is wanted and possible, else a plain fit.
 * @param {Source} source
 * @param {URLSearchParams} options
 */
export function singleJob(source, options) {
  const future = [...options].find(([name]) => name.startsWith("future_regressors."))?.[1];
  const lacksFuture = options.has("regressor_columns") && !future && !options.has("holdout");
  const forecasts = Number(options.get("horizon") ?? 1) !== 0 && !lacksFuture;
  return derive({ route: "fit", source, options }, forecasts ? "forecast" : "fit", ["columns"],
    forecasts && future && !options.has("horizon") && !options.has("holdout")
      ? { horizon: `${future.split(",").length}` } : {});
}

/**
 * @param {Source} source
 * @param {URLSearchParams} options
 */
export function batchJob(source, options) {
  const columns = options.get("column");
  return derive({ route: "batch", source, options }, "batch", [...TABLES, "column"],
    { profile: "false", ...(columns ? { columns } : {}) });
}

/** @param {Job} job */
export const surfaceJob = (job) =>
  derive(job, "fit", [...TABLES, "bootstrap"], { surface: "true", profile: "false" });

/** @param {Job} job */
export const estimatesJob = (job) => derive(job, "fit", TABLES);

/** @param {Job} job */
export const forecastJob = (job) => derive(job, "forecast", TABLES);

/** @param {Job} job */
export const residualsJob = (job) =>
  derive(job, "fit", [...TABLES, "bootstrap"], { include: "observed,fitted,residuals" });

/**
 * @param {Job} job
 * @param {number} held
 */
export const holdoutJob = (job, held) =>
  derive(job, "forecast", [...TABLES, ...FORECAST, "bootstrap"],
    { holdout: `${held}`, include: "observed", profile: "false" });

/**
 * Windows take no `auto`, so they get the weightiest candidate, and a bound of their own.
 * @param {Job} job
 * @param {Api.Fit} fit
 * @param {{size: number, step: number, held: string[]}} windows `held` names the parameters that
 *   keep their values in the whole series.
 */
export function rollingJob(job, fit, { size, step, held }) {
  const candidate = new URLSearchParams(fit.auto?.candidates[0].options);
  candidate.delete("d_max");
  for (const name of held) candidate.set(`fixed.${name}`, `${fit.parameters[name].estimate}`);
  return derive(job, "rolling", [...TABLES, "bootstrap", "alpha", "auto"],
    { ...Object.fromEntries(candidate), window: `${size}`, step: `${step}` });
}

/**
 * Asks for what the plots need as well.
 * @param {Job} job
 * @param {AbortSignal} signal
 */
function fetchWithPlots(job, signal) {
  /** @param {string[]} needs */
  const ask = (...needs) => {
    const wished = job.options.get("include")?.split(",") ?? [];
    const include = [...new Set([...wished, ...needs])].join(",");
    return fetchJson(derive(job, job.route, [], { include }), signal);
  };
  return ask("observed", "residuals", "diagnostics", "spectrum").catch((error) => {
    const { code, pointer } = error instanceof ApiError ? error.problem : { code: "", pointer: "" };
    if (pointer !== "/include") throw error;
    // The longest series can be fitted, but are more than a reply may hold.
    if (code === "limit_exceeded") return ask("diagnostics", "spectrum");
    // A JSON file may be a whole request, with an `include` of its own.
    if (code === "repeated_option") return fetchJson(job, signal);
    throw error;
  });
}

/**
 * Fits one series. The result's job names the horizon, so that it repeats what is shown.
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<Result>}
 */
export async function analyse(job, signal) {
  const { route, options } = job;
  if (route === "fit" || options.has("horizon") || options.has("holdout")) {
    const reply = await fetchWithPlots(job, signal);
    return { job, reply, analysis: route === "fit" ? { fit: reply, input: reply.input } : reply };
  }
  const withHorizon = (/** @type {number} */ steps) =>
    derive(job, route, [], { horizon: `${steps}` });
  const reply = await fetchWithPlots(withHorizon(LONGEST_HORIZON), signal);
  const horizon = horizonOf(reply.fit);
  for (const steps of Object.values(reply.forecast).filter(Array.isArray)) steps.splice(horizon);
  return { job: withHorizon(horizon), reply, analysis: reply };
}
