// The card of the series with its forecast.
import { seriesPlot } from "../plots/series.js";
import { card, note, switchable, warningLine } from "./card.js";
import { stepsTable } from "./steps.js";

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
  const needs = `It needs the future values of ${regressors.join(" and ")}, one for each step.`;
  return warningLine(known
    ? { code: "shorter_forecast", message: `${needs} The last rows give only ${known}.` }
    : { code: "no_forecast", message: `${needs} Add last rows that have them and no value of the ` +
      `series, or give them under More options, as in \`${example}\`.` });
}

/** @param {Result} result */
export function seriesCard(result) {
  const { analysis } = result;
  const { fit, forecast, input } = analysis;
  const heading = { id: "series", title: forecast ? "Series and forecast" : "Series", wide: true };
  const advice = result.lacksFuture && futureAdvice(result);
  const steps = forecast && stepsTable(result, forecast);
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
