/**
 * A chart, described without regard to how it is drawn. Views write these, and so does the daemon for its report.
 * @typedef {object} Chart
 * @property {string} id
 * @property {string} title
 * @property {"xy" | "heatmap" | "rose" | "polar" | "taylor"} kind
 * @property {Axis} x For a rose or a polar chart, the angle.
 * @property {Axis} y
 * @property {string} [z] What the colour of cells shows.
 * @property {Series[]} series
 * @property {{label: string, x?: Cell, y?: number}[]} [marks] Straight lines.
 * @property {{label: string, from: Cell, to: Cell}[]} [spans] Shaded stretches of x.
 * @property {string} [note]
 * @property {string} [awaiting] Shown in place of a chart that has no data.
 * @property {"tall" | "short"} [size]
 */

/**
 * @typedef {object} Axis
 * @property {string} label With its unit.
 * @property {"time" | "value" | "category"} type
 * @property {string[]} [categories]
 * @property {Cell} [min]
 * @property {Cell} [max]
 * @property {boolean} [log]
 * @property {boolean} [hidden]
 */

/**
 * Each row is `[x, y]`; `[x, low, high]` for a band; `[x, y, z]` for cells, followed on axes of values by the
 * cell's width; `[correlation, deviation, label]` in a Taylor diagram. A null is a gap.
 * @typedef {object} Series
 * @property {string} name
 * @property {"line" | "dashed" | "points" | "flags" | "bar" | "band" | "cells"} style
 * @property {Cell[][]} data
 * @property {number} [colour] Its place in the palette; by default its place in the chart.
 */

/** @typedef {string | number | null} Cell A time is an ISO string. */

/** @param {Chart} chart */
export function hasData(chart) {
  return Boolean(chart.spans?.length) || chart.series.some((series) => series.data.some((row) => row.at(-1) !== null));
}

/** Quoted, and kept from being taken for a formula. @param {Cell | undefined} cell */
function csvCell(cell) {
  if (typeof cell !== "string") return String(cell ?? "");
  const safe = /^\s*[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** All that the chart draws, a row for each point, with times in UTC. @param {Chart} chart */
export function csvOf(chart) {
  const named = (/** @type {Axis} */ axis, /** @type {Cell} */ cell) =>
    axis.categories && typeof cell === "number" ? axis.categories[cell] : cell;
  const rows = [
    [
      "series",
      chart.x.type === "time" ? "time" : chart.x.label,
      chart.y.label,
      chart.z ?? (chart.kind === "taylor" ? "label" : "upper end"),
    ],
    ...chart.series.flatMap(({ name, data }) =>
      data.map(([x, y, z]) => [name, named(chart.x, x), named(chart.y, y), z]),
    ),
    ...(chart.spans ?? []).map(({ label, from, to }) => [label, from, null, to]),
  ];
  return rows.map((row) => `${row.map(csvCell).join(",")}\r\n`).join("");
}
