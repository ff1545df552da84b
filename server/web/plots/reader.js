// Reads a plot from the keyboard. The keys move its tooltip from point to point.

/** @typedef {{datasetIndex: number, index: number, x: number, y: number}} Stop */

/**
 * The points that have a tooltip, in order. Where the tooltip follows one axis, the first dataset
 * speaks for all at that place, as it does under the pointer.
 * @param {import("chart.js").Chart} chart
 * @returns {Stop[]}
 */
function stopsOf(chart) {
  const along = chart.options.interaction?.axis ?? "x";
  /** @type {Map<string, Stop>} */
  const stops = new Map();
  for (const { index: datasetIndex, data } of chart.getSortedVisibleDatasetMetas()) {
    data.forEach((point, index) => {
      const { x, y } = point;
      const place = { x: `${x}`, y: `${y}` }[String(along)] ?? `${x} ${y}`;
      const isGap = Reflect.get(point, "skip");
      if (!isGap && !stops.has(place)) stops.set(place, { datasetIndex, index, x, y });
    });
  }
  return [...stops.values()].sort((a, b) => along === "y" ? a.y - b.y : a.x - b.x);
}

/**
 * Where a key leads. Undefined if it is not one of ours.
 * @param {string} key
 * @param {number} at -1 before the first key.
 * @param {number} length
 */
function destination(key, at, length) {
  const page = Math.ceil(length / 10);
  const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, PageDown: page,
    PageUp: -page, Home: -Infinity, End: Infinity }[key];
  if (step === undefined) return undefined;
  const from = at < 0 && step < 0 ? length : at;
  return Math.min(Math.max(from + step, 0), length - 1);
}

/**
 * @param {import("chart.js").Chart} chart
 * @param {Stop[]} active
 * @returns {string} The tooltip's text.
 */
function activate(chart, active) {
  chart.setActiveElements(active);
  chart.tooltip?.setActiveElements(active, active[0] ?? { x: 0, y: 0 });
  chart.render();
  const body = active.length > 0 ? chart.tooltip?.body ?? [] : [];
  return body.flatMap(({ lines }) => lines).join(". ");
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {HTMLElement} reading Gets the tooltip's text, for a screen reader.
 * @param {(point: any) => void} [open] For Enter, on a plot whose points can be chosen.
 */
export function readByKeyboard(canvas, reading, open) {
  let at = -1;
  canvas.tabIndex = 0;
  canvas.addEventListener("keydown", (event) => {
    const chart = Chart.getChart(canvas);
    if (!chart || event.altKey || event.ctrlKey || event.metaKey) return;
    const stops = stopsOf(chart);
    if (event.key === "Enter" && stops[at]) {
      open?.(chart.data.datasets[stops[at].datasetIndex].data[stops[at].index]);
    }
    const next = destination(event.key, at, stops.length);
    if (next === undefined || !stops[next]) return;
    event.preventDefault();
    at = next;
    reading.textContent = activate(chart, [stops[at]]);
  });
  canvas.addEventListener("blur", () => {
    const chart = Chart.getChart(canvas);
    if (chart && at >= 0) reading.textContent = activate(chart, []);
    at = -1;
  });
}
