// How the size of the errors changes, where the model lets it.
import { significant } from "../lib/format.js";
import { volatilityPlot } from "../plots/volatility.js";
import { card, note } from "./card.js";

/** @param {Api.Fit} fit */
export function volatilityCard(fit) {
  const { volatility, model } = fit;
  const known = (volatility ?? []).flatMap((value) => value ?? []);
  if (!volatility || !model.variance || known.length === 0) return undefined;
  const latest = known[known.length - 1];
  const median = known.sort((a, b) => a - b)[Math.floor(known.length / 2)];
  return card({ id: "volatility", title: "Volatility", wide: true },
    note(`It is now ${significant(latest, 3)}, against a median of ${significant(median, 3)}` +
      `${model.transform ? ", on the scale of the transform" : ""}.`),
    volatilityPlot(fit, volatility));
}
