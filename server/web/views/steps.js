// The forecast as a table, with a row for each step.
import { el, longTable } from "../lib/dom.js";
import { count, exact, formatLike, percent, share, timeName } from "../lib/format.js";
import { expectationDiffers } from "../lib/model.js";

/** @typedef {{heading: string, cells: string[]}} Column */

/**
 * Those of the CSV that say most. The quantiles that only make the fan are left out.
 * @param {Result} result
 * @param {Api.Forecast} forecast
 * @returns {Column[]}
 */
function columnsOf({ job, analysis: { fit } }, forecast) {
  const { time, mean, total, crossing } = forecast;
  const inUnits = formatLike(fit.observed ?? mean);
  const level = percent(fit.level);
  /**
   * @param {string} heading
   * @param {Api.Numbers | undefined} values
   * @param {Format} format
   */
  const column = (heading, values, format = inUnits) =>
    values ? [{ heading, cells: values.map((value) => format(value)) }] : [];
  const quantiles = job.options.has("quantiles") ? forecast.quantiles ?? [] : [];
  return [
    { heading: time ? "Time" : "Step", cells: mean.map((_, h) => timeName(time?.[h] ?? h + 1)) },
    ...column("Forecast", mean),
    ...column(`Lower ${level}`, forecast.lower),
    ...column(`Upper ${level}`, forecast.upper),
    ...column("Expected", expectationDiffers(forecast) ? forecast.expected : undefined),
    ...column("Held out", forecast.observed, exact),
    ...quantiles.flatMap((one) => column(`${percent(one.probability)} quantile`, one.values)),
    ...column("Crossed", crossing?.probability, share),
    ...column("Total", total?.median),
    ...column("Lower total", total?.lower),
    ...column("Upper total", total?.upper),
  ];
}

/**
 * It may have 10,000 rows, so it is built when it is first unfolded.
 * @param {Result} result
 * @param {Api.Forecast} forecast
 */
export function stepsTable(result, forecast) {
  const title = "Table of the forecast";
  const fold = el("details", { id: "steps" },
    el("summary", {}, `${title}, ${count(forecast.mean.length, "step")}`));
  fold.addEventListener("toggle", () => {
    const columns = columnsOf(result, forecast);
    const rows = forecast.mean.map((_, step) => columns.map(({ cells }) => cells[step]));
    fold.append(longTable(title, columns.map(({ heading }) => heading), rows));
  }, { once: true });
  return fold;
}
