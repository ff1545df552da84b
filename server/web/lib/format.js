// Numbers and models in words. What the API leaves null is shown as a dash.

const ABSENT = "–";

/** @param {string} text */
const withMinus = (text) => text.replace(/^-(?=[0.]*$)/, "").replaceAll("-", "−");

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

/** Data with more significant digits than this were computed, and not rounded. */
const MOST_MEASURED_DIGITS = 12;

/**
 * A value of the data, with every digit that it has.
 * @param {number | null | undefined} value
 */
export function exact(value) {
  if (value == null) return ABSENT;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-6 || size >= 1e15)) return withMinus(value.toExponential());
  return withMinus(value.toLocaleString("en", { maximumSignificantDigits: 15 }));
}

/**
 * The format for forecasts and the like. It has as many decimals as the data, and at least enough
 * for three digits of their range, since the forecast of a count is no whole number.
 * @param {Api.Numbers} data
 * @returns {Format}
 */
export function formatLike(data) {
  const recent = data.slice(-1000).flatMap((value) => value ?? []);
  const range = Math.max(...recent) - Math.min(...recent);
  const written = recent.map((value) => value.toExponential().split("e"))
    .map(([mantissa, power]) => ({ digits: mantissa.replace(/\D/g, "").length, power: +power }));
  const ofRange = range > 0 ? 2 - Math.floor(Math.log10(range)) : 2;
  const decimals = written.some(({ digits }) => digits > MOST_MEASURED_DIGITS) ? ofRange + 2
    : Math.max(ofRange, ...written.map(({ digits, power }) => digits - 1 - power));
  const places = Math.max(0, decimals);
  return (value) => value == null || places > 10 || Math.abs(value) >= 1e15 ? significant(value, 6)
    : withMinus(value.toLocaleString("en",
      { minimumFractionDigits: places, maximumFractionDigits: places }));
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

/** @param {number | null} p */
export function pStatement(p) {
  return `p ${pValue(p).replace(/^(?!<)/, "= ")}`;
}

/** @param {number} level */
export function percent(level) {
  return `${Number((100 * level).toPrecision(10))}%`;
}

/**
 * A weight or a probability, in whole percent.
 * @param {number | null | undefined} value
 */
export function share(value) {
  if (value == null) return ABSENT;
  if (value > 0 && value < 0.005) return "< 1%";
  return value > 0.995 && value < 1 ? "> 99%" : `${Math.round(100 * value)}%`;
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun, plural = noun.endsWith("s") ? noun : `${noun}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? noun : plural}`;
}

/**
 * A code such as `multiple_modes`, as words.
 * @param {string} code
 */
export function words(code) {
  return code.replaceAll("_", " ").replace(/^(?!d )./, (first) => first.toUpperCase())
    .replace(/^(Ar|Ma) /, (terms) => terms.toUpperCase());
}

/**
 * A row's time, without the seconds if it has none.
 * @param {Api.Time} time
 */
export function timeName(time) {
  return String(time).replace(/T(\d\d:\d\d)(:00(?!\.))?/, " $1");
}

/**
 * Between single quotes, a shell takes everything but a single quote as it stands.
 * @param {string} text
 */
export function shellQuote(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
