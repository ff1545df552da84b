// Numbers and models in words. What the API leaves null is shown as a dash.

const ABSENT = "–";

/** @param {string} text */
const withMinus = (text) => text.replace(/^-(?=[0.]*$)/, "").replace("-", "−");

/**
 * For d and the like, whose scale is known.
 * @param {number | null | undefined} value
 */
export function fixed(value, decimals = 3) {
  return value == null ? ABSENT : withMinus(value.toFixed(decimals));
}

/**
 * For values in the units of the series.
 * @param {number | null | undefined} value
 */
export function significant(value, digits = 4) {
  if (value == null) return ABSENT;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e7)) return withMinus(value.toExponential(digits - 1));
  return withMinus(size >= 10 ** (digits - 1) ? value.toFixed(0) : value.toPrecision(digits));
}

/**
 * @param {Api.Numbers | null | undefined} ends
 * @param {(value: number | null) => string} format
 */
export function interval(ends, format = fixed) {
  return ends ? `${format(ends[0])} to ${format(ends[1])}` : ABSENT;
}

/** @param {number | null} p */
export function pValue(p) {
  return p !== null && p < 0.001 ? "< 0.001" : fixed(p);
}

/** @param {number} level */
export function percent(level) {
  return `${Number((100 * level).toPrecision(10))}%`;
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * A code such as `multiple_modes`, as words.
 * @param {string} code
 */
export function words(code) {
  return code.replaceAll("_", " ").replace(/^(?!d )./, (first) => first.toUpperCase())
    .replace(/^(Ar|Ma) /, (terms) => terms.toUpperCase());
}

/** @param {Api.Fit["model"]} model */
export function modelName({ p, q, trend, method, transform }) {
  const mean = { none: "zero mean", constant: "constant mean" }[trend] ?? `${trend} trend`;
  const by = { exact: "exact likelihood", whittle: "Whittle" }[method] ?? method.toUpperCase();
  return `ARFIMA(${p},d,${q})${transform ? " of the logarithm" : ""}, ${mean}, ${by}`;
}

/**
 * Between single quotes, a shell takes everything but a single quote as it stands.
 * @param {string} text
 */
export function shellQuote(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
