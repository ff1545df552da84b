// Takes a result off the page: as a curl command, as JSON or as CSV.
import { fetchCsv, hasToken } from "../app/api.js";
import { curlCommand } from "../app/curl.js";
import { seriesName } from "../app/jobs.js";
import { clearProblems, showProblem } from "../app/problems.js";
import { runTask } from "../app/task.js";
import { button, el } from "../lib/dom.js";
import { words } from "../lib/format.js";

/**
 * @param {Job} job
 * @param {string} suffix
 * @param {Blob} content
 */
function save(job, suffix, content) {
  const stem = job.source.name.replace(/\.\w+(\.gz)?$/, "");
  const name = [stem, seriesName(job), suffix].filter(Boolean).join("-");
  const href = URL.createObjectURL(content);
  el("a", { href, download: name.replace(/[^\p{L}\p{N}._]+/gu, "-") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * The server writes the CSV, so the file is what any other client would get.
 * @param {Job} job
 * @param {string} what Names both the button and the file.
 * @param {string} style
 */
export function csvButton(job, what, style = "link") {
  return button(`${words(what)} as CSV`, async () => {
    clearProblems();
    const { value, problem } = await runTask(`Preparing the ${what}`, (s) => fetchCsv(job, s));
    if (value) save(job, `${what}.csv`, value);
    if (problem) showProblem(problem, job.options);
  }, { class: style });
}

/**
 * A page on plain HTTP has no navigator.clipboard, except on localhost.
 * @param {string} text
 * @param {HTMLElement} shown
 */
async function copy(text, shown) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    getSelection()?.selectAllChildren(shown);
    return document.execCommand("copy");
  }
}

/** @param {Job} job */
function curlAdvice(job) {
  return [
    "file" in job.source && "Run it in the file’s folder.",
    hasToken() && "It leaves your token out: first run export ARFIMAD_TOKEN=your-token.",
  ];
}

/**
 * @param {Job} job
 * @param {object} reply
 * @param {"forecast" | "estimates"} what The main table of the result.
 * @param {Job} csvJob Gives that table.
 */
export function exportBar(job, reply, what, csvJob) {
  const command = el("pre", { id: "curl", tabindex: "0", hidden: "" });
  const outcome = el("span", { class: "hint", role: "status" });
  const copyButton = button("Copy as curl", async () => {
    const text = curlCommand(job);
    command.textContent = text;
    command.hidden = false;
    const done = await copy(text, command) ? "Copied." : "Copy it from below.";
    outcome.textContent = [done, ...curlAdvice(job)].filter(Boolean).join(" ");
  });
  const jsonButton = button("Whole reply as JSON", () => {
    const content = new Blob([JSON.stringify(reply), "\n"], { type: "application/json" });
    save(job, `${job.route}.json`, content);
  });
  return el("div", { class: "export" },
    el("div", { class: "actions" }, csvButton(csvJob, what, ""), jsonButton, copyButton, outcome),
    command);
}
