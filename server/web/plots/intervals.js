// Estimates of d with their intervals, one to a row.
import { fixed, interval, percent } from "../lib/format.js";
import { HEADROOM, LANDMARKS, verticals } from "./guides.js";
import { axis, key, line, NO_GRID, plot, ring, tooltips } from "./plot.js";

/**
 * @typedef {object} Row
 * @property {string} name
 * @property {Api.Estimate | null} [d] Absent if it failed.
 * @property {number[]} [otherModes]
 */

const ROW_HEIGHT = 22;
/** Past this many rows, the plot keeps one height and names only some of them. */
const MOST_NAMED = 50;
const CROWDED_ROWS = 24;

/** @param {string} name */
const shorten = (name) => name.length > 18 ? `${name.slice(0, 17)}…` : name;

/** @param {Row[]} rows */
function marksOf(rows) {
  return {
    estimates: rows.flatMap(({ d }, y) => d ? [{ x: d.estimate, y }] : []),
    otherModes: rows.flatMap(({ otherModes = [] }, y) => otherModes.map((x) => ({ x, y }))),
    // One line, broken by a null after each interval.
    intervals: rows.flatMap(({ d }, y) =>
      d ? [...d.interval ?? [], null].map((x) => ({ x, y })) : []),
  };
}

/**
 * @param {Row[]} rows
 * @param {object} frame
 * @param {string} frame.description
 * @param {number} frame.level
 * @param {number} [frame.total] Of the rows, with those that are still to come.
 * @param {(row: number) => void} [frame.choose]
 */
export function intervalsPlot(rows, { description, level, total = rows.length, choose }) {
  const { estimates, otherModes, intervals } = marksOf(rows);
  const legend = [key("dot", "Estimate"), key("line", `${percent(level)} interval`),
    otherModes.length > 0 && key("ring", "Another mode")];
  const crowded = total > MOST_NAMED;
  const named = crowded ? CROWDED_ROWS : total;
  const height = 100 + ROW_HEIGHT * named;

  /** @param {import("./plot.js").Item} item */
  function label({ parsed }) {
    const { name, d } = rows[parsed.y];
    return [name, `d = ${fixed(d?.estimate)}`, interval(d?.interval)];
  }

  /** @param {{y: number}} point */
  function open({ y }) {
    // The chart must finish with this event before it is taken off the page.
    if (rows[y]) setTimeout(() => choose?.(y));
  }

  /**
   * @param {{y: number}} event
   * @param {unknown} _
   * @param {import("chart.js").Chart} chart
   */
  function onClick(event, _, chart) {
    open({ y: Math.round(chart.scales.y.getValueForPixel(event.y) ?? -1) });
  }

  return plot({ description, legend, height, open }, (palette) => {
    const ends = [...estimates, ...otherModes, ...intervals].flatMap(({ x }) => x ?? []);
    const pointRadius = crowded ? 2 : 4;
    return {
      type: "scatter",
      data: {
        datasets: [
          { data: estimates, pointRadius, borderWidth: 0, backgroundColor: palette("accent") },
          { ...ring(palette), data: otherModes, pointRadius, borderWidth: crowded ? 0.75 : 2 },
          { ...line(palette(crowded ? "heat-3" : "accent"), crowded ? 1 : 2), data: intervals },
        ],
      },
      options: {
        ...tooltips(label, "y"),
        onClick,
        layout: HEADROOM,
        scales: {
          x: axis("d", { min: Math.min(0, ...ends) - 0.1, max: Math.max(1, ...ends) + 0.1,
            grid: NO_GRID }),
          y: {
            reverse: true, min: -0.7, max: total - 0.3,
            grid: { drawTicks: false },
            ticks: { stepSize: Math.ceil(total / named), includeBounds: false, padding: 8,
              autoSkip: false, color: palette("text"),
              callback: (/** @type {number} */ y) => rows[y] && shorten(rows[y].name) },
          },
        },
      },
      plugins: [verticals(LANDMARKS, palette("muted"))],
    };
  });
}
