// Ties the page together. Whatever the user does makes a state, and `go` shows it and fits it.
import { button, byId } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { fromQuery } from "../lib/options.js";
import { BatchView } from "../views/batch.js";
import { backButton } from "../views/card.js";
import { fitView } from "../views/fit.js";
import { analyse } from "./analyse.js";
import { setToken, streamBatch } from "./api.js";
import * as form from "./form.js";
import { enter, linkedState, watchHistory } from "./history.js";
import { batchJob, seriesName, singleJob } from "./jobs.js";
import { watchMenus } from "./menus.js";
import * as output from "./output.js";
import { clearProblems, offerOptions, showProblem } from "./problems.js";
import {
  allowsAll, allSeries, answerByName, withoutOpenQuestions, withQuestion,
} from "./questions.js";
import { watchSources } from "./source.js";
import { BLANK, isSame, optionsOf, withAnswer, withFound, withSource } from "./state.js";
import { announce, dropTasks, runTask, showProgress } from "./task.js";

/**
 * The last batch. If it is whole, a return to it from one series costs nothing.
 * @type {{view: BatchView, questions: Question[]} | undefined}
 */
let lastBatch;

/**
 * The options of the weightiest candidate, for each state whose automatic fit has been shown.
 * @type {WeakMap<State, string>}
 */
const bestModels = new WeakMap();

/**
 * @param {State} state
 * @param {{wanted?: string, completes?: boolean}} step `wanted` is what is left of a series' name,
 *   to answer the server's next question. A step that `completes` the last takes its place.
 */
function go(state, { wanted = "", completes = false } = {}) {
  clearProblems();
  form.write(state);
  if (!form.element.reportValidity()) return output.compareWith(state);
  const { source } = state;
  const options = optionsOf(state);
  if (!source) {
    const detail = "Choose a file, paste some data or pick an example first.";
    return showProblem({ status: 400, code: "empty_body", detail }, new URLSearchParams());
  }
  dropTasks();
  const visit = enter(state, completes);
  const all = batchJob(source, options);
  if (!options.column && lastBatch?.view.answers(all)) {
    setQuestions(visit, lastBatch.questions);
    return conclude(visit, lastBatch.view.cards);
  }
  const one = singleJob(source, options);
  return fitOne(visit, one, (problem) => respond(visit, problem, { one, all }, wanted));
}

/**
 * For a button among the results. It starts from their state, whatever the form now holds.
 * @param {State} state
 * @param {string} [wanted]
 */
function goFromResults(state, wanted) {
  output.takeFocus();
  go(state, { wanted });
}

/**
 * @param {State} state
 * @param {string} name
 */
function openSeries(state, name) {
  const answered = answerByName(state, name);
  if (answered) goFromResults(answered.state, answered.rest);
}

/**
 * @param {State} state
 * @returns {Actions}
 */
function actionsOf(state) {
  const all = allSeries(state);
  return {
    back: all && (() => goFromResults(all)),
    remedy: (options) => goFromResults(withFound(state, fromQuery(options))),
    choose: (options) => goFromResults(form.withModel(state, options)),
  };
}

/**
 * Gives a visit the questions that its reply leaves. The form keeps any edits made meanwhile.
 * @param {Visit} visit
 * @param {Question[]} questions
 */
function setQuestions(visit, questions) {
  const before = visit.state.questions;
  if (questions.length === before.length && questions.every((one, i) => one === before[i])) return;
  visit.state = { ...visit.state, questions };
  const edited = form.read();
  if (edited.source === visit.state.source) form.write({ ...edited, questions });
}

/**
 * @param {Visit} visit
 * @param {(Node | string)[]} cards
 */
function conclude(visit, cards) {
  visit.cards = cards;
  output.show(cards, visit.state);
  output.compareWith(form.read());
  output.reveal();
}

/**
 * Where the file holds several series, the server asks which. The page fits them all if it can.
 * @param {Visit} visit
 * @param {Api.Problem} problem
 * @param {{one: Job, all: Job}} jobs
 * @param {string} wanted
 * @returns {void | Promise<void>}
 */
function respond(visit, problem, { one, all }, wanted) {
  const asked = withQuestion(visit.state, problem);
  if (!asked) {
    const name = seriesName(one);
    output.showNotice(name ? `No fit of ${name}` : "No fit",
      "The message in the form says why, and what to do.", backButton(actionsOf(visit.state)));
    return showProblem(problem, one.options);
  }
  const answered = answerByName(asked, wanted);
  if (answered) return go(answered.state, { wanted: answered.rest, completes: true });
  setQuestions(visit, asked.questions);
  const question = asked.questions[asked.questions.length - 1];
  if (allowsAll(question)) {
    const listed = question.code === "ambiguous_column" && all.options.get("columns")?.split(",");
    return fitMany(visit, all, (listed || question.choices).length);
  }
  output.showNotice("Which sheet or file?", "Several of them hold data.",
    ...question.choices.map(({ name }) => button(name, () => openSeries(asked, name))));
  return output.reveal();
}

/**
 * @param {Visit} visit
 * @param {Job} job
 * @param {(problem: Api.Problem) => void} refused
 */
async function fitOne(visit, job, refused) {
  output.showFitting();
  const outcome = await runTask(`Fitting ${job.source.name}`, (signal) => analyse(job, signal));
  if (outcome.value) {
    const { fit } = outcome.value.analysis;
    setQuestions(visit, withoutOpenQuestions(visit.state).questions);
    if (fit.auto) bestModels.set(visit.state, fit.auto.candidates[0].options);
    conclude(visit, fitView(outcome.value, actionsOf(visit.state)));
    announce(fit.summary);
    offerOptions(fit.warnings);
  } else if (outcome.cancelled) {
    output.showNotice("Cancelled",
      "Press Fit to start again. A small model of your own is quicker.",
      backButton(actionsOf(visit.state)));
    output.reveal();
  } else if (outcome.problem) {
    refused(outcome.problem);
  }
}

/**
 * @param {Visit} visit
 * @param {Job} job
 * @param {number} total
 */
async function fitMany(visit, job, total) {
  // States that differ only in their forecasts share these cards.
  const view = new BatchView(job, total,
    (name) => openSeries(output.shownState() ?? visit.state, name));
  lastBatch = { view, questions: visit.state.questions };
  output.show(view.cards, visit.state);
  output.compareWith(form.read());
  output.reveal();
  const outcome = await runTask(`Fitting ${count(total, "series")}`, async (signal) => {
    for await (const result of streamBatch(job, signal)) {
      view.add(result);
      showProgress(view.tally(), view.results.length / view.total);
    }
    return true;
  });
  if (outcome.replaced) return;
  if (outcome.value) visit.cards = view.cards;
  announce(outcome.value ? view.finish() : view.stop(outcome.cancelled ? "Cancelled" : "Stopped"));
  offerOptions(view.warnings());
  if (outcome.problem) showProblem(outcome.problem, job.options);
}

/** @param {Visit} visit */
function returnTo({ state, cards }) {
  if (state.source && !cards) return go(state);
  dropTasks();
  clearProblems();
  form.write(state);
  return cards ? output.show(cards, state) : output.showWelcome();
}

form.write(linkedState());
watchHistory(returnTo);
watchMenus((index, answer) => go(withAnswer(form.read(), index, answer)));
watchSources({
  chosen(source, example) {
    const state = withSource(example ? BLANK : form.read(), source);
    go(example?.model ? form.withModel(state, example.model) : state);
  },
  edited: (source) => form.write(withSource(form.read(), source)),
});
form.watch({
  suggestion(state) {
    const shown = output.shownState();
    return shown && isSame(shown, state) ? bestModels.get(shown) : undefined;
  },
  edited: () => output.compareWith(form.read()),
});
form.element.addEventListener("submit", (event) => {
  event.preventDefault();
  go(form.read());
});
byId("restore", HTMLElement).addEventListener("click", () => {
  const shown = output.shownState();
  if (!shown) return;
  output.takeFocus();
  form.write(shown);
  output.compareWith(shown);
});
const tokenField = byId("token", HTMLInputElement);
tokenField.addEventListener("input", () => setToken(tokenField.value));
