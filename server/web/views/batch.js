// Many columns: a plot and a table of each d, which fill in as the results arrive.
import { button, el, row, table } from "../lib/dom.js";
import { count, fixed, interval, modelName, percent, words } from "../lib/format.js";
import { intervalsPlot } from "../plots/intervals.js";
import { card, note, subject, warningLine } from "./card.js";
import { exportBar } from "./export.js";
import { CLAIMS } from "./tables.js";

/** Results are drawn in lots, this far apart, so that thousands of them do not hold up the page. */
const REDRAW_MS = 250;

/** @param {Api.Fit} fit */
function remarks(fit) {
  const claims = CLAIMS.filter(([key]) => fit.tests[key].reject).map(([, claim]) => claim);
  const flags = fit.warnings.map((warning) => words(warning.code));
  return el("span", {}, claims.join(", ") || "None",
    flags.length > 0 && el("span", { class: "hint flag" }, flags.join(", ")));
}

export class BatchView {
  /**
   * @param {Job} job
   * @param {number} total
   * @param {(name: string) => void} open
   */
  constructor(job, total, open) {
    this.job = job;
    this.total = total;
    this.open = open;
    /** @type {Api.BatchResult[]} */
    this.results = [];
    this.finished = false;
    this.timer = 0;

    this.subject = el("header", {}, subject(job.source.name));
    this.finding = el("h2", { class: "finding" }, `Fitting ${count(total, "column")}…`);
    this.summary = el("section", { id: "summary", class: "card wide" }, this.subject, this.finding);
    const level = Number(job.options.get("level") ?? 0.95);
    this.plot = intervalsPlot(this.results, total, level, open);
    const frame = table(["Column", "d", "Std. error", `${percent(level)} interval`, "Established"],
      [], { class: "numbers" });
    frame.id = "batch-table";
    this.rows = /** @type {HTMLTableSectionElement} */ (frame.querySelector("tbody"));
    this.cards = [
      this.summary,
      card({ id: "intervals", title: "d for each column", wide: true }, this.plot),
      card({ id: "columns", title: "Estimates", wide: true },
        note("Choose a column to see its whole fit."), frame),
    ];
  }

  /**
   * Whether this is the whole answer to a job.
   * @param {Job} job
   */
  answers(job) {
    return this.finished && job.source === this.job.source &&
      String(job.options) === String(this.job.options);
  }

  /** @param {Api.BatchResult} result */
  add(result) {
    this.results.push(result);
    this.timer = this.timer || setTimeout(() => this.draw(), REDRAW_MS);
  }

  tally() {
    const done = this.results.length;
    return `${done.toLocaleString("en")} of ${count(Math.max(done, this.total), "column")} done`;
  }

  draw() {
    clearTimeout(this.timer);
    this.timer = 0;
    for (const { name, fit, error } of this.results.slice(this.rows.children.length)) {
      const d = fit?.parameters.d;
      this.rows.append(row([button(name, () => this.open(name), { class: "link" }),
        fixed(d?.estimate), fixed(d?.std_error), interval(d?.interval),
        fit ? remarks(fit) : el("span", { class: "failed" }, error?.detail)]));
    }
    const model = this.results.find((result) => result.fit)?.fit?.model;
    this.subject.replaceChildren(subject(this.job.source.name, model && modelName(model)));
    this.plot.querySelector("chart-plot")?.dispatchEvent(new Event("redraw"));
  }

  /**
   * Keeps what has arrived.
   * @param {string} reason
   * @returns {string} The new heading.
   */
  stop(reason) {
    this.draw();
    for (const empty of this.results.length ? [] : this.cards.slice(1)) empty.remove();
    return this.conclude(`${reason}, with ${this.tally()}.`, "Press Fit to start again.");
  }

  /** @returns {string} The new heading. */
  finish() {
    this.draw();
    this.finished = true;
    const fits = this.results.flatMap((result) => result.fit ?? []);
    const warnings = new Map(fits.flatMap((fit) => fit.warnings).map((one) => [one.code, one]));
    this.summary.append(...[...warnings.values()].map(warningLine),
      exportBar(this.job, { results: this.results }, this.job));
    if (fits.length === 0) return this.conclude("No column could be fitted.", "See why below.");

    const estimates = fits.flatMap((fit) => fit.parameters.d.estimate ?? []);
    const range = interval([Math.min(...estimates), Math.max(...estimates)], (d) => fixed(d, 2));
    const [long, stationary, reverting] =
      CLAIMS.map(([key]) => fits.filter((fit) => fit.tests[key].reject).length || "none");
    const failed = this.results.length - fits.length;
    return this.conclude(`In ${count(fits.length, "column")}, d runs from ${range}.`,
      `Long memory is established in ${long}, stationarity in ${stationary}, and mean reversion ` +
      `in ${reverting}.${failed > 0 ? ` ${count(failed, "column")} could not be fitted.` : ""}`);
  }

  /**
   * @param {string} finding
   * @param {string} rest
   */
  conclude(finding, rest) {
    this.finding.replaceChildren(finding, " ", el("span", {}, rest));
    return `${finding} ${rest}`;
  }
}
