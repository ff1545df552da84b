// The browser's history. Each entry has a state, and an address that holds its options. The data
// and the results stay in this page's memory, so a reload or a link brings back the options alone.
import { fromPairs, toPairs } from "../lib/options.js";
import { BLANK, isSame, optionsOf, withChosen } from "./state.js";

/** Older visits give up their results, and are fitted again. */
const RESULTS_KEPT = 10;

/** Options that hold data or a secret, should one be typed. */
const PRIVATE = /^(series|regressors|future_regressors|token)(\.|$)/i;

/** @type {Map<number, Visit>} */
const visits = new Map();

/** Entries outlive a reload, so their keys start from the time at which the page was loaded. */
let lastKey = Date.now();
let currentKey = lastKey;

/** @param {State} state */
function addressOf(state) {
  const shared = toPairs(optionsOf(state))
    .filter(([name, value]) => !PRIVATE.test(name) && value !== BLANK.chosen[name]);
  const url = new URL(location.pathname, location.href);
  url.search = String(new URLSearchParams(shared)).replaceAll("%2C", ",").replaceAll("%3A", ":");
  return url.href;
}

/** The options in the address, with no data. */
export function linkedState() {
  const linked = [...new URLSearchParams(location.search)].filter(([name]) => !PRIVATE.test(name));
  return withChosen(BLANK, fromPairs(linked));
}

/**
 * Adds an entry, unless the state only repeats or completes that of the present one.
 * @param {State} state
 * @param {boolean} completes
 * @returns {Visit}
 */
export function enter(state, completes) {
  const present = visits.get(currentKey);
  if (!present || completes || isSame(present.state, state)) {
    history.replaceState(currentKey, "", addressOf(state));
  } else {
    currentKey = ++lastKey;
    history.pushState(currentKey, "", addressOf(state));
  }
  const visit = { state };
  visits.delete(currentKey);
  visits.set(currentKey, visit);
  for (const old of [...visits.values()].slice(0, -RESULTS_KEPT)) delete old.cards;
  return visit;
}

/** @param {(visit: Visit) => void} returned */
export function watchHistory(returned) {
  history.replaceState(currentKey, "");
  addEventListener("popstate", ({ state: key }) => {
    // A link within the page, such as the one that skips to the results, makes an entry of its own.
    if (key === null) history.replaceState(currentKey, "");
    if (key === null || key === currentKey) return;
    currentKey = key;
    returned(visits.get(key) ?? { state: linkedState() });
  });
}
