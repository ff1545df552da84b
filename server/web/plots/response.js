// How much of a shock is left after each step, with its interval and its half-life.
import { fixed, interval, percent } from "../lib/format.js";
import { horizontals, verticals } from "./guides.js";
import { axis, band, key, line, NO_GRID, plot, tooltips } from "./plot.js";

/** A shock that is soon gone is drawn for only so many steps. */
const FEWEST_STEPS = 20;

/**
 * @param {Api.ImpulseResponse} response
 * @param {number} level
 * @param {string} description
 */
export function responsePlot(response, level, description) {
  const { estimate, lower, upper, half_life: halfLife } = response;
  const faded = response.tenth_life?.interval?.[1] ?? Infinity;
  const last = Math.min(estimate.length - 1, Math.max(FEWEST_STEPS, 2 * faded));
  /** @param {Api.Numbers} values */
  const points = (values) => values.slice(0, last + 1).map((y, x) => ({ x, y }));
  const marked = [halfLife?.estimate ?? Infinity].filter((steps) => steps <= last);
  const legend = [key("line", "Response"), key("band", `${percent(level)} interval`),
    key("threshold", "Half of the shock"), marked.length > 0 && key("shift", "Half-life")];
  return plot({ description, legend }, (palette) => ({
    type: "line",
    data: {
      datasets: [
        { ...line(palette("accent"), 2), data: points(estimate) },
        ...band(points(lower), points(upper), palette("wash")),
      ],
    },
    options: {
      ...tooltips(({ parsed: { x } }) =>
        [`Step ${x}: ${fixed(estimate[x])}`, interval([lower[x], upper[x]])]),
      scales: {
        x: axis("Steps after a shock", { min: 0, max: last, grid: NO_GRID,
          ticks: { precision: 0 } }),
        y: { ...axis("Response to a shock of 1"), suggestedMin: 0 },
      },
    },
    plugins: [horizontals([0.5], palette("text")),
      verticals(marked, palette("text"), () => "")],
  }));
}
