// The density of d over all candidates, with the weight of each and of the whole values of d.
import { fixed, interval, percent, share } from "../lib/format.js";
import { candidateName } from "../lib/model.js";
import { bands, HEADROOM, LANDMARKS, verticals } from "./guides.js";
import { axis, key, line, NO_GRID, plot, ring, tooltips } from "./plot.js";

/** A whole value with less probability is not marked. */
const LEAST_MARKED = 0.01;

/**
 * Takes the spikes at whole values out of the density, which they would flatten.
 * @param {Api.Auto} auto
 */
function separate({ d: answer, grid: { d, density } }) {
  const step = d[1] - d[0];
  const curve = d.map((x, index) => ({ x, y: density[index] }));
  // The reply has no probability for 2, which is a unit root on top of a seasonal difference.
  const masses = [answer.probability_of_zero, answer.probability_of_one, null];
  const spikes = masses.flatMap((mass, x) => {
    const at = Math.round((x - d[0]) / step);
    if (!curve[at]) return [];
    curve[at].y = Math.min(density[at], ((density[at - 1] ?? 0) + (density[at + 1] ?? 0)) / 2);
    return [{ x, y: mass ?? (density[at] - curve[at].y) * step }];
  });
  return { curve, spikes: spikes.filter(({ y }) => y >= LEAST_MARKED) };
}

/**
 * @param {Api.Auto} auto
 * @param {number} level
 */
export function densityPlot(auto, level) {
  const { candidates, d: answer, grid } = auto;
  const { curve, spikes } = separate(auto);
  const [min, max] = [grid.d[0], grid.d[grid.d.length - 1]];
  const shown = candidates.filter(({ d }) => d >= min && d <= max);
  const ends = `${percent(level)} interval: ${interval(answer.interval, (end) => fixed(end, 2))}`;
  const exactly = (/** @type {{x: number, y: number}} */ { x, y }) => `Exactly ${x}: ${share(y)}`;
  const description = [`The density of d, whose median is ${fixed(answer.estimate, 2)}`, ends,
    ...spikes.map(exactly)].join(". ");
  const legend = [key("line", "Density"), key("band", ends), key("ring", "A candidate’s weight"),
    ...spikes.map((spike) => key("spike", exactly(spike)))];

  /** @param {import("./plot.js").Item} item */
  function label({ datasetIndex, dataIndex, parsed }) {
    if (datasetIndex === 1) return exactly(spikes.find(({ x }) => x === parsed.x) ?? parsed);
    const where = `d = ${fixed(parsed.x, 2)}`;
    return datasetIndex === 2 ? `${where}: ${fixed(parsed.y, 2)}`
      : [...candidateName(shown[dataIndex]).split(", "), `${where}, weight ${share(parsed.y)}`];
  }

  return plot({ description, legend }, (palette) => ({
    type: "scatter",
    data: {
      datasets: [
        { ...ring(palette), yAxisID: "weight",
          data: shown.map(({ d, weight }) => ({ x: d, y: weight })) },
        { ...line(palette("text"), 4), yAxisID: "weight",
          data: spikes.flatMap(({ x, y }) => [{ x, y }, { x, y: 0 }, { x, y: null }]) },
        { ...line(palette("accent"), 2), data: curve },
      ],
    },
    options: {
      ...tooltips(label, "xy"),
      layout: HEADROOM,
      scales: {
        x: axis("d", { min, max, grid: NO_GRID }),
        y: axis("Density", { min: 0 }),
        weight: { ...axis("Probability", { min: 0, max: 1, grid: NO_GRID,
          ticks: { callback: percent } }), position: "right" },
      },
    },
    plugins: [bands("x", [answer.interval], palette("wash")),
      verticals(LANDMARKS, palette("muted"))],
  }));
}
