// Which request gives each thing that the page shows or saves.
import { toQuery, without } from "../lib/options.js";

const FORECAST = ["horizon", "holdout", "future_regressors"];

/**
 * A copy of a job for another route or purpose. The API refuses options that do not apply.
 * @param {Job} job
 * @param {Job["route"]} route
 * @param {string[]} dropped Options to leave out, with any that are nested in them.
 * @param {Record<string, string>} added
 * @returns {Job}
 */
export function derive(job, route, dropped, added = {}) {
  const unwanted = route === "forecast" ? dropped : [...dropped, ...FORECAST];
  const kept = [...job.options].filter(([name]) =>
    !(name in added) && !unwanted.includes(name.split(".")[0]));
  const options = new URLSearchParams([...kept, ...Object.entries(added)]);
  return { route, source: job.source, options };
}

/** Options that ask for a table of their own. A CSV reply has room for one. */
const TABLES = ["include", "bandwidth", "profile", "surface"];

/**
 * The API's own default is a named model.
 * @param {Source} source
 * @param {Options} options
 * @returns {Job}
 */
function baseJob(source, options) {
  const sent = options.auto === "false" ? without(options, ["auto"]) : options;
  return { route: "fit", source, options: toQuery(sent) };
}

/**
 * What picks a job's series out of its file, such as `France · gdp`. Empty if nothing does.
 * @param {Job} job
 * @param {string} [column] As the server named it.
 */
export function seriesName({ options }, column = options.get("column") ?? undefined) {
  const picked = [...options].filter(([name]) => /^(sheet|where\..+)$/.test(name))
    .map(([, value]) => value);
  return [...new Set([...picked, column])].filter(Boolean).join(" · ");
}

/**
 * A forecast, unless it is to have no steps.
 * @param {Source} source
 * @param {Options} options
 */
export function singleJob(source, options) {
  const route = Number(options.horizon ?? 1) === 0 ? "fit" : "forecast";
  return derive(baseJob(source, options), route, ["columns"]);
}

/**
 * @param {Source} source
 * @param {Options} options
 */
export function batchJob(source, options) {
  return derive(baseJob(source, options), "batch", [...TABLES, "column"],
    { profile: "false", ...(options.column ? { columns: options.column } : {}) });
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
