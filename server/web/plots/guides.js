// Chart.js plugins that draw bands and reference lines behind the data.
import { fixed } from "../lib/format.js";

/** @typedef {import("chart.js").Plugin} Plugin */

/** Where memory begins, where stationarity ends, and where mean reversion ends. */
export const LANDMARKS = [0, 0.5, 1];

/** Room above a plot for the labels of `verticals`. */
export const HEADROOM = { padding: { top: 18, right: 4 } };

/**
 * @param {"x" | "y"} along
 * @param {Api.Interval[]} spans
 * @param {string} colour
 * @returns {Plugin}
 */
export function bands(along, spans, colour) {
  return {
    id: "bands",
    beforeDatasetsDraw({ ctx, chartArea: area, scales }) {
      ctx.save();
      ctx.fillStyle = colour;
      for (const span of spans) {
        const [from, to] = span.map((value) => scales[along].getPixelForValue(value));
        if (along === "x") ctx.fillRect(from, area.top, to - from, area.height);
        else ctx.fillRect(area.left, from, area.width, to - from);
      }
      ctx.restore();
    },
  };
}

/**
 * Dotted lines at values of d. Those that are off the axis are named at its ends.
 * @param {number[]} values
 * @param {string} colour
 * @param {(value: number) => string} name
 * @returns {Plugin}
 */
export function verticals(values, colour, name = String) {
  return {
    id: "verticals",
    afterDatasetsDraw({ ctx, chartArea: area, scales: { x } }) {
      /**
       * @param {string} text
       * @param {number} at
       * @param {CanvasTextAlign} align
       */
      const label = (text, at, align) => {
        ctx.textAlign = align;
        ctx.fillText(text, at, align === "center" ? area.top - 6 : area.top + 14);
      };
      ctx.save();
      ctx.strokeStyle = ctx.fillStyle = colour;
      ctx.font = `600 12px ${Chart.defaults.font.family}`;
      ctx.textBaseline = "alphabetic";
      ctx.lineWidth = 1;
      ctx.setLineDash([2, 3]);
      for (const value of values.filter((one) => one >= x.min && one <= x.max)) {
        const at = Math.round(x.getPixelForValue(value)) + 0.5;
        ctx.stroke(new Path2D(`M${at} ${area.top}V${area.bottom}`));
        label(name(value), at, "center");
      }
      const below = values.filter((one) => one < x.min);
      const above = values.filter((one) => one > x.max);
      if (below.length > 0) label(`← ${below.join(", ")}`, area.left + 4, "left");
      if (above.length > 0) label(`${above.join(", ")} →`, area.right - 4, "right");
      ctx.restore();
    },
  };
}

/**
 * Dashed lines across the plot.
 * @param {number[]} values
 * @param {string} colour
 * @returns {Plugin}
 */
export function horizontals(values, colour) {
  return {
    id: "horizontals",
    afterDatasetsDraw({ ctx, chartArea: area, scales: { y } }) {
      ctx.save();
      ctx.strokeStyle = colour;
      ctx.lineWidth = 1;
      ctx.setLineDash([6, 4]);
      for (const value of values) {
        const at = Math.round(y.getPixelForValue(value)) + 0.5;
        ctx.stroke(new Path2D(`M${area.left} ${at}H${area.right}`));
      }
      ctx.restore();
    },
  };
}

/**
 * A mode's parameters in words.
 * @param {Api.Mode} mode
 */
export function modeName({ parameters }) {
  return Object.entries(parameters).map(([name, value]) => `${name} = ${fixed(value, 2)}`)
    .join(", ");
}
