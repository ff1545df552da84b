// The results' side of the page: the cards of a state, or a notice in their place.
import { byId, el, present } from "../lib/dom.js";
import { isSame } from "./state.js";
import { announce } from "./task.js";

const output = byId("output", HTMLElement);
const results = byId("results", HTMLElement);
const staleLine = byId("stale", HTMLElement);
const welcome = [...results.children];
const siteTitle = document.title;

/** @type {State | undefined} */
let shown;

/** The state that the cards belong to. A notice has none. */
export function shownState() {
  return shown;
}

/**
 * @param {(Node | string)[]} cards
 * @param {State} [state]
 */
export function show(cards, state) {
  shown = state;
  results.replaceChildren(...cards);
  results.removeAttribute("inert");
  setStale(false);
  const subject = results.querySelector(".subject strong")?.textContent;
  document.title = subject ? `${subject} · ${siteTitle}` : siteTitle;
}

export function showWelcome() {
  show(welcome);
}

/**
 * @param {string} title
 * @param {string} advice
 * @param {import("../lib/dom.js").Child[]} buttons
 */
export function showNotice(title, advice, ...buttons) {
  show([el("div", { class: "notice" }, el("h2", {}, title), el("p", {}, advice),
    present(buttons).length > 0 && el("div", { class: "actions" }, ...buttons))]);
  announce(title);
}

/** An earlier result stays in place, out of reach, so that the page does not jump. */
export function showFitting() {
  if (!shown) return showNotice("Fitting…", "The result will appear here.");
  results.setAttribute("inert", "");
  setStale(false);
  announce("Fitting…");
}

/** @param {boolean} stale */
function setStale(stale) {
  results.classList.toggle("stale", stale);
  staleLine.hidden = !stale;
}

/**
 * Dims the cards while they are not those of the form.
 * @param {State} state The form's.
 */
export function compareWith(state) {
  const awaitsAnother = results.hasAttribute("inert");
  setStale(shown !== undefined && !awaitsAnother && !isSame(shown, state));
}

/** On a phone the results are below the form, and after a long table they are above. */
export function reveal() {
  const top = output.getBoundingClientRect().top;
  if (top < 0 || top > innerHeight / 2) output.scrollIntoView();
}

/** For when the button that has the focus is about to go. */
export function takeFocus() {
  output.focus({ preventScroll: true });
}
