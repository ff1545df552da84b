// Addresses on the server. They follow from this file's own, so they hold under a gateway's path
// prefix, and from a page at any depth.

/** @param {string} path Without a first slash. */
export function serverUrl(path) {
  return new URL(`../../${path}`, import.meta.url).href;
}
