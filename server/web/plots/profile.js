// The profile likelihood of d, with its modes, its cut-off and the confidence set.
import { fixed, interval, percent } from "../lib/format.js";
import { bands, HEADROOM, LANDMARKS, verticals } from "./guides.js";
import { axis, key, line, NO_GRID, plot, ring, tooltips } from "./plot.js";

/**
 * The axis takes in the landmarks, nearest first, until the curve would be too narrow to read.
 * @param {number} from
 * @param {number} to
 */
function rangeOfD(from, to) {
  const widest = 5 * (to - from);
  const distance = (/** @type {number} */ d) => Math.abs(d - (from + to) / 2);
  let [min, max] = [from, to];
  for (const d of [...LANDMARKS].sort((a, b) => distance(a) - distance(b))) {
    if (Math.max(max, d) - Math.min(min, d) > widest) continue;
    [min, max] = [Math.min(min, d), Math.max(max, d)];
  }
  const margin = 0.03 * (max - min);
  return { min: min - margin, max: max + margin };
}

/**
 * @param {Api.Fit} fit
 * @param {Api.Profile} profile
 */
export function profilePlot(fit, { d, log_likelihood: heights, intervals, cutoff }) {
  const modes = fit.modes.map((mode) => ({ x: mode.parameters.d, y: mode.log_likelihood }));
  const curve = d.map((x, index) => ({ x, y: heights[index] }));
  const ends = [...d, ...intervals.flat(), ...modes.map(({ x }) => x)];
  const range = rangeOfD(Math.min(...ends), Math.max(...ends));
  const format = (/** @type {number | null} */ x) => fixed(x, range.max - range.min < 0.2 ? 3 : 2);
  const pieces = intervals.map((piece) => interval(piece, format)).join(" and ");
  const set = pieces && `${percent(fit.level)} set: ${pieces}`;
  const peaks = modes.map(({ x }) => format(x)).join(" and ");
  const description = `The profile over d, which peaks at ${peaks}. ${set}`;
  const legend = [key("ring", modes.length > 1 ? "Modes" : "Estimate"),
    cutoff !== null && key("dashed", "Cut-off"), set && key("band", set)];
  const cutoffLine = cutoff === null ? [] : [range.min, range.max].map((x) => ({ x, y: cutoff }));
  const height = fit.model.method === "gmd" ? "Criterion" : "Log-likelihood";
  return plot({ description, legend }, (palette) => ({
    type: "scatter",
    data: {
      datasets: [
        { ...ring(palette), data: modes },
        { ...line(palette("accent"), 2), data: curve, tension: 0.3 },
        { ...line(palette("second")), data: cutoffLine, borderDash: [6, 4] },
      ],
    },
    options: {
      ...tooltips(({ datasetIndex, parsed }) =>
        `${datasetIndex === 2 ? "Cut-off" : `d = ${fixed(parsed.x)}`}: ${fixed(parsed.y, 2)}`),
      layout: HEADROOM,
      scales: { x: axis("d", { ...range, grid: NO_GRID }), y: axis(height, { grace: "4%" }) },
    },
    plugins: [bands("x", intervals, palette("wash")), verticals(LANDMARKS, palette("muted"))],
  }));
}
