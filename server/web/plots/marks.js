// The rows of a series that stand out: the model's shifts and outliers, and the anomalies.
import { count } from "../lib/format.js";
import { verticals } from "./guides.js";
import { key, ring } from "./plot.js";

/** @typedef {import("./plot.js").Palette} Palette */

/**
 * @param {Palette} palette
 * @param {Api.Anomaly[]} anomalies
 */
function anomalyStyle(palette, anomalies) {
  return { pointStyle: anomalies.map(({ kind }) => kind === "shift" ? "triangle" : "rectRot"),
    pointRadius: 4.5, pointHoverRadius: 5.5, borderWidth: 0, clip: false,
    backgroundColor: palette("danger") };
}

/**
 * The parts of a plot that show them.
 * @param {Api.Fit} fit
 * @param {{first: number, last: number}} drawn Positions from 0.
 * @param {ReturnType<import("./timeline.js").timeline>} time
 * @param {Format} format
 */
export function marks(fit, { first, last }, time, format) {
  const inView = (/** @type {Api.Row} */ { index }) => index > first && index <= last + 1;
  const shifts = (fit.mean.shifts ?? []).filter(inView);
  const outliers = (fit.outliers ?? []).filter(inView);
  const anomalies = (fit.anomalies ?? []).filter(inView);
  const xOf = (/** @type {Api.Row} */ { index }) => time.x(index - 1);
  /** @param {(Api.Row & {observed: number | null})[]} rows */
  const points = (rows) => rows.map((row) => ({ x: xOf(row), y: row.observed }));
  const has = (/** @type {string} */ kind) => anomalies.some((one) => one.kind === kind);
  const size = (/** @type {number | null} */ step) =>
    step === null || fit.model.transform ? "" : ` of ${format(step)}`;
  return {
    positions: [...shifts, ...outliers, ...anomalies].map(({ index }) => index - 1)
      .filter((at) => at < fit.n),
    description: [
      shifts.length > 0 && `The level shifts at ${shifts.map(xOf).map(time.name).join(", ")}.`,
      outliers.length > 0 && `It has ${count(outliers.length, "outlier")}.`,
      anomalies.length > 0 && `It has ${count(anomalies.length, "anomaly", "anomalies")}.`,
    ].filter(Boolean).join(" "),
    legend: [shifts.length > 0 && key("shift", "Shift in the model"),
      outliers.length > 0 && key("ring", "Outlier, left out of the fit"),
      has("spike") && key("diamond", "Anomaly: spike"),
      has("shift") && key("triangle", "Anomaly: shift")],
    /** @param {number} x */
    details(x) {
      const here = (/** @type {Api.Row} */ row) => xOf(row) === x;
      return [
        ...shifts.filter(here).map(({ estimate }) => `Shift in level${size(estimate)}`),
        ...outliers.filter(here).map(() => "Outlier, left out of the fit"),
        ...anomalies.filter(here).map(({ kind, expected }) =>
          `Anomaly: a ${kind}, where ${format(expected)} was expected`),
      ];
    },
    /** @param {Palette} palette */
    datasets: (palette) => [
      { ...anomalyStyle(palette, anomalies), type: "scatter", order: -2, data: points(anomalies) },
      { ...ring(palette), type: "scatter", order: -1, pointRadius: 6.5, data: points(outliers) },
    ].filter(({ data }) => data.length > 0),
    /** @param {Palette} palette */
    plugin: (palette) => verticals(shifts.map(xOf), palette("text"), () => ""),
  };
}
