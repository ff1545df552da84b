// The test that d is the same throughout the series.
import { stabilityJob } from "../app/jobs.js";
import { fixed, pStatement, timeName } from "../lib/format.js";
import { addedMemory } from "../lib/model.js";
import { intervalsPlot } from "../plots/intervals.js";
import { answer, card, note } from "./card.js";
import { deferred, isQuick } from "./deferred.js";

/** With fewer values the test could hardly find a change, and is made only on request. */
const SHORTEST_TESTED = 100;

/**
 * @param {Api.Fit} tested
 * @param {boolean} automatic Whether that is the weightiest candidate of the fit on the page.
 */
function findings({ stability, stability_reason: reason, level, model }, automatic) {
  if (!stability) return [note(reason ?? "")];
  const { before, after, reject, searched } = stability;
  const at = timeName(stability.at);
  const evidence = pStatement(stability.p_value);
  const text = reject ? `d changes at ${at} (${evidence}).`
    : `There is no clear evidence that d changes${searched ? "" : ` at ${at}`} (${evidence}).`;
  const side = (/** @type {Api.Estimate | null} */ d) =>
    d ? `is ${fixed(d.estimate, 2)}` : "cannot be estimated";
  const description = `Before ${at}, d ${side(before)}. From then on it ${side(after)}.`;
  const rows = [{ name: "Before", d: before }, { name: "After", d: after }];
  return [answer(text), intervalsPlot(rows, { description, level }),
    note([description,
      searched && "That split is the likeliest. The test allows for the search, but the " +
        "intervals do not.",
      automatic && "The model is the weightiest candidate.",
      addedMemory(model) > 0 && "This d is without the 1 of the seasonal difference.",
    ].filter(Boolean).join(" "))];
}

/** @param {Result} result */
export function stabilityCard({ job, analysis: { fit, accuracy } }) {
  const heading = { id: "stability", title: "Has d changed?" };
  const automatic = Boolean(fit.auto);
  if (fit.stability !== undefined) return card(heading, ...findings(fit, automatic));
  if (fit.n < SHORTEST_TESTED || fit.parameters.d.fixed || accuracy) return undefined;
  return card(heading, deferred({
    job: stabilityJob(job, fit), action: "Test for a change", atOnce: isQuick(fit),
    purpose: "Searches for a change in d, and fits the two sides.",
  }, (tested) => findings(tested, automatic)));
}
