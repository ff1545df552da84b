// The cards of one fit, in the order in which they should be read.
import { residualsJob } from "../app/jobs.js";
import { present } from "../lib/dom.js";
import { pStatement } from "../lib/format.js";
import { acfPlot, residualsPlot } from "../plots/residuals.js";
import { spectrumPlot } from "../plots/spectrum.js";
import { anomaliesCard } from "./anomalies.js";
import { candidatesCard, densityCard, explanationsCard } from "./automatic.js";
import { backtestCard } from "./backtest.js";
import { card, note } from "./card.js";
import { crossingCard } from "./crossing.js";
import { csvButton } from "./export.js";
import { profileCard, searchCard, surfaceCard } from "./likelihood.js";
import { responseCard } from "./response.js";
import { rollingCard } from "./rolling.js";
import { seriesCard } from "./series.js";
import { stabilityCard } from "./stability.js";
import { summaryCards } from "./summary.js";
import { estimatesCard, inputCard, testsCard, trendCard } from "./tables.js";
import { volatilityCard } from "./volatility.js";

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
  const verdict = (name, test) => test && note(`${name}: ${pStatement(test.p_value)}`);
  const save = csvButton(residualsJob(job), "residuals");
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
 * @param {Result} result
 * @param {Actions} actions
 */
export function fitView(result, actions) {
  const { job, analysis: { fit, forecast, input } } = result;
  const { auto, spectrum } = fit;
  return present([
    ...summaryCards(result, actions),
    seriesCard(result),
    forecast && crossingCard(forecast),
    auto && explanationsCard(auto, fit.level, actions),
    trendCard(fit),
    anomaliesCard(result),
    backtestCard(result),
    volatilityCard(fit),
    responseCard(result.analysis),
    stabilityCard(result),
    ...(auto ? [densityCard(auto, fit.level), candidatesCard(auto, actions)] : [profileCard(fit)]),
    surfaceCard(job, fit),
    testsCard(fit),
    estimatesCard(result),
    spectrum && card({ id: "spectrum", title: "Spectrum" }, spectrumPlot(spectrum)),
    rollingCard(result),
    ...residualCards(job, fit),
    searchCard(fit),
    inputCard(input),
  ]);
}
