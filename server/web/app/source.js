// The ways to give the page data: choose a file, drop one, paste, or pick an example.
import { button, byId, el } from "../lib/dom.js";
import { EXAMPLES } from "./examples.js";

const fileInput = byId("file", HTMLInputElement);
const pasteBox = byId("paste", HTMLTextAreaElement);
const pastePart = byId("paste-part", HTMLDetailsElement);
const examples = byId("examples", HTMLElement);
const nameLine = byId("source-name", HTMLElement);
const hintLine = byId("source-hint", HTMLElement);
const invitation = { name: nameLine.textContent, hint: hintLine.textContent };

/** @param {Source | undefined} source */
export function showSource(source) {
  const isFile = source && "file" in source;
  nameLine.textContent = isFile ? source.name : invitation.name;
  hintLine.textContent = isFile ? "Choose or drop another file" : invitation.hint;
  const simulation = source && "simulation" in source && source.simulation;
  EXAMPLES.forEach((example, index) => examples.children[index]
    ?.setAttribute("aria-pressed", String(example.simulation === simulation)));
  if (!source) return;
  const text = "text" in source ? source.text : "";
  if (pasteBox.value === text) return;
  pasteBox.value = text;
  pastePart.open = text !== "";
}

/**
 * @param {(file: File) => void} takeFile
 * @param {(text: string) => void} takeText
 */
function watchTransfers(takeFile, takeText) {
  /** @param {boolean} on */
  const highlight = (on) => document.body.classList.toggle("dragging", on);
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(true);
  });
  document.addEventListener("dragleave", (event) => highlight(event.relatedTarget !== null));
  document.addEventListener("drop", (event) => {
    highlight(false);
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    takeFile(file);
  });
  document.addEventListener("paste", (event) => {
    if (document.activeElement?.matches("textarea, input:not([type=file])")) return;
    // A spreadsheet puts both its cells and a picture of them on the clipboard.
    const text = event.clipboardData?.getData("text/plain");
    const file = event.clipboardData?.files[0];
    if (file && !(text && file.type.startsWith("image/"))) takeFile(file);
    else if (text?.trim()) takeText(text);
  });
}

/**
 * @param {object} listeners
 * @param {(source: Source, example?: typeof EXAMPLES[0]) => void} listeners.chosen New data are
 *   ready to fit.
 * @param {(source?: Source) => void} listeners.edited The pasted text has changed, and may not be
 *   finished.
 */
export function watchSources({ chosen, edited }) {
  const takeFile = (/** @type {File} */ file) => chosen({ name: file.name, file });
  const pasted = (/** @type {string} */ text) => ({ name: "Pasted data", text });
  watchTransfers(takeFile, (text) => chosen(pasted(text)));
  pasteBox.addEventListener("input", () =>
    edited(pasteBox.value.trim() ? pasted(pasteBox.value) : undefined));
  fileInput.addEventListener("change", () => {
    const file = fileInput.files?.[0];
    fileInput.value = ""; // So that the same file can be chosen again, once it is mended.
    if (file) takeFile(file);
  });
  for (const example of EXAMPLES) {
    const source = { name: `${example.name} example`, simulation: example.simulation };
    const choice = button(example.name, () => chosen(source, example), { "aria-pressed": "false" });
    choice.append(" ", el("span", { class: "hint" }, example.truth));
    examples.append(choice);
  }
}
