// The residuals over time, and their autocorrelations.
import { count, fixed, percent, significant } from "../lib/format.js";
import { bands } from "./guides.js";
import { axis, key, line, NO_GRID, plot, tooltips } from "./plot.js";
import { thin, timeline } from "./timeline.js";

const HEIGHT = 200;

/** @param {Api.Fit} fit */
export function residualsPlot({ residuals = [], time: times }) {
  const time = timeline((at) => times?.[at]);
  const data = thin(residuals).map((at) => ({ x: time.x(at), y: residuals[at] }));
  const largest = Math.max(...data.map(({ y }) => Math.abs(y ?? 0)));
  const description = `The residuals over time. The largest in size is ${significant(largest)}.`;
  const legend = [key("line", "One-step errors, scaled to one variance")];
  return plot({ description, legend, height: HEIGHT }, (palette) => ({
    type: "line",
    data: { datasets: [{ ...line(palette("accent"), 1), data }] },
    options: {
      ...tooltips(({ parsed }) => `${time.name(parsed.x)}: ${significant(parsed.y)}`),
      scales: { x: time.axis(0, residuals.length - 1), y: axis("Residual") },
    },
  }));
}

/**
 * @param {Api.Diagnostics} diagnostics
 * @param {number} level
 */
export function acfPlot({ acf, acf_limit: limit }, level) {
  const outside = acf.map((value) => Math.abs(value ?? 0) > limit);
  const tally = `${outside.filter(Boolean).length} of ${count(acf.length, "lag")} outside`;
  const reach = 1.25 * Math.max(limit, ...acf.map((value) => Math.abs(value ?? 0)));
  const description = `Autocorrelations by lag: ${tally} plus or minus ${fixed(limit)}.`;
  const legend = [key("band", `${percent(level)} of white noise`), key("second", tally)];
  return plot({ description, legend, height: HEIGHT }, (palette) => ({
    type: "bar",
    data: {
      datasets: [{
        data: acf.map((y, index) => ({ x: index + 1, y })),
        backgroundColor: outside.map((out) => palette(out ? "second" : "accent")),
        maxBarThickness: 6,
      }],
    },
    options: {
      ...tooltips(({ parsed }) => `Lag ${parsed.x}: ${fixed(parsed.y)}`),
      scales: {
        x: { ...axis("Lag", { min: 0, max: acf.length + 1, ticks: { precision: 0 },
          grid: { ...NO_GRID, offset: false } }), offset: false },
        y: axis("Autocorrelation", { min: -reach, max: reach }),
      },
    },
    plugins: [bands("y", [[-limit, limit]], palette("wash"))],
  }));
}
