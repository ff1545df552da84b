// Many columns: a plot and a table of each d, which fill in as the results arrive.
import { button, el, row, table } from "../lib/dom.js";
import { count, fixed, interval, modelName, percent, words } from "../lib/format.js";
import { intervalsPlot } from "../plots/intervals.js";
import { card, note, subject, warningLine } from "./card.js";
import { exportBar } from "./export.js";
import { CLAIMS } from "./tables.js";

/** Results are drawn in lots, at least this far apart, lest thousands hold up the page. */
const REDRAW_MS = 250;

/** Rows that the table shows at first, and adds at each press of its button. */
const PAGE_ROWS = 200;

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
    this.rowLimit = PAGE_ROWS;
    this.more = button("Show more", () => {
      this.rowLimit += PAGE_ROWS;
      this.draw();
    }, { hidden: "" });
    this.cards = [
      this.summary,
      card({ id: "intervals", title: "d for each column", wide: true }, this.plot),
      card({ id: "columns", title: "Estimates", wide: true },
        note("Choose a column to see its whole fit."), frame, this.more),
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
    this.timer = this.timer || setTimeout(() => this.draw(), REDRAW_MS + this.results.length / 5);
  }

  tally() {
    const done = this.results.length;
    return `${done.toLocaleString("en")} of ${count(Math.max(done, this.total), "column")}`;
  }

  /** One of each kind. */
  warnings() {
    const all = this.results.flatMap((result) => result.fit?.warnings ?? []);
    return [...new Map(all.map((warning) => [warning.code, warning])).values()];
  }

  draw() {
    clearTimeout(this.timer);
    this.timer = 0;
    this.more.hidden = this.results.length <= this.rowLimit;
    const fresh = this.results.slice(this.rows.children.length, this.rowLimit);
    for (const { name, fit, error } of fresh) {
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
    return this.conclude(`${reason} after ${this.tally()}.`, "Press Fit to start again.");
  }

  /** @returns {string} The new heading. */
  finish() {
    this.draw();
    this.finished = true;
    const fits = this.results.flatMap((result) => result.fit ?? []);
    this.summary.append(...this.warnings().map(warningLine),
      exportBar(this.job, { results: this.results }, this.job));
    if (fits.length === 0) return this.conclude("No column could be fitted.", "See why below.");

    const estimates = fits.flatMap((fit) => fit.parameters.d.estimate ?? []);
    const range = interval([Math.min(...estimates), Math.max(...estimates)]);
    const [long, stationary, reverting] =
      CLAIMS.map(([key]) => fits.filter((fit) => fit.tests[key].reject).length)
        .map((number) => number > 0 ? number.toLocaleString("en") : "none");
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
