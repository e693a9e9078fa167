import { heatmapOption, polarOption, roseOption } from "./cells.js";
import { el } from "./dom.js";
import { currentLook } from "./look.js";
import { csvOf, hasData } from "./spec.js";
import { taylorOption } from "./taylor.js";
import { wallClock } from "./time.js";
import { xyOption } from "./xy.js";

/** @typedef {import("./spec.js").Chart} Chart */
/**
 * @typedef {object} Setting
 * @property {string} zone
 * @property {"canvas" | "svg"} [renderer] SVG prints sharply; a canvas is quicker.
 * @property {(from: string, to: string) => void} [zoom] Called when a stretch of time is dragged out.
 */

const OPTIONS = { xy: xyOption, heatmap: heatmapOption, polar: polarOption, rose: roseOption, taylor: taylorOption };
const LEAST_DRAG_PX = 8;

/** A drawing that lives on from one refresh to the next, so that nothing flickers. */
class Plot {
  /** @type {import("echarts").ECharts | undefined} */
  drawing;

  /** @param {Chart} chart @param {Setting} setting */
  constructor(chart, setting) {
    this.chart = chart;
    this.setting = setting;
    this.element = el("div", { class: `plot ${chart.size ?? ""}`, role: "img", "data-chart": chart.id });
    this.observer = new ResizeObserver(() => this.draw());
    this.observer.observe(this.element);
    this.element.addEventListener("mousedown", (event) => this.drag(event));
  }

  draw() {
    const width = this.element.clientWidth;
    if (width === 0) return;
    this.drawing ??= echarts.init(this.element, null, { renderer: this.setting.renderer ?? "canvas" });
    this.drawing.resize();
    const option = OPTIONS[this.chart.kind](
      this.chart,
      currentLook(),
      this.setting.zone,
      width,
      this.element.clientHeight,
    );
    this.drawing.setOption(option, { notMerge: true });
    this.element.setAttribute("aria-label", `${this.chart.title}. Its data is in the CSV download.`);
  }

  /** @param {MouseEvent} down */
  drag(down) {
    const { zoom, zone } = this.setting;
    if (!zoom || this.chart.kind !== "xy" || this.chart.x.type !== "time" || down.button !== 0) return;
    const inside = (/** @type {MouseEvent} */ event) => event.clientX - this.element.getBoundingClientRect().left;
    const ends = (/** @type {MouseEvent} */ event) => [inside(down), inside(event)].sort((a, b) => a - b);
    const timeAt = (/** @type {number} */ x) => {
      const shown = Math.round(Number(this.drawing?.convertFromPixel({ xAxisIndex: 0 }, x)));
      return `${new Date(2 * shown - wallClock(shown, zone)).toISOString().slice(0, 16)}Z`;
    };
    const shade = this.element.appendChild(el("div", { class: "selection" }));
    const dragging = new AbortController();
    addEventListener(
      "mousemove",
      (event) => {
        const [left, right] = ends(event);
        Object.assign(shade.style, { left: `${left}px`, width: `${right - left}px` });
      },
      dragging,
    );
    addEventListener(
      "mouseup",
      (event) => {
        dragging.abort();
        shade.remove();
        const [left, right] = ends(event);
        if (right - left >= LEAST_DRAG_PX) zoom(timeAt(left), timeAt(right));
      },
      dragging,
    );
  }

  dispose() {
    this.observer.disconnect();
    this.drawing?.dispose();
  }
}

/** @type {Map<string, Plot>} */
const plots = new Map();

/** @param {Chart} chart */
function downloadButton(chart) {
  const button = el(
    "button",
    { class: "quiet", type: "button", "aria-label": `Download ${chart.title} as CSV` },
    "CSV",
  );
  button.addEventListener("click", () => {
    const href = URL.createObjectURL(new Blob([csvOf(chart)], { type: "text/csv" }));
    el("a", { href, download: `${chart.id}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  });
  return button;
}

/**
 * A titled chart with its download. Call `sweepCharts` once it is in the page.
 * @param {Chart} chart
 * @param {Setting} setting
 */
export function chartCard(chart, setting) {
  const filled = hasData(chart) || Boolean(chart.y.hidden);
  const card = el(
    "figure",
    { class: "panel" },
    el("header", {}, el("h3", {}, chart.title), filled && downloadButton(chart)),
  );
  if (!filled) {
    card.append(el("p", { class: "empty" }, chart.awaiting ?? "There is no data for this period."));
    return card;
  }
  const plot = plots.get(chart.id) ?? new Plot(chart, setting);
  plots.set(chart.id, Object.assign(plot, { chart, setting }));
  card.append(plot.element);
  if (chart.note) card.append(el("figcaption", { class: "muted" }, chart.note));
  return card;
}

/** Draws the charts that are in the page, and frees the others. */
export function sweepCharts() {
  for (const [id, plot] of plots) {
    if (plot.element.isConnected) {
      plot.draw();
    } else {
      plot.dispose();
      plots.delete(id);
    }
  }
}
