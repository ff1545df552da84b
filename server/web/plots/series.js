// The series with its shifts and outliers, and its forecast with a band.
import { count, exact, formatLike, interval, percent } from "../lib/format.js";
import { bands, verticals } from "./guides.js";
import { axis, band, key, line, plot, ring, tooltips } from "./plot.js";
import { thin, timeline } from "./timeline.js";

const OVERVIEW_HEIGHT = 130;

/** @typedef {(value: number | null | undefined) => string} Format */

/**
 * @param {Api.Forecast} forecast
 * @param {number} level
 * @param {Format} format
 */
function describeForecast({ mean, lower, upper }, level, format) {
  const last = mean.length - 1;
  return `The forecast ${count(last + 1, "step")} ahead is ${format(mean[last])}, with a ` +
    `${percent(level)} band from ${interval([lower[last], upper[last]], format)}.`;
}

/**
 * The rows that are marked, each by its position from 0, with its line of the tooltip.
 * @param {Api.Fit} fit
 * @param {number} first
 * @param {Format} format
 */
function marksOf(fit, first, format) {
  const size = (/** @type {number | null} */ step) =>
    step === null || fit.model.transform ? "" : ` of ${format(step)}`;
  return [
    ...(fit.mean.shifts ?? []).map(({ index, estimate }) =>
      ({ kind: "shift", at: index - 1, text: `Shift in level${size(estimate)}` })),
    ...(fit.outliers ?? []).map(({ index }) =>
      ({ kind: "outlier", at: index - 1, text: "Outlier, left out of the fit" })),
  ].filter(({ at }) => at >= first);
}

/**
 * @param {Api.Analysis} analysis
 * @param {number} shown How many of the last values to draw.
 * @param {number} [enlarged] Makes this an overview, with so many of the last values shaded.
 */
export function seriesPlot({ fit, forecast, input }, shown, enlarged) {
  const values = fit.observed ?? [];
  const format = formatLike(values);
  const first = fit.n - shown;
  // Forecasts follow the last row, even an empty one, unless it holds the regressors' future.
  const start = fit.n + input.trimmed_end - (input.future_rows ?? 0);
  const end = forecast ? start + forecast.mean.length - 1 : fit.n - 1;
  const time = timeline((at) => at < fit.n ? fit.time?.[at] : forecast?.time?.[at - start]);
  const point = (/** @type {number} */ at) => ({ x: time.x(at), y: values[at] });
  /** @param {Api.Numbers} steps */
  const ahead = (steps) => steps.map((y, step) => ({ x: time.x(start + step), y }));

  const marks = marksOf(fit, first, format);
  const marked = (/** @type {string} */ kind) =>
    marks.filter((mark) => mark.kind === kind).map(({ at }) => point(at));
  const [shifts, outliers] = ["shift", "outlier"].map(marked);
  const observed = [...thin(values, first, marks.map(({ at }) => at)).map(point),
    ...ahead(forecast?.observed ?? [])];

  /** @param {import("./plot.js").Item} item */
  function label({ parsed: { x, y } }) {
    const step = x - time.x(start);
    if (!forecast || step < 0) {
      return [`${time.name(x)}: ${exact(y)}`,
        ...marks.filter(({ at }) => time.x(at) === x).map(({ text }) => text)];
    }
    const ends = interval([forecast.lower[step], forecast.upper[step]], format);
    return [`${time.name(x)}: ${format(forecast.mean[step])}`,
      `${percent(fit.level)} band: ${ends}`,
      ...(forecast.observed ? [`Held out: ${exact(forecast.observed[step])}`] : [])];
  }

  const seen = observed.flatMap(({ y }) => y ?? []);
  const description = [
    `${count(shown, "value")}, from ${interval([Math.min(...seen), Math.max(...seen)], format)}.`,
    shifts.length > 0 && `The level shifts at ${shifts.map(({ x }) => time.name(x)).join(", ")}.`,
    outliers.length > 0 && `It has ${count(outliers.length, "outlier")}.`,
    forecast && describeForecast(forecast, fit.level, format),
  ].filter(Boolean).join(" ");
  const legend = [key("line", enlarged ? "The whole series" : "Observed"),
    enlarged ? key("band", "The part above") : undefined, forecast && key("second", "Forecast"),
    forecast && key("second-band", `${percent(fit.level)} band`),
    shifts.length > 0 && key("shift", "Shift in level"),
    outliers.length > 0 && key("ring", "Outlier, left out of the fit")];
  // A value with no neighbour makes no line, and needs a dot.
  const radii = observed.map((_, i) =>
    (observed[i - 1]?.y ?? observed[i + 1]?.y) == null ? 1.5 : 0);
  const pointRadius = forecast?.mean.length === 1 ? 3 : 0;
  return plot({ description, legend, height: enlarged && OVERVIEW_HEIGHT }, (palette) => ({
    type: "line",
    data: {
      datasets: [
        { ...line(palette("accent"), shown > 1000 ? 1 : 1.5), data: observed, pointRadius: radii },
        ...(forecast ? [
          { ...line(palette("second"), 2), data: ahead(forecast.mean), pointRadius },
          ...band(ahead(forecast.lower), ahead(forecast.upper), palette("second-wash")),
        ] : []),
        ...(outliers.length > 0 ? [{ ...ring(palette), type: "scatter", data: outliers }] : []),
      ],
    },
    options: {
      ...tooltips(label),
      scales: { x: time.axis(first, end), y: axis(input.column ?? "Value") },
    },
    plugins: [
      bands("x", enlarged ? [[time.x(fit.n - enlarged), time.x(end)]] : [], palette("wash")),
      verticals(shifts.map(({ x }) => x), palette("text"), () => ""),
    ],
  }));
}
