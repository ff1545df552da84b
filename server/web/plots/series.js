// The series with its marks, and its forecast as a fan, with any threshold.
import { count, exact, formatLike, interval } from "../lib/format.js";
import { fan } from "./fan.js";
import { bands, horizontals } from "./guides.js";
import { marks } from "./marks.js";
import { axis, key, plot, tooltips, trace } from "./plot.js";
import { thin, timeline } from "./timeline.js";

const OVERVIEW_HEIGHT = 130;

/**
 * The position of the first forecast. It follows the last row, even an empty one, unless the last
 * rows are held out or hold the regressors' future.
 * @param {Api.Analysis} analysis
 */
function forecastStart({ fit, input, accuracy }) {
  return accuracy ? fit.n : fit.n + input.trimmed_end - (input.future_rows ?? 0);
}

/**
 * @param {Api.Analysis} analysis
 * @param {number} shown How many of the last values to draw.
 * @param {number} [enlarged] Makes this an overview, with so many of the last values shaded.
 */
export function seriesPlot(analysis, shown, enlarged) {
  const { fit, forecast, input } = analysis;
  const values = fit.observed ?? [];
  const format = formatLike(values);
  const first = fit.n - shown;
  const start = forecastStart(analysis);
  const end = forecast ? start + forecast.mean.length - 1 : fit.n - 1;
  const time = timeline((at) => at < fit.n ? fit.time?.[at] : forecast?.time?.[at - start]);
  /** @param {Api.Numbers} steps */
  const ahead = (steps) => steps.map((y, step) => ({ x: time.x(start + step), y }));

  const marked = marks(fit, { first, last: end }, time, format);
  const future = forecast && fan(forecast, fit.level, ahead, format);
  const thresholds = forecast?.crossing ? [forecast.crossing.threshold] : [];
  const observed = [
    ...thin(values, first, marked.positions).map((at) => ({ x: time.x(at), y: values[at] })),
    ...ahead(forecast?.observed ?? []),
  ];

  /** @param {import("./plot.js").Item} item */
  function label({ parsed: { x, y } }) {
    const step = x - time.x(start);
    if (!forecast || !future || step < 0) {
      return [`${time.name(x)}: ${exact(y)}`, ...marked.details(x)];
    }
    return [`${time.name(x)}: ${format(forecast.mean[step])}`, ...future.details(step),
      ...(forecast.observed ? [`Held out: ${exact(forecast.observed[step])}`] : []),
      ...marked.details(x)];
  }

  const seen = observed.flatMap(({ y }) => y ?? []);
  const [min, max] = [Math.min(...seen), Math.max(...seen)];
  const description = [`${count(shown, "value")}, from ${interval([min, max], format)}.`,
    marked.description, future?.description].filter(Boolean).join(" ");
  const legend = [key("line", enlarged ? "The whole series" : "Observed"),
    enlarged ? key("band", "The part above") : undefined, ...future?.legend ?? [],
    ...thresholds.map((value) => key("threshold", `Threshold of ${exact(value)}`)),
    ...marked.legend];
  return plot({ description, legend, height: enlarged && OVERVIEW_HEIGHT }, (palette) => ({
    type: "line",
    data: {
      datasets: [trace(observed, palette("accent"), shown > 500 ? 1 : 1.5),
        ...future?.datasets(palette) ?? [], ...marked.datasets(palette)],
    },
    options: {
      ...tooltips(label),
      layout: { padding: { top: 8, right: 4 } },
      scales: {
        x: time.axis(first, end),
        y: { ...axis(input.column ?? "Value", enlarged ? { min, max } : {}),
          suggestedMin: thresholds[0], suggestedMax: thresholds[0] },
      },
    },
    plugins: [
      bands("x", enlarged ? [[time.x(fit.n - enlarged), time.x(end)]] : [], palette("wash")),
      marked.plugin(palette), horizontals(thresholds, palette("text")),
    ],
  }));
}
