// The chance that the series has crossed a threshold, by each step of the forecast.
import { percent, share } from "../lib/format.js";
import { axis, key, line, plot, tooltips } from "./plot.js";
import { timeline } from "./timeline.js";

/**
 * @param {Api.Forecast} forecast
 * @param {Api.Numbers} probability
 * @param {string} description
 */
export function crossingPlot(forecast, probability, description) {
  const time = timeline((at) => forecast.time?.[at], "Steps ahead");
  const data = probability.map((y, step) => ({ x: time.x(step), y }));
  const legend = [key("second", "Chance of having crossed it")];
  return plot({ description, legend, height: 180 }, (palette) => ({
    type: "line",
    data: {
      datasets: [{ ...line(palette("second"), 2), data, pointRadius: data.length === 1 ? 3 : 0,
        fill: "origin", backgroundColor: palette("second-wash") }],
    },
    options: {
      ...tooltips(({ parsed }) => `By ${time.name(parsed.x)}: ${share(parsed.y)}`),
      scales: {
        x: time.axis(0, data.length - 1),
        y: axis("Probability", { min: 0, max: 1, ticks: { stepSize: 0.25, callback: percent } }),
      },
    },
  }));
}
