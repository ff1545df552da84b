// The cards of a fit that hold numbers: estimates, tests, and how the file was read.
import { el, table } from "../lib/dom.js";
import { count, fixed, interval, percent, pValue, significant, words } from "../lib/format.js";
import { card, facts, note } from "./card.js";

/**
 * Whether the estimates need more room than there is beside the tests.
 * @param {Api.Fit} fit
 */
function isLarge(fit) {
  return Boolean(fit.bootstrap || fit.mean.season);
}

/** @param {Api.Fit} fit */
export function estimatesCard(fit) {
  /** @param {(value: number | null) => string} format */
  const rowBy = (format) => (/** @type {[string, Api.Estimate]} */ [name, value]) => [
    name, format(value.estimate), value.fixed ? "fixed" : format(value.std_error),
    interval(value.interval, format),
    ...(fit.bootstrap ? [interval(value.bootstrap_interval, format)] : []),
  ];
  const { season = {}, regressors = {}, ...trend } = fit.mean;
  const mean = [trend, season, regressors].flatMap((terms) => Object.entries(terms));
  const headings = ["Parameter", "Estimate", "Std. error", `${percent(fit.level)} interval`];
  const decimals = (fit.parameters.d.std_error ?? 1) < 0.005 ? 4 : 3;
  const rows = [...Object.entries(fit.parameters).map(rowBy((value) => fixed(value, decimals))),
    ...mean.map(rowBy(significant))];
  return card({ id: "estimates", title: "Estimates", wide: isLarge(fit) },
    table(fit.bootstrap ? [...headings, "Bootstrap"] : headings, rows, { class: "numbers" }),
    ...mean.map(([name, { reason }]) => reason && note(`${name}: ${reason}`)),
    facts([["Error variance", significant(fit.sigma2)],
      ["Log-likelihood", fixed(fit.log_likelihood, 2)],
      ["AIC", fixed(fit.aic, 2)], ["BIC", fixed(fit.bic, 2)]]));
}

/** @type {[keyof Api.Fit["tests"], string][]} */
export const CLAIMS = [["long_memory", "Long memory"], ["stationary", "Stationary"],
  ["mean_reverting", "Mean-reverting"]];

/** @param {Api.Fit} fit */
export function testsCard(fit) {
  const rows = CLAIMS.map(([key, claim]) => {
    const test = fit.tests[key];
    const verdict = test.reject ? el("strong", { class: "yes" }, "Yes")
      : test.reject === null ? "Untested" : "No";
    const against = `vs ${test.null.replace("<=", "≤").replace(">=", "≥")}`;
    return [el("span", {}, claim, " ", el("span", { class: "hint" }, against)),
      pValue(test.wald_p), pValue(test.lr_p), verdict];
  });
  return card({ id: "tests", title: "Tests", wide: isLarge(fit) },
    table(["Claim", "Wald p", "LR p", "Established"], rows, { class: "numbers" }),
    note("A claim is established when its null is rejected and no mode lies in the null. " +
      "“No” does not establish the opposite. LR is the likelihood ratio."));
}

/** @param {Api.Input} input */
export function inputCard(input) {
  const trimmed = input.trimmed_start + input.trimmed_end;
  return card({ id: "input", title: "What was read" }, facts([
    ["Format", input.format === "json" ? `JSON, ${input.layout}` : "Table"],
    ["Delimiter", input.delimiter && words(input.delimiter)],
    ["Decimal mark", input.decimal && words(input.decimal)],
    ["Encoding", input.encoding?.toUpperCase()],
    ["Rows", input.rows.toLocaleString("en")],
    ["Column", input.column],
    ["Time column", input.time_column],
    ["Span", input.start_time !== undefined && `${input.start_time} to ${input.end_time}`],
    ["Step", input.time_step],
    ["Order", input.reversed && "Reversed, to put the oldest first"],
    ["Skipped", input.skipped_lines > 0 && count(input.skipped_lines, "line")],
    ["Missing", input.missing > 0 && count(input.missing, "value")],
    ["Cut from the ends", trimmed > 0 && count(trimmed, "gap")],
  ]));
}
