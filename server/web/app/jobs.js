// Which request gives each thing that the page shows or saves.
import { fromQuery, toQuery, without } from "../lib/options.js";

const BACKTEST = ["holdout", "origins", "origin_step"];
const DISTRIBUTION = ["quantiles", "threshold", "paths", "seed"];
const FORECAST = ["horizon", "future_regressors", "damped", ...BACKTEST, ...DISTRIBUTION];
const FORECAST_SECTIONS = ["total", "history"];

/** Options that tune a section, which must then be included. */
const TUNED = { bandwidth: "semiparametric", response_steps: "impulse_response",
  stability_at: "stability", difference_window: "differenced", anomaly_alpha: "anomalies" };

/** Options that ask for a table of their own. A CSV reply has room for one. */
const TABLES = ["include", "profile", "surface", ...Object.keys(TUNED)];

/** @param {Job} job */
const sectionsOf = (job) => job.options.get("include")?.split(",") ?? [];

/**
 * A copy of a job for another route or purpose. The API refuses options that do not apply.
 * @param {Job} job
 * @param {Job["route"]} route
 * @param {string[]} dropped Options to leave out, with any that are nested in them.
 * @param {Options} added
 * @returns {Job}
 */
export function derive(job, route, dropped, added = {}) {
  const unwanted = route === "forecast" ? dropped : [...dropped, ...FORECAST];
  const kept = [...job.options].filter(([name]) =>
    !(name in added) && !unwanted.includes(name.split(".")[0]));
  const options = new URLSearchParams([...kept, ...Object.entries(added)]);
  return { route, source: job.source, options };
}

/**
 * Adds to what a job includes, and leaves out what its route cannot.
 * @param {Job} job
 * @param {string[]} sections
 */
export function withSections(job, sections) {
  const include = [...new Set([...sectionsOf(job), ...sections])]
    .filter((one) => job.route === "forecast" || !FORECAST_SECTIONS.includes(one)).join(",");
  return derive(job, job.route, ["include"], include ? { include } : {});
}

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
  const tuned = Object.entries(TUNED).filter(([option]) => option in options);
  return withSections(derive(baseJob(source, options), route, ["columns"]),
    tuned.map(([, section]) => section));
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
export const forecastJob = (job) => withSections(derive(job, "forecast", TABLES),
  sectionsOf(job).filter((section) => FORECAST_SECTIONS.includes(section)));

/** @param {Job} job */
export const residualsJob = (job) =>
  derive(job, "fit", [...TABLES, "bootstrap"], { include: "observed,fitted,residuals" });

/**
 * @param {Job} job
 * @param {number} held The steps from each origin.
 * @param {number} origins
 */
export const backtestJob = (job, held, origins) =>
  derive(job, "forecast", [...TABLES, ...DISTRIBUTION, "horizon", "future_regressors", "bootstrap"],
    { holdout: `${held}`, origins: `${origins}`, profile: "false" });

/**
 * The options that name a fit's model: none, unless it is automatic.
 * @param {Api.Fit} fit
 */
const bestModel = (fit) => fromQuery(fit.auto?.candidates[0].options ?? "");

/**
 * An automatic fit would test its weightiest candidate too, after finding it once more.
 * @param {Job} job
 * @param {Api.Fit} fit
 */
export const stabilityJob = (job, fit) =>
  derive(job, "fit", [...TABLES, "bootstrap", "auto"],
    { ...bestModel(fit), include: "stability", profile: "false" });

/**
 * The fit's model in each window, with a bound of their own.
 * @param {Job} job
 * @param {Api.Fit} fit
 * @param {{size: number, step: number, held: string[]}} windows `held` names the parameters that
 *   keep their values in the whole series.
 */
export function rollingJob(job, fit, { size, step, held }) {
  const model = without(bestModel(fit), ["d_max"]);
  for (const name of held) model[`fixed.${name}`] = `${fit.parameters[name].estimate}`;
  return derive(job, "rolling", [...TABLES, "bootstrap", "alpha", "auto"],
    { ...model, window: `${size}`, step: `${step}` });
}

/**
 * Each window gets an automatic fit of its own.
 * @param {Job} job
 * @param {{size: number, step: number}} windows
 */
export const automaticRollingJob = (job, { size, step }) =>
  derive(job, "rolling", [...TABLES, "bootstrap", "alpha"], { window: `${size}`, step: `${step}` });
