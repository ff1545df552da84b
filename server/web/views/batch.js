// Many series: a plot and a table of each d, which fill in as the results arrive.
import { button, el, row, table } from "../lib/dom.js";
import { count, fixed, interval, percent, words } from "../lib/format.js";
import { addedMemory, memoryOf, modelName } from "../lib/model.js";
import { intervalsPlot } from "../plots/intervals.js";
import { card, note, subject, warningLine } from "./card.js";
import { exportBar } from "./export.js";
import { CLAIMS } from "./tables.js";

/** Results are drawn in lots, at least this far apart, lest thousands hold up the page. */
const REDRAW_MS = 250;

/** Rows that the table shows at first, and adds at each press of its button. */
const PAGE_ROWS = 200;

/**
 * @param {Api.Fit} fit
 * @param {keyof Api.Fit["tests"]} claim
 */
const establishes = (fit, claim) => !fit.model_in_doubt && fit.tests[claim].reject;

/** @param {Api.Fit} fit */
function remarks(fit) {
  const claims = CLAIMS.filter(([key]) => establishes(fit, key)).map(([, claim]) => claim);
  const flags = fit.warnings.map((warning) => words(warning.code));
  return el("span", {}, fit.model_in_doubt ? "In doubt" : claims.join(", ") || "None",
    flags.length > 0 && el("span", { class: "hint flag" }, flags.join(", ")));
}

/** @param {Api.BatchResult} result */
function plotRow({ name, fit }) {
  if (!fit) return { name };
  const modes = fit.auto ? [] : fit.modes.slice(1);
  return { name, d: memoryOf(fit),
    otherModes: modes.map((mode) => mode.parameters.d + addedMemory(fit.model)) };
}

export class BatchView {
  /**
   * @param {Job} job
   * @param {number} total At least: each choice may turn out to hold several columns.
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
    this.finding = el("h2", { class: "finding" }, `Fitting ${count(total, "series")}…`);
    this.summary = el("section", { id: "summary", class: "card wide" }, this.subject, this.finding);
    this.level = Number(job.options.get("level") ?? 0.95);
    this.plot = el("div");
    const frame = table(["Series", "d", `${percent(this.level)} interval`, "Established"], [],
      { class: "numbers" });
    frame.id = "batch-table";
    this.rows = /** @type {HTMLTableSectionElement} */ (frame.querySelector("tbody"));
    this.rowLimit = PAGE_ROWS;
    this.more = button("Show more", () => {
      this.rowLimit += PAGE_ROWS;
      this.draw();
    }, { hidden: "" });
    this.cards = [
      this.summary,
      card({ id: "intervals", title: "d for each series", wide: true }, this.plot),
      card({ id: "batch", title: "Estimates", wide: true },
        note("Choose a series to see its whole fit."), frame, this.more),
    ];
    this.draw();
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
    this.total = Math.max(this.total, this.results.push(result));
    this.timer = this.timer || setTimeout(() => this.draw(), REDRAW_MS + this.results.length / 5);
  }

  tally() {
    const done = this.results.length;
    return `${done.toLocaleString("en")} of ${count(this.total, "series")}`;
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
      const d = fit && memoryOf(fit);
      this.rows.append(row([button(name, () => this.open(name), { class: "link" }),
        fixed(d?.estimate), interval(d?.interval),
        fit ? remarks(fit) : el("span", { class: "failed" }, error?.detail)]));
    }
    const first = this.results.find((result) => result.fit)?.fit;
    this.subject.replaceChildren(subject(this.job.source.name,
      first && (first.auto ? "automatic fits" : modelName(first))));
    this.plot.replaceChildren(intervalsPlot(this.results.map(plotRow), {
      description: `d and its interval for ${count(this.total, "series")}, as in the table below.`,
      level: this.level, total: this.total, choose: (at) => this.open(this.results[at].name),
    }));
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
    this.summary.append(...this.warnings().map((warning) => warningLine(warning)),
      exportBar(this.job, { results: this.results }, "estimates", this.job));
    if (fits.length === 0) return this.conclude("No series could be fitted.", "See why below.");

    const estimates = fits.flatMap((fit) => memoryOf(fit).estimate ?? []);
    const range = interval([Math.min(...estimates), Math.max(...estimates)]);
    const [long, stationary, reverting] =
      CLAIMS.map(([key]) => fits.filter((fit) => establishes(fit, key)).length)
        .map((number) => number > 0 ? number.toLocaleString("en") : "none");
    const failed = this.results.length - fits.length;
    const doubted = fits.filter((fit) => fit.model_in_doubt).length;
    return this.conclude(`In ${count(fits.length, "series")}, d runs from ${range}.`,
      `Long memory is established in ${long}, stationarity in ${stationary}, and mean reversion ` +
      `in ${reverting}.${doubted > 0 ? ` The model is in doubt in ${doubted}.` : ""}` +
      (failed > 0 ? ` ${count(failed, "series")} could not be fitted.` : ""));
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
