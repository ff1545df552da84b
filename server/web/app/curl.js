// Writes a job as a command for a POSIX shell.
import { shellQuote } from "../lib/format.js";
import { hasToken, routeUrl, simulationUrl } from "./api.js";

/**
 * The token stays out of the clipboard: the command takes it from the environment.
 * @param {string} url
 */
function curl(url) {
  const header = hasToken() ? ' -H "Authorization: Bearer $ARFIMAD_TOKEN"' : "";
  return `curl -sS ${shellQuote(url)}${header}`;
}

/** @param {string} text */
function hereDocument(text) {
  let end = "DATA";
  while (text.includes(end)) end += "_";
  return `<<'${end}'\n${text.replace(/\n$/, "")}\n${end}`;
}

/** @param {Job} job */
export function curlCommand({ route, source, options }) {
  const command = `${curl(routeUrl(route, options))} --data-binary`;
  if ("file" in source) return `${command} ${shellQuote(`@${source.file.name}`)}`;
  if ("text" in source) return `${command} @- ${hereDocument(source.text)}`;
  return `${curl(simulationUrl(source.simulation))} -X POST |\n  ${command} @-`;
}
