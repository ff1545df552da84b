// Models in words, and what a fit says of d.
import { count, timeName } from "./format.js";

const WEEK_MS = 7 * 24 * 3600 * 1000;

/**
 * The rows in the model's longest cycle, which with weekday terms is the week. 0 without any.
 * @param {Api.Fit} fit
 */
export function longestCycle({ model, time = [] }) {
  const { season, weekdays, weekend_harmonics: weekend } = model;
  const instant = (/** @type {Api.Time} */ at) => Date.parse(`${at}`.replace(/Z?$/, "Z"));
  const week = weekdays || weekend
    ? time.findIndex((at) => instant(at) - instant(time[0]) >= WEEK_MS) : 0;
  return Math.max(0, week, ...season?.periods ?? [season?.period ?? 0]);
}

/**
 * A seasonal difference adds 1 to the memory at frequency zero, which the verdicts are about.
 * @param {Api.Model} model
 */
export function addedMemory({ season }) {
  return season?.d ?? 0;
}

/**
 * The answer for that memory: over all candidates, if the fit is automatic.
 * @param {Api.Fit} fit
 * @returns {Api.Estimate}
 */
export function memoryOf({ auto, model, parameters: { d } }) {
  if (auto) return { ...auto.d, std_error: null };
  const added = addedMemory(model);
  return { ...d, estimate: d.estimate === null ? null : d.estimate + added,
    interval: d.interval && [d.interval[0] + added, d.interval[1] + added] };
}

/**
 * Whether the distribution is so skewed that its mean stands apart, as that of a sparse count does.
 * @param {Api.Forecast} forecast
 */
export function expectationDiffers({ mean, expected = [], lower, upper }) {
  const leastShareOfBand = 0.05;
  return expected.some((value, step) => value !== null && Math.abs(value - Number(mean[step])) >
    leastShareOfBand * (Number(upper[step]) - Number(lower[step])));
}

/** @type {Record<string, string>} */
const TRANSFORMS = { log: "logarithms", log1p: "logarithms of 1 + y", sqrt: "square roots" };

/**
 * @param {string} noun
 * @param {Api.Time[]} rows
 */
function atRows(noun, rows) {
  if (rows.length > 2) return count(rows.length, noun);
  return rows.length > 0 && `${noun}${rows.length > 1 ? "s" : ""} at ` +
    rows.map(timeName).join(" and ");
}

/**
 * The terms in which the candidates of an automatic fit may differ.
 * @param {Omit<Api.Model, "method">} model
 * @param {number} harmonics Of the season in the mean.
 * @param {Api.Time[]} shifts
 */
function terms(model, harmonics, shifts) {
  const { p, q, trend, transform, season } = model;
  const orders = [season?.p ?? 0, season?.d ?? 0, season?.q ?? 0];
  const periods = (season?.periods ?? [season?.period]).map((one) => Number(one?.toFixed(2)));
  return [
    `ARFIMA(${p},d,${q})${orders.some(Boolean) ? `(${orders})` : ""}`,
    transform && (TRANSFORMS[transform] ?? `Box-Cox with λ = ${model.lambda}`),
    season && `season of ${periods.join(" and ")}` +
      (harmonics > 0 ? ` (${count(harmonics, "harmonic")})` : ""),
    model.weekdays && "weekday levels",
    model.weekend_harmonics && `weekend shape (${count(model.weekend_harmonics, "harmonic")})`,
    trend !== "constant" && (trend === "none" ? "zero mean" : `${trend} trend`),
    model.noise && "added noise",
    atRows("shift", shifts),
  ];
}

/**
 * Every term of a fitted model.
 * @param {Api.Fit} fit
 * @param {Api.Forecast} [forecast] It knows the bounds.
 */
export function modelName({ model, mean, parameters, outliers = [] }, forecast) {
  const { method } = model;
  const harmonics = Object.keys(mean.season ?? {}).filter((name) => name.startsWith("cos")).length;
  const regressors = Object.keys(mean.regressors ?? {});
  const held = Object.entries(parameters).filter(([, value]) => value.fixed);
  return [
    ...terms(model, harmonics, (mean.shifts ?? []).map(({ at }) => at)),
    atRows("outlier", outliers.map(({ at }) => at)),
    regressors.length > 3 ? count(regressors.length, "regressor")
      : regressors.length > 0 && `regression on ${regressors.join(" and ")}`,
    model.variance && "GARCH variance",
    model.distribution && "t errors",
    ...held.map(([name, { estimate }]) => `${name} fixed at ${estimate}`),
    forecast?.floor !== undefined && `floor of ${forecast.floor}`,
    forecast?.cap !== undefined && `cap of ${forecast.cap}`,
    { exact: "exact likelihood", whittle: "Whittle" }[method] ?? method.toUpperCase(),
    model.robust && "robust standard errors",
  ].filter(Boolean).join(", ");
}

/** @param {Api.Candidate} candidate */
export function candidateName(candidate) {
  const options = new URLSearchParams(candidate.options);
  const list = (/** @type {string} */ name) => options.get(name)?.split(",") ?? [];
  const number = (/** @type {string} */ name) => Number(options.get(name));
  const periods = list("season.period").map(Number);
  const harmonics = list("season.harmonics").reduce((sum, one) => sum + Number(one), 0);
  const orders = { p: number("season.p"), d: number("season.d"), q: number("season.q") };
  const seasonal = harmonics > 0 || Object.values(orders).some(Boolean);
  return terms({
    p: number("p"), q: number("q"), trend: options.get("trend") ?? "constant",
    transform: options.get("transform") ?? undefined, lambda: number("lambda"),
    noise: options.has("noise"), weekdays: options.has("weekdays"),
    weekend_harmonics: number("weekend_harmonics"),
    season: seasonal ? { period: periods[0], periods, ...orders } : undefined,
  }, harmonics, list("shifts")).filter(Boolean).join(", ");
}
