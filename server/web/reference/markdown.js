// The Markdown that openapi.yaml uses: paragraphs, tables, code and emphasis.
import { el, inline, table } from "../lib/dom.js";

/** @param {string} line */
function cells(line) {
  return line.split("|").slice(1, -1).map((cell) => el("span", {}, ...inline(cell.trim())));
}

/** @param {string} text */
function block(text) {
  if (!text.startsWith("|")) return el("p", {}, ...inline(text));
  const [headings, , ...rows] = text.split("\n").map(cells);
  return table(headings, rows);
}

/** @param {string | undefined} text */
export function markdown(text) {
  return text ? el("div", { class: "prose" }, ...text.trim().split(/\n\n+/).map(block)) : undefined;
}
