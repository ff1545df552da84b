// Builds elements. Strings always become text nodes, so no name or message is ever read as HTML.

/** @typedef {Node | string | false | null | undefined} Child An absent child is left out. */

/** @param {Child[]} children */
export function present(children) {
  return /** @type {(Node | string)[]} */ (children.filter(Boolean));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...present(children));
  return element;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`The page has no ${kind.name} #${id}.`);
  return element;
}

/**
 * @param {string} label
 * @param {() => void} action
 * @param {Record<string, string>} attributes
 */
export function button(label, action, attributes = {}) {
  const element = el("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

/**
 * A table's row, headed by its first cell.
 * @param {Child[]} cells
 */
export function row([heading, ...cells]) {
  return el("tr", {}, el("th", { scope: "row" }, heading), ...cells.map((c) => el("td", {}, c)));
}

/**
 * A table that scrolls sideways where the screen is too narrow.
 * @param {Child[]} headings
 * @param {Child[][]} rows
 * @param {Record<string, string>} attributes
 */
export function table(headings, rows, attributes = {}) {
  const head = el("tr", {}, ...headings.map((heading) => el("th", { scope: "col" }, heading)));
  return el("div", { class: "scroll" },
    el("table", attributes, el("thead", {}, head), el("tbody", {}, ...rows.map(row))));
}

/**
 * A table of numbers that scrolls under its headings, by the keyboard too.
 * @param {string} name
 * @param {Child[]} headings
 * @param {Child[][]} rows
 */
export function longTable(name, headings, rows) {
  return el("div", { class: "long", tabindex: "0", role: "region", "aria-label": name },
    ...table(headings, rows, { class: "numbers" }).children);
}

/**
 * Text in which `backticks` mark code and **stars** mark emphasis.
 * @param {string} text
 */
export function inline(text) {
  return text.split(/(`[^`]+`|\*\*[^*]+\*\*)/).map((part, index) => {
    if (index % 2 === 0) return part;
    return part[0] === "`" ? el("code", {}, part.slice(1, -1))
      : el("strong", {}, part.slice(2, -2));
  });
}
