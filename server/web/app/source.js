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

/** @type {Source | undefined} */
let current;

export function currentSource() {
  return current;
}

/**
 * @param {Source | undefined} source
 * @param {Element} [pressed] The example's button.
 */
function setSource(source, pressed) {
  current = source;
  const isFile = source && "file" in source;
  nameLine.textContent = isFile ? source.name : invitation.name;
  hintLine.textContent = isFile ? "Choose or drop another file" : invitation.hint;
  for (const one of examples.children) one.setAttribute("aria-pressed", String(one === pressed));
  if (source && !("text" in source)) {
    pasteBox.value = "";
    pastePart.open = false;
  }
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
 * @param {(example?: typeof EXAMPLES[0]) => void} listeners.chosen New data are ready to fit.
 * @param {() => void} listeners.edited The pasted text has changed, and may not be finished.
 */
export function watchSources({ chosen, edited }) {
  /** @param {File} file */
  const takeFile = (file) => {
    setSource({ name: file.name, file });
    chosen();
  };
  const readPasteBox = () => {
    const text = pasteBox.value;
    setSource(text.trim() ? { name: "Pasted data", text } : undefined);
  };
  watchTransfers(takeFile, (text) => {
    pasteBox.value = text;
    pastePart.open = true;
    readPasteBox();
    chosen();
  });
  pasteBox.addEventListener("input", () => {
    readPasteBox();
    edited();
  });
  fileInput.addEventListener("change", () => {
    const file = fileInput.files?.[0];
    fileInput.value = ""; // So that the same file can be chosen again, once it is mended.
    if (file) takeFile(file);
  });
  for (const example of EXAMPLES) {
    const choice = button(example.name, () => {
      setSource({ name: `${example.name} example`, simulation: example.simulation }, choice);
      chosen(example);
    }, { "aria-pressed": "false" });
    choice.append(" ", el("span", { class: "hint" }, example.truth));
    examples.append(choice);
  }
}
