// The bounds on d that were tried, each as the range that it allows.
import { el } from "../lib/dom.js";
import { fixed } from "../lib/format.js";
import { HEADROOM, verticals } from "./guides.js";
import { axis, NO_GRID, plot, tooltips } from "./plot.js";

const OUTCOMES = {
  accepted: ["accepted", "there is room enough above d"],
  rising: ["still rising", "the likelihood still rises"],
  too_close: ["too close", "there is too little room above d"],
  unit_root: ["unit root?", "an AR root could be hiding a unit root"],
};

/** @param {Api.Fit} fit */
export function searchPlot({ search, parameters, d_max: used }) {
  const d = parameters.d.estimate ?? 0;
  const min = Math.min(0, Math.floor(2 * d) / 2) - 0.5;
  const reasons = search.map(({ d_max: bound, outcome }) =>
    `At ${bound}, ${OUTCOMES[outcome][1]}.`);
  const description = `The upper bound on d was raised by 1 at a time, and ${used} was used.`;
  const legend = [el("span", {}, reasons.join(" "))];
  return plot({ description, legend }, (palette) => ({
    type: "bar",
    data: {
      labels: search.map(({ d_max: bound, outcome }) => [`Up to ${bound}`, OUTCOMES[outcome][0]]),
      datasets: [{
        data: search.map((step) => [min, step.d_max]),
        backgroundColor: search.map((step) => palette(step.d_max === used ? "heat-3" : "rule")),
        borderColor: search.map((step) => palette(step.d_max === used ? "accent" : "edge")),
        borderWidth: { right: 3 },
        maxBarThickness: 26,
      }],
    },
    options: {
      indexAxis: "y",
      ...tooltips(({ dataIndex }) => reasons[dataIndex], "y"),
      layout: HEADROOM,
      scales: {
        x: axis("d", { min, max: search[search.length - 1].d_max + 0.25, grid: NO_GRID,
          ticks: { stepSize: 0.5, maxTicksLimit: 20 } }),
        y: { title: { display: true, text: "Bound tried" }, grid: { display: false } },
      },
    },
    plugins: [verticals([d], palette("text"), () => `d = ${fixed(d, 2)}`)],
  }));
}
