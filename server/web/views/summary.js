// The first card of a fit: what is in doubt, and then the verdict.
import { estimatesJob, forecastJob, seriesName } from "../app/jobs.js";
import { button, el } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { modelName } from "../lib/model.js";
import { abridged, fromQuery } from "../lib/options.js";
import { backButton, card, subject, warningLine } from "./card.js";
import { exportBar } from "./export.js";

/**
 * The summary, in which the verdict on d stands out, unless the model is in doubt.
 * @param {Api.Fit} fit
 */
function finding({ summary, model_in_doubt: inDoubt }) {
  const sentences = summary.split(/(?<=\. )(?=[A-Z]|d )/);
  const verdict = sentences.findIndex((one) => /memory|d = /i.test(one));
  const main = inDoubt ? 0 : Math.max(0, verdict);
  const lesser = (/** @type {string[]} */ part) => part.length > 0 && el("span", {}, ...part);
  return el("h2", { class: "finding" },
    lesser(sentences.slice(0, main)), sentences[main], lesser(sentences.slice(main + 1)));
}

/**
 * @param {string} options
 * @param {Actions} actions
 */
function remedyButton(options, { remedy }) {
  return button(`Refit with ${abridged(fromQuery(options))}`, () => remedy(options));
}

/**
 * @param {Result} result
 * @param {Actions} actions
 */
export function summaryCards({ job, reply, analysis: { fit, forecast, input } }, actions) {
  const name = "simulation" in job.source ? "" : seriesName(job, input.column);
  const warnings = fit.warnings.map((warning) =>
    warningLine(warning, warning.options && remedyButton(warning.options, actions)));
  const title = "Doubts about this model";
  return [
    fit.model_in_doubt && card({ id: "doubts", title, wide: true }, ...warnings),
    el("section", { id: "summary", class: "card wide" },
      el("header", {},
        subject(name || job.source.name, name && job.source.name, count(fit.n, "value"),
          fit.auto && "automatic fit"),
        backButton(actions)),
      finding(fit),
      el("p", { id: "model", class: "hint" },
        `${fit.auto ? "The weightiest candidate" : "The model"}: ${modelName(fit, forecast)}.`),
      ...(fit.model_in_doubt ? [] : warnings),
      forecast ? exportBar(job, reply, "forecast", forecastJob(job))
        : exportBar(job, reply, "estimates", estimatesJob(job))),
  ];
}
