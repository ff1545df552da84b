// The rows that their one-step bands did not allow for.
import { longTable } from "../lib/dom.js";
import { count, exact, formatLike, percent, significant, timeName, words } from "../lib/format.js";
import { card, note } from "./card.js";

const MOST_LISTED = 500;
const API_ALPHA = 0.05;

/** @param {Result} result */
export function anomaliesCard({ job, analysis: { fit, accuracy } }) {
  const { anomalies = [] } = fit;
  if (anomalies.length === 0) return undefined;
  const format = formatLike(fit.observed ?? []);
  const alpha = Number(job.options.get("anomaly_alpha") ?? API_ALPHA);
  const rows = anomalies.slice(-MOST_LISTED).reverse().map((one) => [timeName(one.at),
    words(one.kind), exact(one.observed), format(one.expected),
    one.tail_probability < 1e-12 ? "< 1e−12" : significant(one.tail_probability, 2)]);
  return card({ id: "anomalies", title: "Anomalies", wide: true },
    note(`${count(anomalies.length, "row")}${accuracy ? " held out" : ""} lay far from what the ` +
      `rows before predicted. A clean series gets a false alarm in ${percent(alpha)} of cases.` +
      (anomalies.length > MOST_LISTED ? ` The last ${MOST_LISTED} are listed.` : "")),
    longTable("Anomalies", ["At", "Kind", "Observed", "Expected", "Chance"], rows));
}
