// How long a shock lasts.
import { count, percent } from "../lib/format.js";
import { responsePlot } from "../plots/response.js";
import { answer, card, facts, note } from "./card.js";

/**
 * @param {Api.Life | null} life
 * @param {number} searched The steps among which it was sought.
 */
function lifeName(life, searched) {
  if (!life) return `over ${count(searched, "step")}`;
  const [lower, upper] = (life.interval ?? []).map((end) =>
    end?.toLocaleString("en") ?? `over ${searched.toLocaleString("en")}`);
  return count(life.estimate, "step") + (lower === upper ? "" : ` (${lower} to ${upper})`);
}

/** @param {Api.Analysis} analysis */
export function responseCard({ fit, input }) {
  const heading = { id: "response", title: "How long a shock lasts" };
  const { impulse_response: response, impulse_response_reason: reason } = fit;
  if (!response) return reason && card(heading, note(reason));
  const { half_life: half, steps_searched: searched, scale } = response;
  const text = half ? `Half of a shock is gone after ${lifeName(half, searched)}.`
    : `Over half of a shock is left after ${count(searched, "step")}.`;
  const step = input.time_step && /^\d/.test(input.time_step) && `A step is ${input.time_step}.`;
  return card(heading, answer(text), responsePlot(response, fit.level, text),
    facts([["A quarter left after", lifeName(response.quarter_life, searched)],
      ["A tenth left after", lifeName(response.tenth_life, searched)]]),
    note([step, response.reason ?? `The intervals are at ${percent(fit.level)}.`,
      scale !== "original" && "The shock is on the scale of the transform."]
      .filter(Boolean).join(" ")));
}
