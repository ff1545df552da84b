// How far to forecast, where the user does not say.
import { periodsOf } from "../lib/model.js";

/** The season is known only after the fit, so the page asks for this many steps and keeps some. */
export const LONGEST_HORIZON = 400;

/**
 * Two of the longest seasons, or one if two are too long. Without a season, a tenth of the series.
 * @param {Api.Analysis} analysis
 */
export function horizonOf({ fit: { model, n } }) {
  const period = Math.max(0, ...periodsOf(model));
  const most = Math.min(n / 3, LONGEST_HORIZON);
  const seasons = 2 * period <= most ? Math.max(12, 2 * period) : period;
  const tenth = Math.max(6, Math.min(n / 10, 50));
  return Math.round(Math.min(period > 0 ? seasons : tenth, most));
}

/**
 * Cuts a forecast short, in place.
 * @param {Api.Analysis} analysis
 * @param {number} horizon
 */
export function keepSteps({ forecast }, horizon) {
  for (const steps of Object.values(forecast ?? {}).filter(Array.isArray)) steps.splice(horizon);
}
