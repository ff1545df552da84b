// The API reference, made from openapi.yaml, which the build converts to JSON.
import { serverUrl } from "../lib/address.js";
import { byId, el, present } from "../lib/dom.js";
import { markdown } from "./markdown.js";
import { operationSection } from "./operation.js";
import { fieldList, typeOf } from "./schema.js";

/** @typedef {import("./schema.js").Part} Part */

const main = byId("reference", HTMLElement);
const contents = byId("contents", HTMLElement);

/**
 * @param {string} title
 * @param {[string, HTMLElement][]} sections Each with its link's text.
 */
function addChapter(title, sections) {
  main.append(el("h2", {}, title), ...sections.map(([, section]) => section));
  contents.append(el("div", {}, el("h2", {}, title),
    ...sections.map(([text, { id }]) => el("a", { href: `#${id}` }, text))));
}

/**
 * @param {Part} spec
 * @param {string} name
 */
function schemaSection(spec, name) {
  const schema = spec.components.schemas[name];
  const fields = fieldList(spec, schema);
  return el("section", { id: name, class: "card" }, el("h3", {}, name),
    markdown(schema.description),
    fields ?? el("p", { class: "hint" }, schema.$ref && "The fields of ", ...typeOf(spec, schema)));
}

/**
 * The schemas that the routes link to, those that these link to, and so on.
 * @param {Part} spec
 */
function linkedSchemas(spec) {
  /** @type {Map<string, HTMLElement>} */
  const sections = new Map();
  /** @param {HTMLElement} parent */
  const follow = (parent) => parent.querySelectorAll("a[href^='#']").forEach((link) => {
    const name = link.getAttribute("href")?.slice(1) ?? "";
    if (sections.has(name)) return;
    const section = schemaSection(spec, name);
    sections.set(name, section);
    follow(section);
  });
  follow(main);
  return [...sections].sort(([a], [b]) => a.localeCompare(b));
}

/** @param {Part} spec */
function render(spec) {
  const { info, components } = spec;
  main.replaceChildren(...present([
    el("h1", {}, "API reference"),
    el("p", { class: "hint" }, `Version ${info.version}, from `,
      el("a", { href: serverUrl("openapi.yaml") }, "openapi.yaml"), "."),
    el("p", {}, info.summary),
    markdown(info.description),
    ...Object.values(components.securitySchemes).map((/** @type {Part} */ one) =>
      markdown(`**A ${one.scheme} token:** ${one.description}`)),
    markdown('To send it with curl, add `-H "Authorization: Bearer $ARFIMAD_TOKEN"` to any ' +
      "example below, after `export ARFIMAD_TOKEN=your-token` in the same shell."),
  ]));
  const routes = Object.entries(spec.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, operation })));
  for (const { name } of spec.tags) {
    addChapter(name, routes.filter(({ operation }) => operation.tags.includes(name))
      .map((route) => [route.path, operationSection(spec, route)]));
  }
  addChapter("Schemas", linkedSchemas(spec));
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

function reportFailure() {
  main.append(el("p", { role: "alert" }, "The specification could not be loaded. Try again."));
}

fetch(serverUrl("page/openapi.json")).then((response) => response.json())
  .then(render, reportFailure);
