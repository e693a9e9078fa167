const PATIENCE_MS = 30000;
const ASK_AGAIN_MS = 100;

/** The daemon answered, and refused. */
export class Refusal extends Error {
  /** @param {import("./types.js").Api["Error"]} body */
  constructor({ error, mistakes = [] }) {
    super(error);
    this.mistakes = mistakes;
  }
}

/** @typedef {Record<string, string | number | undefined>} Query */

/** @param {string} path @param {Query} parameters @param {Record<string, string>} headers */
async function ask(path, parameters, headers, patienceMs = PATIENCE_MS) {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) {
    if (value !== undefined && value !== "") query.set(name, String(value));
  }
  const reply = await fetch(`api/v1/${path}?${query}`, { headers, signal: AbortSignal.timeout(patienceMs) });
  const body = await reply.json();
  if (reply.status >= 500) throw new Error(body.error);
  if (!reply.ok) throw new Refusal(body);
  return { computing: reply.status === 202, body };
}

/**
 * @template {keyof import("./types.js").Api} Name
 * @param {Name} _schema What the route returns, for the type checker.
 * @param {string} path Below /api/v1/.
 * @param {Query} [parameters]
 * @returns {Promise<import("./types.js").Api[Name]>}
 */
export async function get(_schema, path, parameters = {}, patienceMs = PATIENCE_MS) {
  return (await ask(path, parameters, {}, patienceMs)).body;
}

/**
 * For a route that reads the whole record. While the daemon computes, its earlier answer will do.
 * @template {keyof import("./types.js").Api} Name
 * @param {import("./types.js").Context} context
 * @param {Name} _schema
 * @param {string} path
 * @param {Query} parameters
 * @returns {Promise<import("./types.js").Api[Name]>}
 */
export async function getSlow(context, _schema, path, parameters) {
  for (;;) {
    const { computing, body } = await ask(path, parameters, { Prefer: "respond-async" });
    if (!computing) return body;
    if (body.earlier) {
      context.provisional = true;
      return body.earlier;
    }
    await new Promise((resolve) => setTimeout(resolve, ASK_AGAIN_MS));
  }
}

/** @param {import("./types.js").Context} context */
export function stationPath(context, below = "") {
  return `stations/${encodeURIComponent(context.station)}${below && "/"}${below}`;
}
