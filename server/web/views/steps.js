// The forecast as a table, with a row for each step.
import { el, table } from "../lib/dom.js";
import { count, exact, formatLike, percent, timeName } from "../lib/format.js";

/**
 * @param {Api.Analysis} analysis
 * @param {Api.Forecast} forecast
 * @returns {[string, (step: number) => string][]} Each column's heading and cells.
 */
function columnsOf({ fit }, forecast) {
  const { time, mean, lower, upper, observed } = forecast;
  const format = formatLike(fit.observed ?? mean);
  const level = percent(fit.level);
  /** @type {[string, (step: number) => string][]} */
  const columns = [
    [time ? "Time" : "Step", (step) => timeName(time?.[step] ?? step + 1)],
    ["Forecast", (step) => format(mean[step])],
    [`Lower ${level}`, (step) => format(lower[step])],
    [`Upper ${level}`, (step) => format(upper[step])],
  ];
  if (observed) columns.push(["Held out", (step) => exact(observed[step])]);
  return columns;
}

/**
 * It may have 10,000 rows, so it is built when it is first unfolded.
 * @param {Api.Analysis} analysis
 * @param {Api.Forecast} forecast
 */
export function stepsTable(analysis, forecast) {
  const fold = el("details", { id: "steps" },
    el("summary", {}, `Table of the forecast, ${count(forecast.mean.length, "step")}`));
  fold.addEventListener("toggle", () => {
    const columns = columnsOf(analysis, forecast);
    const rows = forecast.mean.map((_, step) => columns.map(([, cell]) => cell(step)));
    const frame = table(columns.map(([heading]) => heading), rows, { class: "numbers" });
    fold.append(el("div", { class: "long", tabindex: "0", role: "region",
      "aria-label": "Table of the forecast" }, ...frame.children));
  }, { once: true });
  return fold;
}
