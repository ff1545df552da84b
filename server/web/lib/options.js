// The API's options by name, and the ways to write them.

/** Joins the values of an option that is given more than once, as `where.NAME` may be. */
const AGAIN = "\0";

/** An option's list may have hundreds of rows. */
const LONGEST_VALUE = 40;

/** @param {Iterable<string[]>} pairs Each a name and a value. */
export function fromPairs(pairs) {
  /** @type {Map<string, string>} */
  const options = new Map();
  for (const [name, value] of pairs) {
    options.set(name, options.has(name) ? `${options.get(name)}${AGAIN}${value}` : value);
  }
  return Object.fromEntries(options);
}

/** @param {Options} options */
export function toPairs(options) {
  return Object.entries(options)
    .flatMap(([name, values]) => values.split(AGAIN).map((value) => [name, value]));
}

/** @param {string} query */
export const fromQuery = (query) => fromPairs(new URLSearchParams(query));

/** @param {Options} options */
export const toQuery = (options) => new URLSearchParams(toPairs(options));

/**
 * Reads `a=1 b=2` or `a=1&b=2`. A value may hold spaces, and a name alone is true.
 * @param {string} text
 */
export function fromText(text) {
  const pairs = text.split(/[\s&]+(?=[\p{L}\p{N}_.]+=)/u).filter((pair) => pair.trim());
  return fromPairs(pairs.map((pair) => {
    const [name, ...value] = pair.trim().split("=");
    return [name, value.length > 0 ? value.join("=") : "true"];
  }));
}

/** @param {Options} options */
export const toText = (options) => toPairs(options).map((pair) => pair.join("=")).join(" ");

/**
 * As text, in which a long list gives only its length.
 * @param {Options} options
 */
export function abridged(options) {
  return toText(fromPairs(toPairs(options).map(([name, value]) => {
    const items = value.split(",").length;
    return [name, value.length > LONGEST_VALUE && items > 2 ? `(${items} values)` : value];
  })));
}

/**
 * @param {Options} options
 * @param {string[]} names
 */
export function without(options, names) {
  return Object.fromEntries(Object.entries(options).filter(([name]) => !names.includes(name)));
}

/**
 * @param {Options} options
 * @param {string[]} names
 */
export function only(options, names) {
  return Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name)));
}

/**
 * The names of the options whose values differ.
 * @param {Options} a
 * @param {Options} b
 */
export function differences(a, b) {
  return Object.keys({ ...a, ...b }).filter((name) => a[name] !== b[name]);
}
