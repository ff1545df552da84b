// Shows the server's message beside the control that can cure it.
import { byId } from "../lib/dom.js";
import { hasToken } from "./api.js";
import { offer } from "./form.js";

/**
 * @param {Api.Problem} problem
 * @param {URLSearchParams} options
 */
function placeOf({ status, code, pointer }, options) {
  if (status === 401) return "token";
  const option = pointer?.slice(1).replaceAll("/", ".");
  const inOptions = code.endsWith("_option") || (option && options.has(option));
  return inOptions || status === 0 || status >= 500 ? "model" : "data";
}

/**
 * If a message names an option to set, and has no button for it, brings out the field for it.
 * @param {{message: string, options?: string}[]} warnings
 */
export function offerOptions(warnings) {
  for (const { message } of warnings.filter(({ options }) => !options)) {
    for (const [, name] of message.matchAll(/([\w.]+)=/g)) offer(name);
  }
}

export function clearProblems() {
  for (const line of document.querySelectorAll("form .problem")) line.textContent = "";
}

/**
 * @param {Api.Problem} problem
 * @param {URLSearchParams} options Those of the request.
 */
export function showProblem(problem, options) {
  const place = placeOf(problem, options);
  const line = byId(`${place}-problem`, HTMLElement);
  line.textContent = problem.detail;
  if (place === "token") {
    line.textContent = hasToken() ? "The server did not accept this token."
      : "This server needs a token. Enter it, and press Fit.";
    byId("token-part", HTMLElement).hidden = false;
    byId("token", HTMLElement).focus();
  } else {
    offerOptions([{ message: problem.detail }]);
  }
  line.scrollIntoView({ block: "nearest" });
}
