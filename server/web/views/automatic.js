// What the automatic fit adds: rival explanations, the density of d, and its candidates.
import { button, el, table } from "../lib/dom.js";
import { count, fixed, interval, share } from "../lib/format.js";
import { candidateName } from "../lib/model.js";
import { densityPlot } from "../plots/density.js";
import { intervalsPlot } from "../plots/intervals.js";
import { card, note } from "./card.js";

const SHOWN_AT_FIRST = 5;

/**
 * @param {Api.Auto} auto
 * @param {number} level
 */
export function densityCard(auto, level) {
  const low = auto.low_frequency_d;
  return auto.grid.d.length > 0 &&
    card({ id: "density", title: "d over all the candidates" }, densityPlot(auto, level),
      low && note(`With no model, the lowest frequencies give d = ${fixed(low.estimate, 2)} ` +
        `(${interval(low.interval, (end) => fixed(end, 2))}).`));
}

/**
 * Only where the candidates disagree about d.
 * @param {Api.Auto} auto
 * @param {number} level
 * @param {Actions} actions
 */
export function explanationsCard({ explanations = [] }, level, { choose }) {
  if (explanations.length < 2) return undefined;
  const letter = (/** @type {number} */ index) => "ABC"[index];
  const rows = explanations.map(({ weight, d }, index) =>
    ({ name: `${letter(index)}: ${share(weight)}`, d }));
  const description = explanations.map((one) => `${one.description}: ${share(one.weight)}.`)
    .join(" ");
  return card({ id: "explanations", title: "Rival explanations", wide: true },
    note("The data allow each of these. Choose one to fit its best model alone."),
    el("div", { class: "pair" },
      table(["Explanation", "Weight"], explanations.map((one, index) => [
        button(`${letter(index)}: ${one.description}`, () => choose(one.options),
          { class: "link" }),
        share(one.weight),
      ]), { class: "numbers" }),
      intervalsPlot(rows, { description, level })));
}

/**
 * @param {Api.Auto} auto
 * @param {Actions} actions
 */
export function candidatesCard({ candidates }, { choose }) {
  const frame = table(["Model", "Weight", "d"], candidates.map((candidate) => [
    button(candidateName(candidate), () => choose(candidate.options), { class: "link" }),
    share(candidate.weight), fixed(candidate.d, 2),
  ]), { class: "numbers" });
  const rest = [...frame.querySelectorAll("tr")].slice(1 + SHOWN_AT_FIRST);
  for (const row of rest) row.hidden = true;
  const more = button(`Show all ${count(candidates.length, "candidate")}`, () => {
    for (const row of rest) row.hidden = false;
    rest[0].querySelector("button")?.focus();
    more.remove();
  }, { class: "link" });
  return card({ id: "candidates", title: "Candidates" },
    note("Each counts by how well it explains the series. Choose one to fit it alone."),
    frame, rest.length > 0 && el("div", {}, more));
}
