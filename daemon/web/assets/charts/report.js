import { chartCard, sweepCharts } from "./card.js";

/** Draws the charts of a report, which carries their descriptions and has a place for each. */
const charts = /** @type {import("./spec.js").Chart[]} */ (
  JSON.parse(document.getElementById("charts")?.textContent ?? "[]")
);
for (const chart of charts) {
  document.querySelector(`[data-place="${chart.id}"]`)?.replaceWith(chartCard(chart, { zone: "UTC", renderer: "svg" }));
}
sweepCharts();
