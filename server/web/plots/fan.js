// A forecast's distribution: nested bands from its quantiles, with any expectation and paths.
import { interval, percent } from "../lib/format.js";
import { expectationDiffers } from "../lib/model.js";
import { band, key, line } from "./plot.js";

const MOST_PATHS = 20;

/**
 * @param {number} a
 * @param {number} b
 */
const isNear = (a, b) => Math.abs(a - b) < 1e-9;

/**
 * Each pair of quantiles p and 1 - p makes a band beside the reply's own. Widest first.
 * @param {Api.Forecast} forecast
 * @param {number} level
 */
function sortQuantiles({ lower, upper, quantiles = [] }, level) {
  const partnerOf = (/** @type {number} */ p) =>
    quantiles.find(({ probability }) => isNear(probability, 1 - p));
  const paired = quantiles.flatMap(({ probability: p, values }) => {
    const partner = partnerOf(p);
    return partner && p < 0.5 && !isNear(1 - 2 * p, level)
      ? [{ level: 1 - 2 * p, lower: values, upper: partner.values }] : [];
  });
  return {
    bands: [{ level, lower, upper }, ...paired].sort((a, b) => b.level - a.level),
    unpaired: quantiles.filter(({ probability }) => !partnerOf(probability)),
  };
}

/**
 * The parts of a plot that show a forecast.
 * @param {Api.Forecast} forecast
 * @param {number} level
 * @param {(steps: Api.Numbers) => object[]} ahead Puts the steps on the time axis.
 * @param {Format} format
 */
export function fan(forecast, level, ahead, format) {
  const { mean } = forecast;
  const { bands, unpaired } = sortQuantiles(forecast, level);
  const expected = expectationDiffers(forecast) ? forecast.expected : undefined;
  const paths = forecast.paths?.slice(0, MOST_PATHS) ?? [];
  const last = mean.length - 1;
  const quantileName = (/** @type {number} */ p) => `${percent(p)} quantile`;
  return {
    description: `At step ${last + 1} the forecast is ${format(mean[last])}, with a ` +
      `${percent(level)} band from ` +
      `${interval([forecast.lower[last], forecast.upper[last]], format)}.`,
    legend: [
      key("second", "Forecast"),
      expected && key("dashed", "Expected value"),
      ...bands.map((one, depth) =>
        key(`second-band depth-${Math.min(depth, 2)}`, `${percent(one.level)} band`)),
      ...unpaired.map(({ probability }) => key("dotted", quantileName(probability))),
      paths.length > 0 && key("path", "Possible paths"),
    ],
    /** @param {number} step */
    details: (step) => [
      ...(expected ? [`Expected value: ${format(expected[step])}`] : []),
      ...bands.map((one) =>
        `${percent(one.level)} band: ${interval([one.lower[step], one.upper[step]], format)}`),
      ...unpaired.map((one) => `${quantileName(one.probability)}: ${format(one.values[step])}`),
    ],
    /**
     * The washes lie on top of each other, so the narrower a band, the darker.
     * @param {import("./plot.js").Palette} palette
     */
    datasets: (palette) => [
      { ...line(palette("second"), 2), data: ahead(mean), pointRadius: last === 0 ? 3 : 0 },
      ...bands.flatMap((one) => band(ahead(one.lower), ahead(one.upper), palette("second-wash"))),
      ...(expected ? [{ ...line(palette("second")), data: ahead(expected), borderDash: [6, 4] }]
        : []),
      ...unpaired.map(({ values }) =>
        ({ ...line(palette("second"), 1), data: ahead(values), borderDash: [1, 3] })),
      ...paths.map((path) => ({ ...line(palette("edge"), 0.75), data: ahead(path) })),
    ],
  };
}
