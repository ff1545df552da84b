// Ties the page together: data and options in, a request, and a view of the reply out.
import { byId, el } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { BatchView } from "../views/batch.js";
import { fitView } from "../views/fit.js";
import { setToken, streamBatch } from "./api.js";
import * as form from "./form.js";
import { analyse, batchJob, singleJob } from "./jobs.js";
import { clearProblems, offerOptions, showProblem } from "./problems.js";
import { currentSource, watchSources } from "./source.js";
import { announce, dropTask, runTask, showProgress } from "./task.js";

const output = byId("output", HTMLElement);
const results = byId("results", HTMLElement);

/**
 * The last batch. If it is whole, a return to it from one column costs nothing.
 * @type {BatchView | undefined}
 */
let batch;

/** @param {(Node | string)[]} cards */
function show(cards) {
  results.replaceChildren(...cards);
  results.removeAttribute("inert");
}

/**
 * @param {string} title
 * @param {string} advice
 */
function showNotice(title, advice) {
  show([el("div", { class: "notice" }, el("h2", {}, title), el("p", {}, advice))]);
  announce(title);
}

/** On a phone the results are below the form, and after a long table they are above. */
function revealResults() {
  const top = output.getBoundingClientRect().top;
  if (top < 0 || top > innerHeight / 2) output.scrollIntoView();
}

/** @param {string} name "" for all. */
function openColumn(name) {
  form.chooseColumn(name);
  output.focus({ preventScroll: true });
  run();
}

/** @param {Job} job */
async function fitOne(job) {
  // An earlier result stays in place, dimmed, so that the page does not jump.
  if (results.querySelector(".notice")) showNotice("Fitting…", "The result will appear here.");
  else results.setAttribute("inert", "");
  announce("Fitting…");
  const outcome = await runTask(`Fitting ${job.source.name}`, (signal) => analyse(job, signal));
  if (outcome.value) {
    const { reply, analysis } = outcome.value;
    show(fitView(job, reply, analysis, form.hasColumn() ? () => openColumn("") : undefined));
    announce(analysis.fit.summary);
    for (const { message } of analysis.fit.warnings) offerOptions(message);
    revealResults();
  } else if (outcome.cancelled) {
    showNotice("Cancelled", "Press Fit to start again. A lower order is quicker.");
    revealResults();
  } else if (outcome.problem) {
    // With several columns and none chosen, the server asks which. The page then fits them all.
    const { code, candidates } = outcome.problem;
    if (candidates) form.offerColumns(candidates);
    if (candidates && code === "ambiguous_column" && !job.options.has("column")) {
      return fitMany(batchJob(job), candidates.length);
    }
    showNotice("No fit", "The message in the form says why, and what to do.");
    showProblem(outcome.problem, job.options);
  }
}

/**
 * @param {Job} job
 * @param {number} total
 */
async function fitMany(job, total) {
  const view = new BatchView(job, total, openColumn);
  batch = view;
  show(view.cards);
  revealResults();
  const outcome = await runTask(`Fitting ${count(total, "column")}`, async (signal) => {
    for await (const result of streamBatch(job, signal)) {
      view.add(result);
      showProgress(view.tally(), view.results.length / total);
    }
    return true;
  });
  if (outcome.replaced) return;
  announce(outcome.value ? view.finish() : view.stop(outcome.cancelled ? "Cancelled" : "Stopped"));
  for (const { message } of view.warnings()) offerOptions(message);
  if (outcome.problem) showProblem(outcome.problem, job.options);
}

function run() {
  clearProblems();
  const source = currentSource();
  const options = form.readOptions();
  if (!source) {
    const detail = "Choose a file, paste some data or pick an example first.";
    return showProblem({ status: 400, code: "empty_body", detail }, options);
  }
  const job = singleJob(source, options);
  if (!options.has("column")) {
    const all = batchJob({ ...job, options });
    const listed = options.get("columns")?.split(",");
    if (batch?.answers(all)) return showAgain(batch);
    if (listed) {
      form.offerColumns(listed.map((name) => name.trim()));
      return fitMany(all, listed.length);
    }
  }
  return fitOne(job);
}

/** @param {BatchView} view */
function showAgain(view) {
  dropTask();
  show(view.cards);
  revealResults();
}

form.element.addEventListener("submit", (event) => {
  event.preventDefault();
  run();
});
const tokenField = byId("token", HTMLInputElement);
tokenField.addEventListener("input", () => setToken(tokenField.value));
watchSources({
  chosen(example) {
    form.prepare(example);
    if (form.element.reportValidity()) run();
  },
  edited: () => form.prepare(),
});
