// The client of the HTTP API. Files go to the server as they are, and it works out their layout.
import { serverUrl } from "../lib/address.js";

let token = "";

/** @param {string} value */
export function setToken(value) {
  token = value.trim();
}

export function hasToken() {
  return token !== "";
}

/** A refusal by the server, or a failure to reach it, as a problem document. */
export class ApiError extends Error {
  /** @param {Api.Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/**
 * @param {string} route
 * @param {URLSearchParams | string} options
 */
export function routeUrl(route, options) {
  const url = new URL(serverUrl(`v1/${route}`));
  url.search = String(options).replaceAll("+", "%20");
  return url.href;
}

/**
 * @param {Response} response
 * @returns {Promise<Api.Problem>}
 */
async function problemOf(response) {
  if (response.headers.get("Content-Type")?.includes("problem+json")) return response.json();
  const { status, statusText } = response;
  return { status, code: "gateway", detail: `The gateway answered ${status} ${statusText}.` };
}

/**
 * @param {string} url
 * @param {Blob | string} body
 * @param {AbortSignal} signal
 */
async function post(url, body, signal) {
  if (/[^ -~]/.test(token)) {
    throw new ApiError({ status: 401, code: "unauthorized", detail: "A token is plain ASCII." });
  }
  // A browser guesses a file's type from its name. The server's reading of the bytes is better.
  const headers = new Headers({ "Content-Type": "application/octet-stream" });
  if (token) headers.set("Authorization", `Bearer ${token}`);
  const response = await fetch(url, { method: "POST", headers, body, signal }).catch(lost);
  if (!response.ok) throw new ApiError(await problemOf(response));
  return response;
}

/**
 * @param {Error} error
 * @returns {never}
 */
function lost(error) {
  if (error.name === "AbortError") throw error;
  const detail = "The request did not get through. Check that the server is running. If the file " +
    "has changed since you chose it, choose it again.";
  throw new ApiError({ status: 0, code: "unreachable", detail });
}

/** @param {string} simulation */
export function simulationUrl(simulation) {
  return routeUrl("simulate", `${simulation}&format=csv`);
}

/**
 * @param {Source} source
 * @param {AbortSignal} signal
 */
async function bodyOf(source, signal) {
  if ("file" in source) return source.file;
  if ("text" in source) return source.text;
  return (await post(simulationUrl(source.simulation), "", signal)).blob().catch(lost);
}

/**
 * @param {Job} job
 * @param {string} format
 * @param {AbortSignal} signal
 */
async function send({ route, source, options }, format, signal) {
  const query = new URLSearchParams([...options, ["format", format]]);
  return post(routeUrl(route, query), await bodyOf(source, signal), signal);
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 */
export async function fetchJson(job, signal) {
  return (await send(job, "json", signal)).json().catch(lost);
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 */
export async function fetchCsv(job, signal) {
  return (await send(job, "csv", signal)).blob().catch(lost);
}

/**
 * Yields the results of a batch as the server streams them, one JSON document to a line.
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<Api.BatchResult>}
 */
export async function* streamBatch(job, signal) {
  const body = /** @type {ReadableStream} */ ((await send(job, "ndjson", signal)).body);
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  const read = () => reader.read().catch(lost);
  let unfinished = "";
  for (let chunk = await read(); !chunk.done; chunk = await read()) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines) {
      signal.throwIfAborted();
      const result = JSON.parse(line);
      if (!("name" in result)) throw new ApiError(result.error);
      yield result;
    }
  }
}
