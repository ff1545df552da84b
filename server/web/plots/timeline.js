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

/** The lengths of an ISO time up to its year, its month, its day and its hour. */
const CALENDAR_UNITS = [4, 7, 10, 13];
const FEWEST_TICKS = 3;

/**
 * The rows that start a new year, or else a new month, day or hour: the longest unit of which there
 * are enough. Empty if there is none.
 * @param {(position: number) => Api.Time | undefined} timeAt
 * @param {number} from
 * @param {number} to
 */
function calendarTicks(timeAt, from, to) {
  for (const length of /^\d{4}-/.test(`${timeAt(from)}`) ? CALENDAR_UNITS : []) {
    const unitAt = (/** @type {number} */ at) => timeAt(at)?.toString().slice(0, length);
    const ticks = [];
    for (let at = Math.max(from, 1); at <= to; at++) {
      const unit = unitAt(at);
      if (!unit || unit === unitAt(at - 1)) continue;
      ticks.push({ at, label: unit.replace(/T(..)/, " $1:00") });
    }
    if (ticks.length >= FEWEST_TICKS) return ticks;
  }
  return [];
}

/**
 * Options of an axis that put its ticks on the calendar. Empty where the times do not allow that.
 * @param {{at: number, label: string}[]} ticks
 */
function onCalendar(ticks) {
  const labels = new Map(ticks.map(({ at, label }) => [at, label]));
  return ticks.length === 0 ? {} : {
    ticks: { callback: (/** @type {number} */ at) => labels.get(at), maxRotation: 0,
      autoSkipPadding: 24 },
    afterBuildTicks(/** @type {{ticks: object[]}} */ scale) {
      scale.ticks = ticks.map(({ at }) => ({ value: at }));
    },
  };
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
    axis: (from, to) => ({
      ...axis(first === undefined ? untimed : "Time", {
        min: origin + from, max: origin + to, grid: NO_GRID,
        // Chart.js drops labels that would overlap only if there is no limit on their number.
        ticks: { callback: name, precision: 0, autoSkipPadding: 24, maxTicksLimit: undefined },
      }),
      ...onCalendar(calendarTicks(timeAt, from, to)),
    }),
  };
}
