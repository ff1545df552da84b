// The model's controls. Each is named after the API option that it sets.
import { byId } from "../lib/dom.js";
import { count } from "../lib/format.js";

export const element = byId("form", HTMLFormElement);
const columnChoice = byId("column", HTMLSelectElement);
const extra = byId("extra", HTMLInputElement);

/** These are left out, which keeps curl lines short and lets a JSON file carry its own options. */
const API_DEFAULTS = new Map([["p", "0"], ["q", "0"], ["trend", "constant"], ["method", "exact"]]);

/**
 * Reads `a=1 b=2` or `a=1&b=2`. A value may hold spaces.
 * @param {string} text
 */
function typedOptions(text) {
  return text.split(/[\s&]+(?=[\w.]+=)/).filter((pair) => pair.trim()).map((pair) => {
    const [name, ...value] = pair.trim().split("=");
    return [name, value.join("=")];
  });
}

export function readOptions() {
  const options = new URLSearchParams();
  if (columnChoice.value) options.set("column", columnChoice.value);
  for (const [name, value] of new FormData(element)) {
    if (value !== "" && value !== API_DEFAULTS.get(name)) options.set(name, String(value));
  }
  for (const [name, value] of typedOptions(extra.value)) options.set(name, value);
  return options;
}

/** Whether the model is an example's, with no change by the user. */
let borrowed = false;
byId("model-part", HTMLElement).addEventListener("input", () => { borrowed = false; });

/**
 * Readies the form for new data. An example sets the model, which other data must not inherit.
 * @param {{p: number}} [example]
 */
export function prepare(example) {
  offerColumns([]);
  if (example || borrowed) resetModel(example?.p ?? 0);
  borrowed = example !== undefined;
}

/**
 * Puts the model back to its defaults, but for the AR order.
 * @param {number} p
 */
function resetModel(p) {
  for (const control of element.querySelectorAll("input")) {
    if (control.type === "checkbox") control.checked = false;
    else if (control.name || control === extra) control.value = control.defaultValue;
    if (control.name === "p") control.value = String(p);
  }
  for (const option of element.querySelectorAll("option")) {
    if (option.defaultSelected) option.selected = true;
  }
}

/**
 * Offers a choice of column, if there is one.
 * @param {string[]} names
 */
export function offerColumns(names) {
  const choices = names.length > 1 ? names : [];
  byId("column-part", HTMLElement).hidden = choices.length === 0;
  columnChoice.replaceChildren(new Option(`All ${count(choices.length, "column")}`, ""),
    ...choices.map((name) => new Option(name, name)));
}

/** @param {string} name "" for all. */
export function chooseColumn(name) {
  columnChoice.value = name;
}

export function hasColumn() {
  return columnChoice.value !== "";
}

// A browser cannot point at a bad value that is folded away.
element.addEventListener("invalid", (event) => {
  const fold = /** @type {Element} */ (event.target).closest("details");
  if (fold) fold.open = true;
}, true);
