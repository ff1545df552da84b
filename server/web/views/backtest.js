// How well the same request forecasts values that it has not seen.
import { backtestJob } from "../app/jobs.js";
import { el, table } from "../lib/dom.js";
import { count, fixed, percent, share, significant, timeName } from "../lib/format.js";
import { backtestPlot } from "../plots/backtest.js";
import { card, facts, note, switchable } from "./card.js";
import { deferred, isQuick } from "./deferred.js";

/** Fewer values than this leave too few to hold some out. */
const SHORTEST_TESTED = 40;

/** Each origin takes a whole fit. */
const FIRST_ORIGINS = 3;

/** @param {Api.Accuracy} accuracy */
function comparison({ mase, naive_mase: naive, period, count: compared }) {
  const rival = period > 1 ? `the last ${count(period, "value")}` : "the last value";
  if (mase === null || !naive) return `${count(compared, "value")} could be compared.`;
  return `Over ${count(compared, "value")} that the fits had not seen, the mean error was ` +
    `${share(Math.abs(mase / naive - 1))} ${mase <= naive ? "less" : "more"} than that of ` +
    `repeating ${rival}.`;
}

/** @param {Api.Origin[]} origins */
function originsTable(origins) {
  return el("details", {}, el("summary", {}, "Table of the origins"),
    table(["Origin", "MAE", "MASE", "Naive", "In the band"], origins.map((one) => [timeName(one.at),
      significant(one.mae), fixed(one.mase, 2), fixed(one.naive_mase, 2), share(one.coverage),
    ]), { class: "numbers" }));
}

/**
 * @param {Api.Analysis} analysis It has the series.
 * @param {Api.Accuracy} accuracy
 */
function findings(analysis, accuracy) {
  const { fit } = analysis;
  const { origins } = accuracy;
  return [
    note(comparison(accuracy)),
    facts([["MAE", significant(accuracy.mae)], ["RMSE", significant(accuracy.rmse)],
      ["sMAPE", `${fixed(accuracy.smape, 1)}%`], ["MASE", fixed(accuracy.mase, 2)],
      ["Naive MASE", fixed(accuracy.naive_mase, 2)],
      [`In the ${percent(fit.level)} band`, share(accuracy.coverage)]]),
    origins && fit.observed && backtestPlot(analysis, origins),
    origins && originsTable(origins),
  ];
}

/**
 * Every fit keeps at least half of the series.
 * @param {Result} result
 */
export function backtestCard({ job, analysis }) {
  const { fit, forecast, accuracy } = analysis;
  const heading = { id: "backtest", title: "Backtest", wide: true };
  if (accuracy) return card(heading, ...findings(analysis, accuracy));
  if (!forecast || !fit.observed || fit.n < SHORTEST_TESTED) return undefined;
  const held = Math.min(forecast.mean.length, Math.floor(fit.n / 2 / FIRST_ORIGINS));
  const { menu, frame } = switchable({
    label: "Number of origins", first: FIRST_ORIGINS, name: (origins) => count(origins, "origin"),
    values: [1, FIRST_ORIGINS, 6, 12].filter((origins) => origins * held <= fit.n / 2),
  }, (origins) => [deferred({
    job: backtestJob(job, held, origins), action: "Test the forecast", atOnce: isQuick(fit),
    purpose: `Fits again at ${count(origins, "origin")}, and forecasts ${count(held, "step")}.`,
  }, (test) => findings(analysis, test.accuracy))]);
  return card({ ...heading, tools: [menu] }, frame);
}
