// The form as a view of a state: `write` shows one, and `read` gives it back with the user's edits.
// Each control is named after the API option that it sets. Options without one are typed.
import { byId } from "../lib/dom.js";
import {
  abridged, differences, fromQuery, fromText, toQuery, toText, without,
} from "../lib/options.js";
import { showMenus } from "./menus.js";
import { showSource } from "./source.js";
import { BLANK, optionsOf, withChosen, withFound } from "./state.js";

/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

export const element = byId("form", HTMLFormElement);
const automatic = byId("automatic", HTMLInputElement);
const manual = byId("manual", HTMLInputElement);
const extra = byId("extra", HTMLInputElement);

const controls =
  /** @type {Control[]} */ ([...element.querySelectorAll("[name]:not([name=auto])")]);

/**
 * The terms that an automatic fit chooses where they are blank. In a named model they have the
 * API's defaults, which are not sent: curl lines stay short, and a JSON file may carry its own.
 */
const terms = controls.filter((control) => "default" in control.dataset);
const DEFAULTS = Object.fromEntries(terms.map(({ name, dataset }) => [name, dataset.default]));
const BLANK_TERMS = Object.fromEntries(terms.map(({ name }) => [name, ""]));

/** The last state that was written, and what the controls then held. */
let written = { state: BLANK, values: /** @type {Options} */ ({}) };

/** @param {State} state */
const isAutomatic = (state) => optionsOf(state).auto?.toLowerCase() === "true";

/**
 * What a control holds when its option is not sent.
 * @param {Control} control
 */
function unsetValue({ name }) {
  return isAutomatic(written.state) ? "" : DEFAULTS[name] ?? "";
}

function controlValues() {
  const set = controls.filter((control) => control.value && control.value !== unsetValue(control));
  const typed = fromText(extra.value);
  return { ...Object.fromEntries(set.map(({ name, value }) => [name, value])), ...typed };
}

export function read() {
  const { state } = written;
  const values = controlValues();
  const edited = differences(written.values, values);
  const edits = Object.fromEntries(edited.map((name) => [name, values[name] ?? ""]));
  // Whoever edits a term of a named model has chosen to name the model.
  const namesModel = !isAutomatic(state) && edited.some((name) => name in DEFAULTS);
  return withChosen(state, namesModel ? { auto: "false", ...edits } : edits);
}

/** @param {Element} control */
function unfold(control) {
  const fold = control.parentElement?.closest("details");
  if (!fold) return;
  fold.open = true;
  unfold(fold);
}

/**
 * Brings out the field in which an option is set.
 * @param {string} name
 */
export function offer(name) {
  unfold(controls.find((control) => control.name === name) ?? extra);
}

/** @param {boolean} on */
function showAutomatic(on) {
  (on ? automatic : manual).checked = true;
  byId("automatic-hint", HTMLElement).hidden = !on;
  for (const term of terms) {
    if (term instanceof HTMLSelectElement) term.options[0].hidden = term.options[0].disabled = !on;
    else term.placeholder = on ? "Automatic" : term.dataset.placeholder ?? "";
  }
}

/**
 * Lists the whole request beside the Fit button, however the form is folded or scrolled.
 * @param {State} state
 */
function showRequest(state) {
  const options = without(optionsOf(state), ["auto"]);
  const found = Object.keys(options).filter((name) => name in state.found);
  byId("request", HTMLElement).textContent = abridged(options);
  byId("found-hint", HTMLElement).hidden = found.length === 0;
  for (const control of controls) control.classList.toggle("found", found.includes(control.name));
}

/** @param {State} state */
export function write(state) {
  written = { state, values: {} };
  const options = optionsOf(state);
  const placed = ["auto", ...showMenus(state.questions, options)];
  showSource(state.source);
  showAutomatic(isAutomatic(state));
  for (const control of controls) {
    // A control cannot hold every value: a menu has only its own, and none holds two.
    control.value = toQuery(options).get(control.name) ?? "";
    if (control.value === options[control.name]) {
      placed.push(control.name);
      unfold(control);
    } else {
      control.value = unsetValue(control);
    }
  }
  extra.value = toText(without(options, placed));
  if (extra.value) unfold(extra);
  written.values = controlValues();
  showRequest(state);
}

/**
 * A named model in place of all the terms. It leaves out a candidate's `d_max`, which would be a
 * cap on every model made from it.
 * @param {State} state
 * @param {string} query
 */
export function withModel(state, query) {
  const named = Object.entries(without(fromQuery(query), ["d_max"]))
    .filter(([name, value]) => value !== DEFAULTS[name]);
  return withFound(state, { ...BLANK_TERMS, ...Object.fromEntries(named), auto: "false" });
}

/**
 * @param {object} listeners
 * @param {(state: State) => string | undefined} listeners.suggestion A model to start from.
 * @param {() => void} listeners.edited
 */
export function watch({ suggestion, edited }) {
  /** @param {Event} event */
  function follow({ target }) {
    const { name } = /** @type {Control} */ (target);
    const typed = fromText(extra.value);
    if (name in typed) extra.value = toText(without(typed, [name]));
    const state = read();
    if (target === automatic) {
      write(withChosen({ ...state, found: {} }, { ...BLANK_TERMS, auto: "true" }));
    } else if (target === manual) {
      const model = suggestion(state);
      write(withChosen(model ? withModel(state, model) : state, { auto: "false" }));
      unfold(terms[0]);
    } else {
      showRequest(state);
    }
    edited();
  }
  // A menu that is worked by a tool, and not by hand, may only report a change.
  element.addEventListener("input", follow);
  element.addEventListener("change", (event) =>
    event.target instanceof HTMLSelectElement && follow(event));
}

// A browser cannot point at a bad value that is folded away.
element.addEventListener("invalid", ({ target }) => unfold(/** @type {Element} */ (target)), true);
