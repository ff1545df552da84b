// The forecasts from several origins, against the values that followed.
import { count, exact, fixed, formatLike, interval, percent, timeName } from "../lib/format.js";
import { verticals } from "./guides.js";
import { axis, band, key, plot, tooltips, trace } from "./plot.js";
import { thin, timeline } from "./timeline.js";

/**
 * The series with the values that were held out, and their times.
 * @param {Api.Fit} fit
 * @param {Api.Origin[]} origins
 */
function wholeSeries(fit, origins) {
  const values = [...fit.observed ?? []];
  const times = [...fit.time ?? []];
  for (const { index, forecast } of origins) {
    forecast.observed?.forEach((value, step) => { values[index - 1 + step] = value; });
    forecast.time?.forEach((time, step) => { times[index - 1 + step] = time; });
  }
  return { values: Array.from(values, (value) => value ?? null), times };
}

/**
 * @param {Api.Analysis} analysis
 * @param {Api.Origin[]} origins
 */
export function backtestPlot({ fit, input }, origins) {
  const { values, times } = wholeSeries(fit, origins);
  const format = formatLike(values);
  const time = timeline((at) => times[at]);
  const steps = origins[0].forecast.mean.length;
  const first = Math.max(0, origins[0].index - 1 - Math.max(steps, 12));
  const last = origins[origins.length - 1].index - 2 + steps;
  const boundaries = origins.map(({ index }) => time.x(index - 1) - 0.5);
  const observed = thin(values, first).map((at) => ({ x: time.x(at), y: values[at] }));

  /** @param {import("./plot.js").Item} item */
  function label({ parsed: { x } }) {
    const position = x - time.x(0);
    const forecasts = origins.flatMap(({ at, index, forecast: { mean, lower, upper } }) => {
      const step = position - (index - 1);
      return step < 0 || step >= steps ? [] : `Forecast from ${timeName(at)}: ` +
        `${format(mean[step])} (${interval([lower[step], upper[step]], format)})`;
    });
    return [`${time.name(x)}: ${exact(values[position])}`, ...forecasts];
  }

  const description = `Forecasts of ${count(steps, "step")} from ` +
    `${count(origins.length, "origin")}, with a MASE of ` +
    `${origins.map(({ mase }) => fixed(mase, 2)).join(", ")}.`;
  const legend = [key("line", "Observed"), key("second", "Forecast"),
    key("second-band", `${percent(fit.level)} band`), key("shift", "Origin")];
  return plot({ description, legend, height: 220 }, (palette) => ({
    type: "line",
    data: {
      datasets: [
        trace(observed, palette("accent"), observed.length > 500 ? 1 : 1.5),
        ...origins.flatMap(({ index, forecast: { mean, lower, upper } }) => {
          /** @param {Api.Numbers} heights */
          const ahead = (heights) => heights.map((y, step) => ({ x: time.x(index - 1 + step), y }));
          return [trace(ahead(mean), palette("second"), steps > 100 ? 1 : 2),
            ...band(ahead(lower), ahead(upper), palette("second-wash"))];
        }),
      ],
    },
    options: {
      ...tooltips(label),
      scales: { x: time.axis(first, last), y: axis(input.column ?? "Value") },
    },
    plugins: [verticals(boundaries, palette("text"), () => "")],
  }));
}
