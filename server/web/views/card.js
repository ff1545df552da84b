// The pieces that cards are made of.
import { button, el, inline, present } from "../lib/dom.js";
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
 * A card's finding in words.
 * @param {string} text
 */
export function answer(text) {
  return el("p", { class: "answer" }, text);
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

/** @param {Actions} actions */
export function backButton({ back }) {
  return back && button("← All series", back, { class: "link" });
}

/**
 * @param {Api.Warning} warning
 * @param {Child} [remedy]
 */
export function warningLine({ code, message }, remedy) {
  return el("div", { class: "warning" },
    el("p", {}, el("strong", {}, `${words(code)}.`), " ", ...inline(message)), remedy);
}

/**
 * A menu of lengths, if there are several, and a frame whose content follows it.
 * @param {{label: string, values: number[], first: number, name: (value: number) => string}} offer
 * @param {(value: number) => Child[]} content
 */
export function switchable({ label, values, first, name }, content) {
  const frame = el("div", { class: "stack" }, ...content(first));
  const menu = el("select", { "aria-label": label }, ...[...new Set(values)].sort((a, b) => b - a)
    .map((value) => new Option(name(value), `${value}`, false, value === first)));
  menu.addEventListener("change", () => frame.replaceChildren(...present(content(+menu.value))));
  return { menu: menu.length > 1 && menu, frame };
}

/**
 * Labelled values. Those that are absent are left out.
 * @param {[string, Child][]} pairs
 */
export function facts(pairs) {
  return el("dl", { class: "facts" }, ...pairs.map(([label, value]) =>
    value && el("div", {}, el("dt", {}, label), el("dd", {}, value))));
}
