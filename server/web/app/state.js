// The page's one state: the data and the request. The form, the address and each result are views
// of a state. A state is never changed: each function here makes a new one.
//
// The request has two layers. `chosen` is what the user set, and goes on to the next series.
// `found` is what a button took from a fit of this series, such as a remedy, and stays behind.
import { differences, fromQuery, only, without } from "../lib/options.js";

/** @type {State} */
export const BLANK = { questions: [], chosen: { auto: "true" }, found: {} };

/**
 * The request's options. An empty value in `found` cancels the one that was chosen.
 * @param {State} state
 */
export function optionsOf({ chosen, found }) {
  return Object.fromEntries(Object.entries({ ...chosen, ...found }).filter(([, value]) => value));
}

/**
 * @param {State} a
 * @param {State} b
 */
export function isSame(a, b) {
  return a.source === b.source && differences(optionsOf(a), optionsOf(b)).length === 0;
}

/**
 * @param {State} state
 * @param {Options} options
 * @returns {State}
 */
export function withChosen(state, options) {
  const found = without(state.found, Object.keys(options));
  return { ...state, chosen: { ...state.chosen, ...options }, found };
}

/**
 * @param {State} state
 * @param {Options} options
 * @returns {State}
 */
export function withFound(state, options) {
  return { ...state, found: { ...state.found, ...options } };
}

/**
 * The options that answer a question.
 * @param {Question} question
 */
function answerNames({ choices }) {
  return [...new Set(choices.flatMap((choice) => Object.keys(fromQuery(choice.options))))];
}

/**
 * Another series of the same data. The later questions depend on this answer, and are forgotten.
 * @param {State} state
 * @param {number} index Of the question.
 * @param {string} answer A choice's options, or "" to leave the question open.
 * @returns {State}
 */
export function withAnswer({ source, questions, chosen }, index, answer) {
  const names = questions.slice(index).flatMap(answerNames);
  const unanswered = { ...without(chosen, names), ...only(questions[index]?.asked ?? {}, names) };
  return { source, questions: questions.slice(0, index + 1),
    chosen: { ...unanswered, ...fromQuery(answer) }, found: {} };
}

/**
 * @param {State} state
 * @param {Source | undefined} source
 * @returns {State}
 */
export function withSource(state, source) {
  return { ...withAnswer(state, 0, ""), source, questions: [] };
}
