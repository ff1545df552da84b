// One route of the reference: what it does, examples to run, its options and its replies.
import { serverUrl } from "../lib/address.js";
import { el, table } from "../lib/dom.js";
import { shellQuote } from "../lib/format.js";
import { markdown } from "./markdown.js";
import { fieldList, resolve, typeOf } from "./schema.js";

/** @typedef {import("./schema.js").Part} Part */
/** @typedef {{path: string, method: string, operation: Part}} Route */

/**
 * @param {string} title
 * @param {Node | undefined} content
 */
function fold(title, content, open = false) {
  return content && el("details", open ? { open: "" } : {}, el("summary", {}, title), content);
}

/** @param {Route} route */
function examples({ path, operation }) {
  const url = serverUrl(path.slice(1));
  const given = operation.requestBody?.content["application/json"]?.examples ?? {};
  return Object.values(given).map(({ summary, value }, index) => {
    const body = JSON.stringify(value).replace(/,(?=["\d-])/g, ", ");
    const command = `curl -sS ${shellQuote(url)} -d ${shellQuote(body)}`;
    return fold(`Example: ${summary}`, el("pre", { tabindex: "0" }, command), index === 0);
  });
}

/**
 * @param {Part} spec
 * @param {[string, Part]} entry
 */
function replyRow(spec, [status, reference]) {
  const { description, content = {} } = resolve(spec, reference);
  const bodies = Object.entries(content).map(([type, { schema }]) =>
    el("div", {}, el("code", {}, type), ...(schema.$ref ? [" ", ...typeOf(spec, schema)] : [])));
  return [status === "default" ? "Other" : status, markdown(description), el("div", {}, ...bodies)];
}

/**
 * @param {Part} spec
 * @param {Route} route
 */
export function operationSection(spec, route) {
  const { path, method, operation } = route;
  // The body's first form has the data and every option, where the query has the options alone.
  const body = operation.requestBody?.content["application/json"].schema;
  const options = body && fieldList(spec, resolve(spec, body.anyOf?.[0] ?? body));
  const replies = Object.entries(operation.responses).map((entry) => replyRow(spec, entry));
  const success = operation.responses[200].content?.["application/json"]?.schema;
  return el("section", { id: operation.operationId, class: "card" },
    el("h3", {}, el("span", { class: "method" }, method.toUpperCase()), " ", el("code", {}, path)),
    el("p", {}, el("strong", {}, `${operation.summary}.`),
      ...(success ? [" Returns ", ...typeOf(spec, success), "."] : [])),
    markdown(operation.description),
    ...examples(route),
    fold("Data and options", options, operation.operationId === "fit"),
    fold("Replies", table(["Status", "Meaning", "Body"], replies)));
}
