// How far to forecast, where the user does not say.
import { longestCycle } from "../lib/model.js";

/** The season is known only after the fit, so the page asks for this many steps and keeps some. */
export const LONGEST_HORIZON = 400;

/** Warnings of what a forecast does by its last step. */
const OF_THE_LAST_STEP = ["far_forecast", "unbounded_band"];

/**
 * Two of the longest seasons, or one if two are too long. Without a season, a tenth of the series.
 * It goes on past the step by which a threshold is more likely crossed than not.
 * @param {Api.Analysis} analysis
 */
export function horizonOf({ fit, forecast }) {
  const { n } = fit;
  const period = longestCycle(fit);
  const most = Math.min(n / 3, LONGEST_HORIZON);
  const seasons = 2 * period <= most ? Math.max(12, 2 * period) : period;
  const tenth = Math.max(6, Math.min(n / 10, 50));
  const crossed = Math.min(1.5 * (forecast?.crossing?.median_step ?? 0), n, LONGEST_HORIZON);
  return Math.round(Math.max(Math.min(period > 0 ? seasons : tenth, most), crossed));
}

/**
 * Whether a shorter forecast would differ in more than its length: in its random draws, or in what
 * the reply says of its end.
 * @param {Api.Analysis} analysis
 */
export function dependsOnHorizon({ fit, forecast }) {
  return Boolean(forecast?.crossing || forecast?.paths || forecast?.total) ||
    fit.summary.includes("damped=") ||
    fit.warnings.some(({ code }) => OF_THE_LAST_STEP.includes(code));
}

/**
 * Cuts a forecast short, in place.
 * @param {Api.Analysis} analysis
 * @param {number} horizon
 */
export function keepSteps({ forecast }, horizon) {
  if (!forecast) return;
  const { quantiles = [], ...fields } = forecast;
  const arrays = [...Object.values(fields), ...quantiles.map(({ values }) => values)];
  for (const steps of arrays.filter(Array.isArray)) steps.splice(horizon);
}
