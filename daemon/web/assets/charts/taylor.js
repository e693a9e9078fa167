import { brief } from "./look.js";

/**
 * A Taylor diagram (Taylor 2001). A point's distance from the origin is the model's standard deviation over the
 * buoy's, and the cosine of its angle is their correlation. Its distance from the buoy, at 1 on the level axis, is then
 * the RMS error without the bias.
 */

/** @typedef {import("./look.js").Look} Look */

const CORRELATIONS = [-0.95, -0.8, -0.6, -0.4, -0.2, 0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.99];
const MARGIN = { left: 46, right: 40, top: 34, bottom: 64 };
const LABEL_SPACING_PX = 42;
const MARKERS = ["circle", "rect", "diamond", "triangle"];

/** @param {number} correlation @param {number} deviation */
function place(correlation, deviation) {
  return [deviation * correlation, deviation * Math.sqrt(Math.max(0, 1 - correlation ** 2))];
}

/** The upper half of a circle. @param {number} centre @param {number} radius */
function arc(centre, radius) {
  return Array.from({ length: 181 }, (_, degrees) => {
    const angle = (degrees * Math.PI) / 180;
    return [centre + radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

/**
 * Which points get a label: the first, and each that is far enough from all that have one.
 * @param {number[][]} points
 * @param {number} spacing
 */
function spacedOut(points, spacing) {
  /** @type {number[][]} */
  const labelled = [];
  for (const point of points) {
    if (labelled.every(([x, y]) => Math.hypot(point[0] - x, point[1] - y) >= spacing)) labelled.push(point);
  }
  return points.map((point) => labelled.includes(point));
}

/**
 * Leads lie along an arc, so their labels go outside it, or inside it to keep clear of another model's.
 * @param {number[]} point
 * @param {boolean} outside
 */
function beside([x, y], outside) {
  const angle = Math.atan2(y, x) + (outside ? 0 : Math.PI);
  return { position: "inside", offset: [24 * Math.cos(angle), -14 * Math.sin(angle)] };
}

/** @param {import("./spec.js").Cell[][]} rows */
function meanDeviation(rows) {
  return rows.reduce((sum, row) => sum + Number(row[1]), 0) / rows.length;
}

/**
 * The arcs and rays, their labels, and the buoy.
 * @param {Look} look
 * @param {{reach: number, left: number, step: number}} frame
 * @param {string} angleLabel
 */
function guides(look, { reach, left, step }, angleLabel) {
  const inside = (/** @type {number[]} */ [x, y]) => x >= left - 1e-9 && Math.hypot(x, y) <= reach + 1e-9;
  const line = (/** @type {number[][]} */ data, color = look.rule, type = "solid") => ({
    type: "line",
    data: data.filter(inside),
    silent: true,
    symbol: "none",
    lineStyle: { color, width: 1, type },
    z: 1,
  });
  const text = (/** @type {number[]} */ value, /** @type {string} */ words, more = {}) => ({
    value,
    label: { ...look.text, show: true, formatter: words, ...more },
  });
  const radii = Array.from({ length: Math.round(reach / step) }, (_, index) => (index + 1) * step);
  const correlations = CORRELATIONS.filter((each) => each * reach >= left);
  const errors = radii.slice(0, 4).map((radius) => ({ radius, points: arc(1, radius).filter(inside) }));
  const labels = [
    ...correlations.map((each) => text(place(each, reach * 1.06), String(each))),
    text(place(0.707, reach * 1.14), angleLabel, { rotate: -45 }),
    ...errors.flatMap(({ radius, points }) => points.slice(-24, -23).map((point) => text(point, brief(radius)))),
    { ...text([1, 0], "Buoy", { position: "top", color: look.ink }), symbolSize: 9 },
  ];
  return [
    ...radii.map((radius) => line(arc(0, radius), radius === 1 ? look.muted : look.rule)),
    ...correlations.map((each) => line([[0, 0], place(each, reach)])),
    ...errors.map(({ points }) => line(points, look.muted, "dashed")),
    {
      type: "scatter",
      silent: true,
      clip: false,
      symbolSize: 0,
      itemStyle: { color: look.ink, opacity: 1 },
      data: labels,
    },
  ];
}

/**
 * @param {import("./spec.js").Chart} chart
 * @param {Look} look
 * @param {string} _zone
 * @param {number} width In pixels, as is the height. Both axes get one scale, or the arcs would not be circles.
 * @param {number} height
 */
export function taylorOption(chart, look, _zone, width, height) {
  const rows = chart.series.flatMap(({ data }) => data);
  const widest = Math.max(1.1, ...rows.map((row) => Number(row[1])));
  const step = 0.25 * 2 ** Math.max(0, Math.ceil(Math.log2(widest / 1.75)));
  const reach = step * Math.ceil(widest / step);
  // A negative correlation lies to the left of the origin.
  const left = step * Math.floor(Math.min(0, ...rows.map((row) => Number(row[0]) * Number(row[1]))) / step);
  const room = width - MARGIN.left - MARGIN.right;
  const scale = Math.min(room / (reach - left), (height - MARGIN.top - MARGIN.bottom) / reach);
  const axis = { ...look.axis, type: "value", max: reach, interval: step, splitLine: { show: false } };
  const models = chart.series.map(({ name, data, colour }, index) => {
    const color = look.series[(colour ?? index) % look.series.length];
    const points = data.map((row) => place(Number(row[0]), Number(row[1])));
    const labelled = spacedOut(points, LABEL_SPACING_PX / scale);
    return {
      name,
      type: "line",
      symbol: MARKERS[(colour ?? index) % MARKERS.length],
      symbolSize: 7,
      itemStyle: { color },
      lineStyle: { color, width: 1, opacity: 0.5 },
      label: { ...look.text, color, show: true, formatter: "{b}" },
      data: data.map(([correlation, deviation, label], row) => ({
        name: label,
        value: points[row],
        label: { show: labelled[row], ...beside(points[row], meanDeviation(data) >= meanDeviation(rows)) },
        words: `${name}, ${label}: correlation ${brief(correlation)}, deviation ${brief(deviation)}`,
      })),
    };
  });
  return {
    ...look.base,
    grid: {
      left: MARGIN.left + (room - scale * (reach - left)) / 2,
      bottom: MARGIN.bottom,
      width: scale * (reach - left),
      height: scale * reach,
    },
    legend: { bottom: 3, data: models.map(({ name }) => name), textStyle: look.text, itemHeight: 8, padding: 0 },
    tooltip: { ...look.tooltip, formatter: (/** @type {{data: {words: string}}} */ item) => item.data.words },
    xAxis: {
      ...axis,
      min: left,
      name: chart.y.label,
      nameLocation: "middle",
      nameGap: 24,
      axisLabel: { ...look.axis.axisLabel, formatter: (/** @type {number} */ value) => brief(Math.abs(value)) },
    },
    yAxis: { ...axis, min: 0, show: left === 0 },
    series: [...models, ...guides(look, { reach, left, step }, chart.x.label)],
  };
}
