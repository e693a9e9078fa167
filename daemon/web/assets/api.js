const PATIENCE_MS = 30000;

/** The daemon answered, and refused. */
export class Refusal extends Error {}

/**
 * @template {keyof import("./types.js").Api} Name
 * @param {Name} _schema What the route returns, for the type checker.
 * @param {string} path Below /api/v1/.
 * @param {Record<string, string | number | undefined>} [parameters]
 * @returns {Promise<import("./types.js").Api[Name]>}
 */
export async function get(_schema, path, parameters = {}) {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) {
    if (value !== undefined && value !== "") query.set(name, String(value));
  }
  const reply = await fetch(`api/v1/${path}?${query}`, { signal: AbortSignal.timeout(PATIENCE_MS) });
  const body = await reply.json();
  if (reply.status >= 500) throw new Error(body.error);
  if (!reply.ok) throw new Refusal(body.error);
  return body;
}

/** @param {import("./types.js").Context} context */
export function stationPath(context, below = "") {
  return `stations/${encodeURIComponent(context.station)}${below && "/"}${below}`;
}
