// d in moving windows, with its interval, against d of the whole series.
import { count, fixed, interval, percent } from "../lib/format.js";
import { addedMemory } from "../lib/model.js";
import { axis, band, key, line, plot, tooltips } from "./plot.js";
import { timeline } from "./timeline.js";

/**
 * @param {Api.Rolling} rolling
 * @param {Api.Fit} fit
 */
export function rollingPlot({ windows, level, auto }, fit) {
  const time = timeline((at) => fit.time?.[at]);
  const added = auto ? 0 : addedMemory(fit.model);
  /** @param {(d: Api.Estimate) => number | null | undefined} pick */
  const points = (pick) => windows.map(({ end, d }) => {
    const y = pick(d);
    return { x: time.x(end - 1), y: y == null ? null : y + added };
  });
  const estimates = points((d) => d.estimate);
  const [lower, upper] = [0, 1].map((side) => points((d) => d.interval?.[side]));
  const whole = points(() => auto ? fit.auto?.d.estimate : fit.parameters.d.estimate);
  const known = estimates.flatMap(({ y }) => y ?? []);
  const description = `d in ${count(windows.length, "window")}` +
    (known.length > 0 ? `, from ${interval([Math.min(...known), Math.max(...known)])}.` : ".");
  const legend = [key("line", "In a window"), key("band", `${percent(level)} interval`),
    key("dashed", "In the whole series")];
  return plot({ description, legend }, (palette) => ({
    type: "line",
    data: {
      datasets: [
        { ...line(palette("accent"), 2), data: estimates },
        { ...line(palette("second")), data: whole, borderDash: [6, 4] },
        ...band(lower, upper, palette("wash")),
      ],
    },
    options: {
      ...tooltips(({ dataIndex: at, parsed }) => [`Up to ${time.name(parsed.x)}`,
        `d = ${fixed(estimates[at].y)}`, interval([lower[at].y, upper[at].y])]),
      scales: {
        x: time.axis(windows[0].end - 1, windows[windows.length - 1].end - 1),
        y: axis(added ? "d + 1" : "d"),
      },
    },
  }));
}
