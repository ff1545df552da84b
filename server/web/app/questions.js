// Picks one series out of a file. The server asks one question at a time: which sheet, then which
// series, then which column. Each of its choices has the options that answer it.
import { fromQuery, only, toPairs } from "../lib/options.js";
import { optionsOf, withAnswer } from "./state.js";

/** @type {Record<string, string>} */
export const SUBJECTS = { ambiguous_sheet: "Sheet or file", ambiguous_series: "Series",
  ambiguous_column: "Column" };

/**
 * A batch takes every series and column, but only one sheet.
 * @param {Question} question
 */
export const allowsAll = ({ code }) => code !== "ambiguous_sheet";

/**
 * A request's answer, which need not be among the choices: a column also goes by its number.
 * @param {Question} question
 * @param {Options} options
 * @returns {Api.Choice | undefined}
 */
export function answerTo({ choices }, options) {
  const listed = choices.find((choice) => Object.entries(fromQuery(choice.options))
    .every(([name, value]) => options[name] === value));
  const names = Object.keys(fromQuery(choices[0].options));
  const own = toPairs(only(options, names));
  if (listed || own.length !== names.length || !names.every((name) => name in options)) {
    return listed;
  }
  return { name: own.map(([, value]) => value).join("/"), options: `${new URLSearchParams(own)}` };
}

/**
 * @param {State} state
 * @returns {State}
 */
export function withoutOpenQuestions(state) {
  const options = optionsOf(state);
  return { ...state, questions: state.questions.filter((one) => answerTo(one, options)) };
}

/**
 * Adds the problem as the last question, if it is one that the request has not answered already.
 * @param {State} state
 * @param {Api.Problem} problem
 * @returns {State | undefined}
 */
export function withQuestion(state, { code, choices }) {
  if (!choices || !(code in SUBJECTS)) return undefined;
  const question = { code, choices, asked: optionsOf(state) };
  if (answerTo(question, question.asked)) return undefined;
  const known = state.questions.find((one) => JSON.stringify(one) === JSON.stringify(question));
  return { ...state, questions: [...withoutOpenQuestions(state).questions, known ?? question] };
}

/**
 * Answers the last question from a batch's name for a series, such as `France/gdp`.
 * @param {State} state
 * @param {string} name
 * @returns {{state: State, rest: string} | undefined} `rest` answers the server's next question.
 */
export function answerByName(state, name) {
  const last = state.questions.length - 1;
  const [choice] = state.questions[last].choices
    .filter((one) => `${name}/`.startsWith(`${one.name}/`))
    .sort((a, b) => b.name.length - a.name.length);
  return choice &&
    { state: withAnswer(state, last, choice.options), rest: name.slice(choice.name.length + 1) };
}

/**
 * The comparison of which this state is one series, if there is any.
 * @param {State} state
 */
export function allSeries(state) {
  const first = state.questions.findIndex(allowsAll);
  const isOne = first >= 0 && answerTo(state.questions[first], optionsOf(state));
  return isOne ? withAnswer(state, first, "") : undefined;
}
