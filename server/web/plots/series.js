// The series, and its forecast with a band.
import { count, interval, percent, significant } from "../lib/format.js";
import { axis, key, line, plot, tooltips } from "./plot.js";
import { thin, timeline } from "./timeline.js";

/**
 * @param {Api.Forecast} forecast
 * @param {number} level
 */
function describeForecast({ mean, lower, upper }, level) {
  const last = mean.length - 1;
  return ` The forecast ${count(last + 1, "step")} ahead is ${significant(mean[last])}, with a ` +
    `${percent(level)} band from ${interval([lower[last], upper[last]], significant)}.`;
}

/**
 * @param {Api.Analysis} analysis
 * @param {number} shown How many of the last values to draw.
 */
export function seriesPlot({ fit, forecast, input }, shown) {
  const values = fit.observed ?? [];
  const first = fit.n - shown;
  const start = fit.n + input.trimmed_end; // Forecasts follow the last row, even an empty one.
  const end = forecast ? start + forecast.mean.length - 1 : fit.n - 1;
  const time = timeline((at) => at < fit.n ? fit.time?.[at] : forecast?.time?.[at - start]);
  const observed = thin(values, first).map((at) => ({ x: time.x(at), y: values[at] }));
  /** @param {Api.Numbers} steps */
  const ahead = (steps) => steps.map((y, step) => ({ x: time.x(start + step), y }));

  /** @param {import("./plot.js").Item} item */
  function label({ datasetIndex, dataIndex: step, parsed }) {
    if (!forecast || datasetIndex === 0) return `${time.name(parsed.x)}: ${significant(parsed.y)}`;
    return [`${time.name(parsed.x)}: ${significant(forecast.mean[step])}`,
      `Band: ${interval([forecast.lower[step], forecast.upper[step]], significant)}`];
  }

  const seen = observed.flatMap(({ y }) => y ?? []);
  const range = interval([Math.min(...seen), Math.max(...seen)], significant);
  const description = `${count(shown, "value")}, from ${range}.` +
    (forecast ? describeForecast(forecast, fit.level) : "");
  const legend = [key("line", "Observed"), forecast && key("second", "Forecast"),
    forecast && key("second-band", `${percent(fit.level)} band`)];
  // A value with no neighbour makes no line, and needs a dot.
  const radii = observed.map((_, i) =>
    (observed[i - 1]?.y ?? observed[i + 1]?.y) == null ? 1.5 : 0);
  const pointRadius = forecast?.mean.length === 1 ? 3 : 0;
  return plot({ description, legend }, (palette) => ({
    type: "line",
    data: {
      datasets: [
        { ...line(palette("accent"), shown > 1000 ? 1 : 1.5), data: observed, pointRadius: radii },
        ...(forecast ? [
          { ...line(palette("second"), 2), data: ahead(forecast.mean), pointRadius },
          { ...line(palette("second"), 0), data: ahead(forecast.lower), pointRadius },
          { ...line(palette("second"), 0), data: ahead(forecast.upper), pointRadius,
            fill: "-1", backgroundColor: palette("second-wash") },
        ] : []),
      ],
    },
    options: {
      ...tooltips(label),
      scales: { x: time.axis(first, end), y: axis(input.column ?? "Value") },
    },
  }));
}
