// The likelihood over two parameters, as a heat map with the modes marked.
import { el } from "../lib/dom.js";
import { fixed } from "../lib/format.js";
import { modeName } from "./guides.js";
import { axis, key, NO_GRID, plot, ring, tooltips } from "./plot.js";

/** Each shade starts this far below the highest log-likelihood. */
const DROPS = [0, 1, 2, 3, 5, 10, 20];

/**
 * The height between the points of the grid, by bilinear interpolation. NaN beside a null.
 * @param {Api.Numbers[]} grid
 * @param {number} across
 * @param {number} up Both from 0 to 1.
 */
function heightAt(grid, across, up) {
  const [x, y] = [across * (grid[0].length - 1), up * (grid.length - 1)];
  const [column, row] = [Math.floor(x), Math.floor(y)];
  const along = (/** @type {Api.Numbers} */ cells) =>
    (cells[column] ?? NaN) * (column + 1 - x) + (cells[column + 1] ?? NaN) * (x - column);
  return along(grid[row]) * (row + 1 - y) + along(grid[row + 1]) * (y - row);
}

/**
 * @param {Api.Numbers[]} grid
 * @param {number} peak
 * @param {string[]} shades
 * @param {number} width
 * @param {number} height
 */
function paint(grid, peak, shades, width, height) {
  const canvas = el("canvas", { width: `${width}`, height: `${height}` });
  const image = new ImageData(width, height);
  const colours = shades.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const drop = peak - heightAt(grid, (column + 0.5) / width, 1 - (row + 0.5) / height);
      if (Number.isNaN(drop)) continue;
      let shade = DROPS.length - 1;
      while (shade > 0 && drop < DROPS[shade]) shade--;
      const at = 4 * (row * width + column);
      image.data.set(colours[shade], at);
      image.data[at + 3] = 255;
    }
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/**
 * @param {Api.Numbers[]} grid
 * @param {number} peak
 * @param {string[]} shades
 * @returns {import("chart.js").Plugin}
 */
function heatMap(grid, peak, shades) {
  /** @type {HTMLCanvasElement | undefined} */
  let picture;
  return {
    id: "heat-map",
    beforeDatasetsDraw({ ctx, chartArea: { left, top, width, height } }) {
      if (width < 1 || height < 1) return;
      const [across, up] = [width, height].map((size) => Math.ceil(size * devicePixelRatio));
      if (!picture || picture.width !== across) picture = paint(grid, peak, shades, across, up);
      ctx.drawImage(picture, left, top, width, height);
    },
  };
}

/**
 * @param {Api.Fit} fit
 * @param {Api.Surface} surface
 */
export function surfacePlot({ modes }, surface) {
  const { x, y, x_parameter: xName, y_parameter: yName, log_likelihood: grid } = surface;
  const peak = modes[0].log_likelihood;
  const points = modes.map(({ parameters }) => ({ x: parameters[xName], y: parameters[yName] }));
  /**
   * @param {string} name
   * @param {number[]} values
   */
  const gridAxis = (name, values) =>
    axis(name, { min: values[0], max: values[values.length - 1], grid: NO_GRID });
  const description = `A heat map over ${xName} and ${yName}, which peaks at ` +
    `${modes.map(modeName).join(", and at ")}.`;
  const legend = [key("ring", modes.length > 1 ? "Modes" : "Estimate"), "Drop from the peak",
    el("span", { class: "ramp" }, ...DROPS.map((drop) => el("span", {}, `${drop}`)))];
  return plot({ description, legend }, (palette) => ({
    type: "scatter",
    data: {
      datasets: [{ ...ring(palette), data: points }],
    },
    options: {
      ...tooltips(({ dataIndex: index }) =>
        `${modeName(modes[index])}: ${fixed(modes[index].log_likelihood, 2)}`, "xy"),
      layout: { padding: { top: 8, right: 8 } },
      scales: { x: gridAxis(xName, x), y: gridAxis(yName, y) },
    },
    plugins: [heatMap(grid, peak, DROPS.map((_, shade) => palette(`heat-${shade}`)))],
  }));
}
