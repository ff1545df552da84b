// The series with its forecast, and how well the same request forecasts unseen values.
import { holdoutJob } from "../app/jobs.js";
import { count, fixed, percent, share, significant } from "../lib/format.js";
import { seriesPlot } from "../plots/series.js";
import { card, facts, note, switchable, warningLine } from "./card.js";
import { deferred, isQuick } from "./deferred.js";
import { stepsTable } from "./steps.js";

/** Fewer values than this leave too few to hold some out. */
const SHORTEST_TESTED = 40;

/**
 * How many of the last values leave the forecast room to be seen.
 * @param {Api.Analysis} analysis
 */
function recentPast({ fit, forecast }) {
  const recent = forecast ? Math.max(3 * forecast.mean.length, 100) : fit.n;
  return 1.5 * recent < fit.n ? recent : fit.n;
}

/** @param {Result} result */
function futureAdvice({ job, analysis: { input } }) {
  const known = input.future_rows;
  const regressors = (input.regressors ?? []).filter((name) => !job.options.has(`events.${name}`));
  const example = regressors.map((name) => `future_regressors.${name}=1.5,1.6`).join(" ");
  const remedy = known ? `The last rows give only ${known}: add more, or forecast fewer steps.`
    : "Add rows that have them and no value of the series, or give them under More options, " +
      `as in \`${example}\`.`;
  return warningLine({ code: "no_forecast", message:
    `It needs the future values of ${regressors.join(" and ")}, one for each step. ${remedy}` });
}

/** @param {Result} result */
export function seriesCard(result) {
  const { analysis } = result;
  const { fit, forecast, input } = analysis;
  const heading = { id: "series", title: forecast ? "Series and forecast" : "Series", wide: true };
  const advice = result.lacksFuture && futureAdvice(result);
  const steps = forecast && stepsTable(analysis, forecast);
  if (!fit.observed) {
    return card(heading, advice,
      note("The reply does not hold the series, so it is not drawn. Either it is too long for " +
        "a reply, or the file has an “include” of its own without “observed”."), steps);
  }
  const recent = recentPast(analysis);
  const spans = [fit.n, recent, ...[100, 1000, 10000].filter((span) => span <= fit.n / 2)];
  const { menu, frame } = switchable({
    label: "Values to show", values: spans, first: recent,
    name: (span) => span === fit.n ? "All values" : `Last ${span.toLocaleString("en")}`,
  }, (span) => [seriesPlot(analysis, span),
    span < fit.n && seriesPlot({ fit, input }, fit.n, span)]);
  return card({ ...heading, tools: [menu] }, advice, frame, steps);
}

/**
 * @param {Api.Accuracy} accuracy
 * @param {number} level
 */
function accuracyFacts(accuracy, level) {
  const { mase, naive_mase: naive, period } = accuracy;
  const rival = period > 1 ? `the last ${count(period, "value")}` : "the last value";
  const comparison = mase !== null && naive && " The mean error was " +
    `${share(Math.abs(mase / naive - 1))} ${mase <= naive ? "less" : "more"} than that of ` +
    `repeating ${rival}.`;
  return [
    note(`Fitted again without the last ${count(accuracy.count, "value")}.${comparison || ""}`),
    facts([["MAE", significant(accuracy.mae)], ["RMSE", significant(accuracy.rmse)],
      ["sMAPE", `${fixed(accuracy.smape, 1)}%`], ["MASE", fixed(mase, 2)],
      ["Naive MASE", fixed(naive, 2)],
      [`In the ${percent(level)} band`, share(accuracy.coverage)]]),
  ];
}

/** @param {Result} result */
export function holdoutCard({ job, analysis: { fit, forecast, accuracy } }) {
  const heading = { id: "holdout", title: "Accuracy on held-out values", wide: true };
  if (accuracy) return card(heading, ...accuracyFacts(accuracy, fit.level));
  if (!forecast || !fit.observed || fit.n < SHORTEST_TESTED) return undefined;
  const held = Math.min(forecast.mean.length, Math.floor(fit.n / 4));
  return card(heading, deferred({
    job: holdoutJob(job, held), action: "Test the forecast", atOnce: isQuick(fit),
    purpose: `Fits again without the last ${count(held, "value")}, and forecasts them.`,
  }, (/** @type {Required<Api.Analysis>} */ test) => [
    ...accuracyFacts(test.accuracy, fit.level),
    seriesPlot(test, Math.min(test.fit.n, Math.max(held, 12)))]));
}
