// The cards of a fit that hold numbers: estimates, tests, and how the file was read.
import { estimatesJob } from "../app/jobs.js";
import { el, table } from "../lib/dom.js";
import {
  count, fixed, interval, percent, pValue, share, significant, timeName, words,
} from "../lib/format.js";
import { addedMemory } from "../lib/model.js";
import { card, facts, note } from "./card.js";
import { csvButton } from "./export.js";

/** @typedef {{name: string, value: Api.Estimate, format: Format}} Term */

/**
 * Estimates in the units of the series.
 * @param {Record<string, Api.Estimate>} values
 * @returns {Term[]}
 */
function inUnits(values, prefix = "") {
  /**
   * @param {string} name
   * @param {Api.Estimate} value
   */
  const term = (name, value) => ({ name: prefix + name, value, format: significant });
  return Object.entries(values).flatMap(([name, value]) => [
    term(name, value),
    ...(value.per_time ? [term(`${name} per ${value.per_time.unit}`, value.per_time)] : []),
    ...(value.long_run ? [term(`${name} in the long run`, value.long_run)] : []),
  ]);
}

/**
 * An interval may take two lines, so that it is never cut off.
 * @param {Term[]} terms
 * @param {Api.Fit} fit
 */
function termTables(terms, { level, bootstrap }) {
  const heading = `${percent(level)} interval`;
  const style = { class: "numbers with-interval" };
  /**
   * @param {Api.Interval | null | undefined} ends
   * @param {Term["format"]} format
   */
  const cell = (ends, format) => !ends ? interval(ends)
    : el("span", {}, el("span", {}, `${format(ends[0])} to`), " ", el("span", {}, format(ends[1])));
  const resampled = terms.filter(({ value }) => bootstrap && value.bootstrap_interval);
  return [
    table(["Parameter", "Estimate", "Std. error", heading], terms.map(({ name, value, format }) => [
      name, format(value.estimate), value.fixed ? "fixed" : format(value.std_error),
      cell(value.interval, format)]), style),
    resampled.length > 0 && table(["Bootstrap", heading], resampled.map(({ name, value, format }) =>
      [`${name}, resampled`, cell(value.bootstrap_interval, format)]), style),
  ];
}

/** @param {Result} result */
export function estimatesCard({ job, analysis: { fit } }) {
  const { season = {}, weekdays = {}, weekend = {}, regressors = {}, shifts = [], ...trend } =
    fit.mean;
  const steps = Object.fromEntries(shifts.map((shift) => [timeName(shift.at), shift]));
  const mean = [...inUnits(trend), ...inUnits(steps, "shift at "), ...inUnits(regressors)];
  const seasonal = [...inUnits(season), ...inUnits(weekdays), ...inUnits(weekend, "weekend ")];
  const decimals = (fit.parameters.d.std_error ?? 1) < 0.005 ? 4 : 3;
  const parameters = inUnits(fit.parameters).map((term) => term.name === "garch_omega" ? term
    : { ...term, format: /** @type {Format} */ ((value) => fixed(value, decimals)) });
  const title = fit.auto ? "Estimates of the weightiest candidate" : "Estimates";
  return card({ id: "estimates", title, tools: [csvButton(estimatesJob(job), "estimates")] },
    ...termTables([...parameters, ...mean], fit),
    addedMemory(fit.model) > 0 &&
      note("This d is without the 1 of the seasonal difference, which the verdict includes."),
    fit.model.transform && note("The mean’s terms are on the scale of the transform."),
    seasonal.length > 0 && el("details", {},
      el("summary", {}, `The season’s ${count(seasonal.length, "coefficient")}`),
      ...termTables(seasonal, fit)),
    ...mean.map(({ name, value }) => value.reason && note(`${name}: ${value.reason}`)),
    facts([["Error variance", significant(fit.sigma2)],
      ["Log-likelihood", fixed(fit.log_likelihood, 2)],
      ["AIC", fixed(fit.aic, 2)], ["BIC", fixed(fit.bic, 2)]]));
}

/** @type {[keyof Api.Fit["tests"], string][]} */
export const CLAIMS = [["long_memory", "Long memory"], ["stationary", "Stationary"],
  ["mean_reverting", "Mean-reverting"]];

/**
 * The reply's 0 and 1 are only where its grid of d ends.
 * @param {Api.Test} test
 */
function probabilityOfClaim({ probability }) {
  return share(probability == null ? null : Math.min(Math.max(1 - probability, 0.001), 0.999));
}

/**
 * @param {Api.Fit} fit
 * @param {Api.Test} test
 */
function verdict(fit, { reject }) {
  if (reject === null) return "Untested";
  if (fit.model_in_doubt) return "In doubt";
  return reject ? el("strong", { class: "yes" }, "Yes") : "No";
}

/** @param {Api.Fit} fit */
export function testsCard(fit) {
  const rows = CLAIMS.map(([key, claim]) => {
    const test = fit.tests[key];
    const against = `vs ${test.null.replace("<=", "≤").replace(">=", "≥")}`;
    const evidence = fit.auto ? [probabilityOfClaim(test)]
      : [pValue(test.wald_p), pValue(test.lr_p)];
    return [el("span", {}, claim, " ", el("span", { class: "hint" }, against)), ...evidence,
      verdict(fit, test)];
  });
  const [columns, rule] = fit.auto
    ? [["Probability"], "A claim is established when it is nearly sure over all the candidates."]
    : [["Wald p", "LR p"], "LR is the likelihood ratio. A claim is established when its null is " +
      "rejected and no mode lies in the null."];
  return card({ id: "tests", title: "Tests" },
    table(["Claim", ...columns, "Established"], rows, { class: "numbers" }),
    note(`${rule} “No” does not establish the opposite.`));
}

/** @param {Api.Fit} fit */
export function trendCard({ auto, level }) {
  if (!auto?.trend) return undefined;
  const { slope, probability_rising: rising } = auto.trend;
  const { estimate, interval: ends } = slope.per_time ?? slope;
  const format = /** @type {Format} */ ((value) => significant(value, 3));
  return card({ id: "trend", title: "Trend", wide: true },
    facts([[`Change per ${slope.per_time?.unit ?? "step"}`, format(estimate)],
      [`${percent(level)} interval`, interval(ends, format)],
      ["Probability that it rises", share(rising)]]),
    note("The mean change over the series, allowing for the doubt about d and the model."));
}

/** @param {Api.Input} input */
export function inputCard(input) {
  const trimmed = input.trimmed_start + input.trimmed_end;
  return card({ id: "input", title: "What was read" }, facts([
    ["Format", input.format === "json" ? `JSON, ${input.layout}` : "Table"],
    ["Unpacked from", input.packing],
    [input.packing === "zip" ? "File" : "Sheet", input.sheet],
    ["Path", input.path],
    ["Shape", input.shape && words(input.shape)],
    ["Split by", input.by?.join(", ")],
    ["Delimiter", input.delimiter && words(input.delimiter)],
    ["Decimal mark", input.decimal && words(input.decimal)],
    ["Encoding", input.encoding?.toUpperCase()],
    ["Rows", input.rows.toLocaleString("en")],
    ["Series", input.column],
    ["Time column", input.time_column],
    ["Span", input.start_time !== undefined && `${input.start_time} to ${input.end_time}`],
    ["Step", input.time_step],
    ["Rows joined by", input.aggregate && words(input.aggregate)],
    ["Regressors", input.regressors?.join(", ")],
    ["Order", input.sorted ? "Sorted by time" : input.reversed && "Reversed, oldest first"],
    ["Skipped", input.skipped_lines > 0 && count(input.skipped_lines, "line")],
    ["Missing", input.missing > 0 && count(input.missing, "value")],
    ["Cut from the ends", trimmed > 0 && count(trimmed, "gap")],
  ]), ...(input.passed_over ?? []).map(({ kind, text }) => note(`Passed over (${kind}): ${text}`)));
}
