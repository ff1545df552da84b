// When the series will pass the threshold.
import { count, exact, share, timeName } from "../lib/format.js";
import { crossingPlot } from "../plots/crossing.js";
import { answer, card } from "./card.js";

/** @param {Api.Forecast} forecast */
export function crossingCard(forecast) {
  const { crossing, time } = forecast;
  if (!crossing) return undefined;
  const { threshold, direction, probability, median_step: median } = crossing;
  /** @param {number} step */
  function when(step) {
    const at = time?.[step - 1];
    const within = `within ${count(step, "step")}`;
    if (typeof at === "string") return `by ${timeName(at)}`;
    return at === undefined ? within : `${within} (by ${at})`;
  }

  const text = `The chance that the series ${direction === "up" ? "rises" : "falls"} to ` +
    `${exact(threshold)} ${when(probability.length)} is ` +
    `${share(probability[probability.length - 1])}.` +
    (median === null ? "" : ` It is more likely than not ${when(median)}.`);
  return card({ id: "crossing", title: "Crossing the threshold", wide: true },
    answer(text), crossingPlot(forecast, probability, text));
}
