// The standard deviation of each row's one-step error.
import { significant } from "../lib/format.js";
import { axis, key, line, plot, tooltips } from "./plot.js";
import { thin, timeline } from "./timeline.js";

/**
 * @param {Api.Fit} fit
 * @param {Api.Numbers} volatility
 */
export function volatilityPlot(fit, volatility) {
  const time = timeline((at) => fit.time?.[at]);
  const data = thin(volatility).map((at) => ({ x: time.x(at), y: volatility[at] }));
  const known = data.filter(({ y }) => y !== null);
  const peak = known.reduce((a, b) => Number(b.y) > Number(a.y) ? b : a);
  const description = `The volatility peaks at ${significant(peak.y)}, at ${time.name(peak.x)}, ` +
    `and ends at ${significant(known[known.length - 1].y)}.`;
  const legend = [key("line", "Standard deviation of the one-step error")];
  return plot({ description, legend, height: 200 }, (palette) => ({
    type: "line",
    data: {
      datasets: [{ ...line(palette("accent"), 1), data, spanGaps: true, fill: "origin",
        backgroundColor: palette("wash") }],
    },
    options: {
      ...tooltips(({ parsed }) => `${time.name(parsed.x)}: ${significant(parsed.y)}`),
      scales: { x: time.axis(0, volatility.length - 1), y: axis("Volatility", { min: 0 }) },
    },
  }));
}
