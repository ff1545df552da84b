// Puts long series on a time axis, at no more points than a screen can tell apart.
import { timeName } from "../lib/format.js";
import { axis, NO_GRID } from "./plot.js";

const BUCKETS = 1000;

/**
 * The positions worth drawing, from `first` on. Each run of values keeps its lowest and its
 * highest, so no spike is lost. A run of nothing but gaps stays a gap.
 * @param {Api.Numbers} values
 * @param {number} first
 * @param {number[]} marked Positions to keep in any case.
 */
export function thin(values, first = 0, marked = []) {
  const size = Math.ceil((values.length - first) / BUCKETS);
  const kept = new Set([first, ...marked]);
  for (let start = first; start < values.length; start += size) {
    let [low, high] = [start, start];
    for (let i = start; i < Math.min(start + size, values.length); i++) {
      const value = values[i];
      if (value === null) continue;
      if (value < (values[low] ?? Infinity)) low = i;
      if (value > (values[high] ?? -Infinity)) high = i;
    }
    kept.add(Math.min(low, high)).add(Math.max(low, high));
  }
  return [...kept.add(values.length - 1)].sort((a, b) => a - b);
}

/**
 * The model takes rows as equal steps, so the axis does too, and dates only label it.
 * @param {(position: number) => Api.Time | undefined} timeAt Counted from 0.
 * @param {string} untimed The axis' title where the rows have no times.
 */
export function timeline(timeAt, untimed = "Position") {
  const [first, second, third] = [0, 1, 2].map(timeAt);
  // Years and counters are the axis themselves, so that its ticks fall on round ones.
  const counts = typeof first === "number" && second === first + 1 && third === first + 2;
  const origin = counts ? first : first === undefined ? 1 : 0;
  /** @param {number} x */
  const name = (x) => timeName(first === undefined ? x : timeAt(x - origin) ?? "");
  return {
    name,
    /** @param {number} position */
    x: (position) => origin + position,
    /**
     * @param {number} from
     * @param {number} to
     */
    axis: (from, to) => axis(first === undefined ? untimed : "Time", {
      min: origin + from, max: origin + to, grid: NO_GRID,
      // Chart.js drops labels that would overlap only if there is no limit on their number.
      ticks: { callback: name, precision: 0, autoSkipPadding: 24, maxTicksLimit: undefined },
    }),
  };
}
