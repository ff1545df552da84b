// The form's menus of sheets, series and columns: one for each question that the server has asked.
import { byId, el } from "../lib/dom.js";
import { fromQuery } from "../lib/options.js";
import { allowsAll, answerTo, SUBJECTS } from "./questions.js";

const part = byId("choices", HTMLElement);

/** @type {{question: Question, menu: HTMLSelectElement}[]} */
const shown = [];

/** @param {Question} question */
function addMenu(question) {
  const { code, choices } = question;
  const all = allowsAll(question) ? `All ${choices.length.toLocaleString("en")}` : "Choose one";
  const menu = el("select", { id: `choose-${code.replace("ambiguous_", "")}` },
    new Option(all, ""), ...choices.map((choice) => new Option(choice.name, choice.options)));
  part.append(el("label", {}, SUBJECTS[code], menu));
  shown.push({ question, menu });
}

/**
 * A menu that is there already stays, and so keeps the focus.
 * @param {Question[]} questions
 * @param {Options} options
 * @returns {string[]} The names of the options that the menus show.
 */
export function showMenus(questions, options) {
  const firstGone = shown.findIndex(({ question }, index) => question !== questions[index]);
  for (const { menu } of firstGone < 0 ? [] : shown.splice(firstGone)) menu.parentElement?.remove();
  questions.slice(shown.length).forEach(addMenu);
  return shown.flatMap(({ question, menu }) => {
    const answer = answerTo(question, options);
    menu.length = 1 + question.choices.length;
    if (answer && !question.choices.includes(answer)) {
      menu.add(new Option(answer.name, answer.options));
    }
    menu.value = answer?.options ?? "";
    return Object.keys(fromQuery(menu.value));
  });
}

/** @param {(index: number, answer: string) => void} answered */
export function watchMenus(answered) {
  part.addEventListener("change", ({ target }) => {
    const index = shown.findIndex(({ menu }) => menu === target);
    answered(index, shown[index].menu.value);
  });
}
