// The pieces that cards are made of.
import { el, inline } from "../lib/dom.js";
import { words } from "../lib/format.js";

/** @typedef {import("../lib/dom.js").Child} Child */

/**
 * @param {{id: string, title: string, tools?: Child[], wide?: boolean}} heading
 * @param {Child[]} content
 */
export function card({ id, title, tools = [], wide }, ...content) {
  return el("section", { id, class: wide ? "card wide" : "card" },
    el("header", {}, el("h3", {}, title), ...tools), ...content);
}

/** @param {string} text */
export function note(text) {
  return el("p", { class: "hint" }, text);
}

/**
 * What was fitted.
 * @param {string} name
 * @param {(string | false | undefined)[]} details
 */
export function subject(name, ...details) {
  return el("p", { class: "subject" }, el("strong", {}, name),
    ...details.map((detail) => detail && ` · ${detail}`));
}

/** @param {Api.Fit["warnings"][0]} warning */
export function warningLine({ code, message }) {
  return el("p", { class: "warning" }, el("strong", {}, `${words(code)}.`), " ",
    ...inline(message));
}

/**
 * Labelled values. Those that are absent are left out.
 * @param {[string, Child][]} pairs
 */
export function facts(pairs) {
  return el("dl", { class: "facts" }, ...pairs.map(([label, value]) =>
    value && el("div", {}, el("dt", {}, label), el("dd", {}, value))));
}
