// The cards of one fit, in the order in which they should be read.
import { estimatesJob, forecastJob, residualsJob } from "../app/jobs.js";
import { button, el, present } from "../lib/dom.js";
import { count, modelName, pValue } from "../lib/format.js";
import { profilePlot } from "../plots/profile.js";
import { acfPlot, residualsPlot } from "../plots/residuals.js";
import { searchPlot } from "../plots/search.js";
import { seriesPlot } from "../plots/series.js";
import { card, note, subject, warningLine } from "./card.js";
import { csvButton, exportBar } from "./export.js";
import { surfaceCard } from "./surface.js";
import { estimatesCard, inputCard, testsCard } from "./tables.js";

/**
 * @param {Job} job
 * @param {object} reply
 * @param {Api.Analysis} analysis
 * @param {() => void} [back]
 */
function summaryCard(job, reply, { fit, input }, back) {
  const [finding, ...rest] = fit.summary.split(/\. (?=[A-Z])/);
  const column = "simulation" in job.source ? undefined : input.column;
  return el("section", { id: "summary", class: "card wide" },
    el("header", {},
      subject(column ?? job.source.name, column && job.source.name, count(fit.n, "value"),
        modelName(fit.model)),
      back && button("← All columns", back, { class: "link" })),
    el("h2", { class: "finding" }, finding, rest.length > 0 && ". ",
      el("span", {}, rest.join(". "))),
    ...fit.warnings.map(warningLine),
    exportBar(job, reply, estimatesJob(job)));
}

/**
 * @param {Job} job
 * @param {Api.Analysis} analysis
 */
function seriesCard(job, analysis) {
  const { fit, forecast } = analysis;
  const title = forecast ? "Series and forecast" : "Series";
  const save = forecast && csvButton("Forecast as CSV", forecastJob(job), "forecast");
  if (!fit.observed) {
    return card({ id: "series", title, tools: [save], wide: true },
      note("The reply does not hold the series, so it is not drawn. Either it is too long for " +
        "a reply, or the file has an “include” of its own without “observed”."));
  }
  const frame = el("div", {}, seriesPlot(analysis, fit.n));
  const spans = [100, 1000, 10000].filter((span) => span <= fit.n / 2).reverse();
  const zoom = el("select", { "aria-label": "Values to show" },
    new Option("All values", `${fit.n}`),
    ...spans.map((span) => new Option(`Last ${span.toLocaleString("en")}`, `${span}`)));
  zoom.addEventListener("change", () => frame.replaceChildren(seriesPlot(analysis, +zoom.value)));
  return card({ id: "series", title, tools: [spans.length > 0 && zoom, save], wide: true }, frame);
}

/**
 * @param {Job} job
 * @param {Api.Fit} fit
 */
function residualCards(job, fit) {
  const { diagnostics } = fit;
  /**
   * @param {string} name
   * @param {{p_value: number | null}} [test]
   */
  const verdict = (name, test) => test &&
    note(`${name}: p ${pValue(test.p_value).replace(/^(?!<)/, "= ")}`);
  const save = csvButton("Residuals as CSV", residualsJob(job), "residuals");
  return [
    fit.residuals && card({ id: "residuals", title: "Residuals", tools: [save] },
      residualsPlot(fit), verdict("Shapiro-Wilk test of normality", diagnostics?.shapiro_wilk),
      verdict("Jarque-Bera test of normality", diagnostics?.jarque_bera)),
    diagnostics && card({ id: "acf", title: "Autocorrelations of the residuals" },
      acfPlot(diagnostics, fit.level),
      verdict("Ljung-Box test of no autocorrelation", diagnostics.ljung_box)),
  ];
}

/**
 * @param {Job} job
 * @param {object} reply
 * @param {Api.Analysis} analysis
 * @param {() => void} [back] Returns to the plot of all columns.
 */
export function fitView(job, reply, analysis, back) {
  const { fit, input } = analysis;
  const surface = surfaceCard(job, fit);
  const search = fit.search.length > 0 &&
    card({ id: "search", title: "Search for the upper bound" }, searchPlot(fit));
  const profileTitle = fit.model.method === "gmd" ? "Profile criterion" : "Profile likelihood";
  return present([
    summaryCard(job, reply, analysis, back),
    estimatesCard(fit),
    testsCard(fit),
    fit.profile && card({ id: "profile", title: profileTitle }, profilePlot(fit, fit.profile)),
    surface ?? search,
    seriesCard(job, analysis),
    ...residualCards(job, fit),
    surface && search,
    inputCard(input),
  ]);
}
