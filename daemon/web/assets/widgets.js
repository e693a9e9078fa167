import { el, fixed } from "./charts/dom.js";

/** @typedef {import("./types.js").Api} Api */
/** @typedef {import("./types.js").Context} Context */

/** Each state has its own sign and words, so that colour is never the only clue. */
const WORKABLE = {
  yes: { kind: "good", sign: "✓", words: "workable" },
  no: { kind: "", sign: "✕", words: "not workable" },
  unknown: { kind: "unknown", sign: "?", words: "unknown" },
};
const TRENDS = { rising: "↗ rising", steady: "→ steady", falling: "↘ falling" };

/** @param {string} kind @param {string} text */
export function chip(kind, text) {
  return el("span", { class: `chip ${kind}` }, text);
}

/** @param {string} name @param {keyof WORKABLE} workable */
export function workableChip(name, workable) {
  const { kind, sign, words } = WORKABLE[workable];
  return chip(kind, `${sign} ${name}${name && ": "}${words}`);
}

/** @param {Api["Station"]} station */
export function problemChips(station) {
  const firing = station.alerts.filter((alert) => alert.state === "firing");
  const failing = station.feeds.filter((feed) => !feed.ok);
  return [
    ...firing.map((alert) =>
      chip(alert.severity ?? "warning", `${alert.severity === "info" ? "●" : "▲"} ${alert.rule}`),
    ),
    ...failing.map((feed) => chip("warning", `▲ feed ${feed.name} is failing`)),
    station.latest?.qc === 3 && chip("warning", "▲ suspect record"),
  ];
}

/**
 * What to put after the name of a series or a mean: nothing, " (estimated)" or " (40% estimated)".
 * @param {number} share
 */
export function estimateMark(share) {
  if (share === 0) return "";
  return share === 1 ? " (estimated)" : ` (${Math.min(99, Math.ceil(100 * share))}% estimated)`;
}

/** @param {number} seconds */
export function formatAge(seconds) {
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 72 * 3600 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} d`;
}

/** @param {Api["Station"]} station */
export function ageChip(station) {
  if (station.age_s === null) return chip("unknown", "no data yet");
  if (!station.watched) return chip("unknown", `not polled, ${formatAge(station.age_s)} old`);
  return station.stale
    ? chip("warning", `▲ STALE ${formatAge(station.age_s)}`)
    : chip("", `${formatAge(station.age_s)} ago`);
}

/** @param {Context} context @param {string} name */
export function quantityOf(context, name) {
  const found = context.about.quantities.find((each) => each.name === name) ?? { label: name, unit: "", decimals: 2 };
  const unit = found.unit.replace("deg", "°");
  return { ...found, unit, axis: `${found.label} (${unit || "no unit"})` };
}

/**
 * The station's latest figures. Where its spectra are stale and its own reports are not, those are shown.
 * @param {Context} context
 * @param {Api["Station"]} station
 * @param {Api["Card"]["trend"]} [trend]
 */
export function readout(context, station, trend) {
  const sea = station.latest_stale && !station.stale ? null : station.latest;
  const figure = (
    /** @type {string} */ label,
    /** @type {string} */ name,
    /** @type {number | null | undefined} */ value,
    after = "",
  ) => {
    const { unit, decimals } = quantityOf(context, name);
    const arrow =
      unit === "°" && typeof value === "number" && el("span", { class: "arrow", "aria-hidden": "true" }, "↓");
    if (arrow) arrow.style.rotate = `${value}deg`;
    const estimated = sea?.estimated_values.includes(name);
    return el(
      "div",
      { class: name === "j_kw_m" && "lead" },
      el("dt", {}, estimated ? `${label} (estimated)` : label),
      el("dd", {}, arrow, fixed(value, decimals), el("small", {}, unit + after)),
    );
  };
  return el(
    "dl",
    { class: "readout" },
    figure("Wave power J", "j_kw_m", sea?.j_kw_m, trend ? `\u2003${TRENDS[trend]}` : ""),
    sea
      ? figure("Hm0", "hm0_m", sea.hm0_m)
      : figure("Reported height", "reported_hs_m", station.reports.reported_hs_m?.value),
    figure("Te", "te_s", sea?.te_s),
    figure("From", "theta_j_deg", sea?.theta_j_deg),
    figure("Wind", "wind_m_s", station.reports.wind_m_s?.value),
  );
}
