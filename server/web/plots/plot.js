// What all plots share: a Chart.js chart that lives as long as its element is on the page, takes
// its colours from the style sheet, and has a legend, a text alternative and keys.
import { el } from "../lib/dom.js";
import { significant } from "../lib/format.js";
import { readByKeyboard } from "./reader.js";

/** @typedef {(name: string) => string} Palette Gives a colour of base.css, such as "accent". */
/** @typedef {import("chart.js").ChartConfiguration<any, any[]>} Config */
/** @typedef {import("chart.js").TooltipItem<"scatter">} Item */
/** @typedef {(palette: Palette) => Config} Configure */

/** @type {Palette} */
const palette = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

function applyStyle() {
  const { defaults } = Chart;
  defaults.animation = false;
  defaults.maintainAspectRatio = false;
  defaults.locale = "en";
  defaults.color = palette("muted");
  defaults.borderColor = palette("rule");
  defaults.font.family = getComputedStyle(document.body).fontFamily;
  defaults.plugins.legend.display = false;
  defaults.plugins.tooltip.displayColors = false;
}

/** Draws itself again on a `redraw` event. */
class ChartPlot extends HTMLElement {
  /** @param {Configure} configure */
  constructor(configure) {
    super();
    this.configure = configure;
    this.canvas = el("canvas", { role: "img" });
    this.addEventListener("redraw", () => this.isConnected && this.connectedCallback());
  }

  connectedCallback() {
    this.disconnectedCallback();
    this.append(this.canvas);
    applyStyle();
    this.chart = new Chart(this.canvas, this.configure(palette));
  }

  disconnectedCallback() {
    this.chart?.destroy();
    this.chart = undefined;
  }
}
customElements.define("chart-plot", ChartPlot);

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  for (const one of document.querySelectorAll("chart-plot")) one.dispatchEvent(new Event("redraw"));
});

/**
 * @param {object} frame
 * @param {string} frame.description
 * @param {import("../lib/dom.js").Child[]} [frame.legend]
 * @param {number} [frame.height]
 * @param {(point: any) => void} [frame.open] What Enter does at a point.
 * @param {Configure} configure
 */
export function plot({ description, legend = [], height, open }, configure) {
  const chart = new ChartPlot(configure);
  const reading = el("output", { class: "unseen", "aria-live": "polite" });
  chart.canvas.setAttribute("aria-label", description);
  chart.canvas.setAttribute("aria-describedby", "plot-keys");
  readByKeyboard(chart.canvas, reading, open);
  if (height) chart.style.height = `${height}px`;
  return el("figure", {}, chart, reading, el("figcaption", { class: "legend" }, ...legend));
}

/**
 * An entry of a legend.
 * @param {string} swatch A class of results.css.
 * @param {string} label
 */
export function key(swatch, label) {
  return el("span", { class: `key ${swatch}` }, label);
}

/**
 * @param {number} value
 * @param {number} _
 * @param {{value: number}[]} ticks
 */
function tickLabel(value, _, ticks) {
  const size = Math.max(...ticks.map((tick) => Math.abs(tick.value)));
  if (value !== 0 && (size >= 1e7 || size < 1e-4)) {
    return significant(value, 7).replace(/\.?0+e/, "e");
  }
  return value.toLocaleString("en", { maximumSignificantDigits: 10 }).replace("-", "−");
}

/**
 * A labelled linear axis.
 * @param {string} title
 * @param {{min?: number, max?: number, grace?: string, grid?: object, ticks?: object}} options
 */
export function axis(title, options = {}) {
  const ticks = { maxTicksLimit: 8, maxRotation: 0, includeBounds: false, callback: tickLabel };
  return { type: "linear", title: { display: true, text: title }, ...options,
    ticks: { ...ticks, ...options.ticks } };
}

/**
 * A labelled logarithmic axis, with ticks at powers of ten, and between them if those are few.
 * @param {string} title
 * @param {number} min
 * @param {number} max
 */
export function logAxis(title, min, max) {
  const digits = max / min < 300 ? [1, 2, 5] : [1];
  /** @type {{value: number}[]} */
  const ticks = [];
  for (let power = Math.floor(Math.log10(min)); power <= Math.log10(max); power++) {
    ticks.push(...digits.map((digit) => ({ value: Number(`${digit}e${power}`) })));
  }
  const callback = (/** @type {number} */ value) =>
    min < 1e-5 || max > 1e6 ? value.toExponential(0).replace("-", "−") : String(value);
  return { ...axis(title, { min, max, ticks: { callback, maxTicksLimit: undefined } }),
    type: "logarithmic",
    afterBuildTicks(/** @type {{ticks: object[]}} */ scale) {
      scale.ticks = ticks.filter(({ value }) => value >= min && value <= max);
    } };
}

export const NO_GRID = { drawOnChartArea: false };

/**
 * The style of a line without points.
 * @param {string} colour
 */
export function line(colour, width = 1.5) {
  return { type: "line", borderColor: colour, borderWidth: width, borderJoinStyle: "round",
    pointRadius: 0, pointHoverRadius: 3, pointBackgroundColor: colour };
}

/**
 * A line through values with gaps. A value with no neighbour makes no line, and gets a dot.
 * @param {{x: number, y: number | null}[]} data
 * @param {string} colour
 * @param {number} width
 */
export function trace(data, colour, width) {
  const radii = data.map((_, i) => (data[i - 1]?.y ?? data[i + 1]?.y) == null ? width : 0);
  // Chart.js is much slower with a style for each point.
  return { ...line(colour, width), data, pointRadius: radii.some(Boolean) ? radii : 0 };
}

/**
 * The two datasets of a shaded band.
 * @param {object[]} lower
 * @param {object[]} upper
 * @param {string} colour
 */
export function band(lower, upper, colour) {
  const edge = { ...line(colour, 0), pointRadius: lower.length === 1 ? 3 : 0 };
  return [{ ...edge, data: lower }, { ...edge, data: upper, fill: "-1", backgroundColor: colour }];
}

/**
 * The style of the points that mark modes and the like.
 * @param {Palette} colour
 */
export function ring(colour) {
  return { pointRadius: 5, pointHoverRadius: 6, borderWidth: 2, clip: false,
    backgroundColor: colour("card"), borderColor: colour("second") };
}

/**
 * Options that show `label` for the point nearest to the pointer.
 * @param {(item: Item) => string | string[]} label
 * @param {"x" | "y" | "xy"} along
 */
export function tooltips(label, along = "x") {
  const filter = (/** @type {Item} */ _, /** @type {number} */ index) => index === 0;
  return {
    interaction: { mode: "nearest", axis: along, intersect: false },
    plugins: { tooltip: { filter, callbacks: { title: () => "", label } } },
  };
}
