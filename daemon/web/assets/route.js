/**
 * The whole view lies in the address: #/station?id=ndbc:46050&range=7d
 * @typedef {{view: string, options: Record<string, string>}} Route
 */

const KEPT_BETWEEN_VIEWS = ["id", "tz", "theme"];

/** @returns {Route} */
export function currentRoute() {
  const [path, query] = location.hash.slice(2).split("?");
  return { view: path || "overview", options: Object.fromEntries(new URLSearchParams(query)) };
}

/**
 * The present address with some options changed; an empty one is dropped.
 * @param {Record<string, string>} changes
 * @param {string} [view]
 */
export function linkTo(changes, view) {
  const route = currentRoute();
  const kept = Object.entries(route.options).filter(([name]) => !view || KEPT_BETWEEN_VIEWS.includes(name));
  const options = Object.entries({ ...Object.fromEntries(kept), ...changes }).filter(([, value]) => value);
  const query = new URLSearchParams(options).toString().replaceAll("%3A", ":");
  return `#/${view ?? route.view}${query && "?"}${query}`;
}

/** @param {Record<string, string>} changes */
export function go(changes) {
  location.hash = linkTo(changes);
}
