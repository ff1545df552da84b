// Which request gives each thing that the page shows or saves.
import { ApiError, fetchJson } from "./api.js";

/**
 * A copy of a job for another route or purpose. The API refuses options that do not apply.
 * @param {Job} job
 * @param {Job["route"]} route
 * @param {string[]} dropped Options to leave out, with any that are nested in them.
 * @param {Record<string, string>} added
 * @returns {Job}
 */
function derive(job, route, dropped, added = {}) {
  const unwanted = route === "forecast" ? dropped : [...dropped, "horizon", "future_regressors"];
  const kept = [...job.options].filter(([name]) => !unwanted.includes(name.split(".")[0]));
  const options = new URLSearchParams([...kept, ...Object.entries(added)]);
  return { route, source: job.source, options };
}

/** Options that ask for a table of their own. A CSV reply has room for one. */
const TABLES = ["include", "profile", "surface"];

/**
 * A forecast where one is wanted and possible, else a plain fit.
 * @param {Source} source
 * @param {URLSearchParams} options
 */
export function singleJob(source, options) {
  const lacksFuture = options.has("regressor_columns") &&
    ![...options.keys()].some((name) => name.startsWith("future_regressors."));
  const forecasts = Number(options.get("horizon")) !== 0 && !lacksFuture;
  return derive({ route: "fit", source, options }, forecasts ? "forecast" : "fit", ["columns"]);
}

/** @param {Job} job */
export const batchJob = (job) => derive(job, "batch", TABLES, { profile: "false" });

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
 * Fits one series, and asks for what the plots need as well.
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<{reply: object, analysis: Api.Analysis}>}
 */
export async function analyse(job, signal) {
  /** @param {string[]} needs */
  const ask = (...needs) => {
    const wished = job.options.get("include")?.split(",") ?? [];
    const include = [...new Set([...wished, ...needs])].join(",");
    return fetchJson(derive(job, job.route, ["include"], { include }), signal);
  };
  const reply = await ask("observed", "residuals", "diagnostics").catch((error) => {
    const { code, pointer } = error instanceof ApiError ? error.problem : { code: "", pointer: "" };
    if (pointer !== "/include") throw error;
    // The longest series can be fitted, but are more than a reply may hold.
    if (code === "limit_exceeded") return ask("diagnostics");
    // A JSON file may be a whole request, with an `include` of its own.
    if (code === "repeated_option") return fetchJson(job, signal);
    throw error;
  });
  return { reply, analysis: job.route === "fit" ? { fit: reply, input: reply.input } : reply };
}
