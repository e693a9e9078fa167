import { densityCells, densityScale } from "./density.js";
import { brief } from "./look.js";
import { wallClock } from "./time.js";

/** @typedef {import("./spec.js").Chart} Chart */
/** @typedef {import("./spec.js").Cell} Cell */
/** @typedef {import("./look.js").Look} Look */

const TIME_LABELS = { year: "{yyyy}", month: "{MMM}", day: "{d} {MMM}", hour: "{HH}:{mm}", minute: "{HH}:{mm}" };
/** ECharts counts a label's padding as an overlap only if the label has a background. */
const SPACED = { padding: [0, 5], backgroundColor: "transparent" };
const SYMBOLS = ["circle", "rect", "diamond", "triangle"];

/**
 * One filled shape for each unbroken run of the band.
 * @param {Cell[][]} rows
 * @param {string} colour
 */
function band(rows, colour) {
  /** @type {Cell[][][]} */
  const runs = [[]];
  for (const row of rows) {
    if (row[1] === null) runs.push([]);
    else runs.at(-1)?.push(row);
  }
  const drawn = runs.filter((run) => run.length > 1);
  const extent = (/** @type {Cell[][]} */ run) => [
    run[0][0],
    run.at(-1)?.[0],
    Math.min(...run.map((row) => Number(row[1]))),
    Math.max(...run.map((row) => Number(row[2]))),
  ];
  return {
    type: "custom",
    silent: true,
    clip: true,
    tooltip: { show: false },
    itemStyle: { color: colour, opacity: 0.3 },
    data: drawn.map(extent),
    encode: { x: [0, 1], y: [2, 3] },
    renderItem(/** @type {{dataIndex: number}} */ item, /** @type {{coord: (point: Cell[]) => number[]}} */ api) {
      const run = drawn[item.dataIndex];
      const outline = [...run.map(([x, low]) => [x, low]), ...run.map(([x, , high]) => [x, high]).reverse()];
      return {
        type: "polygon",
        shape: { points: outline.map((point) => api.coord(point)) },
        style: { fill: colour, opacity: 0.18 },
      };
    },
  };
}

/**
 * @param {import("./spec.js").Series["style"]} style
 * @param {Cell[][]} data
 * @param {string} color
 * @param {number} place
 */
function drawing(style, data, color, place) {
  if (style === "band") return band(data, color);
  if (style === "cells") return densityCells(data);
  if (style === "bar") return { type: "bar", data, barMaxWidth: 36, itemStyle: { color } };
  if (style === "flags")
    return { type: "scatter", data, symbol: "triangle", symbolSize: 9, itemStyle: { color }, z: 5 };
  if (style === "points") {
    const dense = data.length > 100;
    return {
      type: "scatter",
      data,
      symbol: SYMBOLS[place % SYMBOLS.length],
      symbolSize: dense ? 3.5 : 8,
      itemStyle: { color, opacity: dense ? 0.6 : 1 },
    };
  }
  // A value between two gaps has no line to show it.
  const alone = (/** @type {number} */ index) =>
    (data[index - 1]?.[1] ?? null) === null && (data[index + 1]?.[1] ?? null) === null;
  const marked = data.length <= 40 && style === "line";
  return {
    type: "line",
    data,
    itemStyle: { color },
    symbol: SYMBOLS[place % SYMBOLS.length],
    showSymbol: marked || data.some((row, index) => row[1] !== null && alone(index)),
    showAllSymbol: true,
    symbolSize: (/** @type {unknown} */ _, /** @type {{dataIndex: number}} */ item) =>
      marked || alone(item.dataIndex) ? 5 : 0,
    lineStyle: { color, width: style === "dashed" ? 1.3 : 1.9, type: style === "dashed" ? "dashed" : "solid" },
  };
}

/**
 * @param {Chart} chart
 * @param {Look} look
 * @param {(cell: Cell | undefined) => Cell | undefined} x
 */
function annotations(chart, look, x) {
  const label = { ...look.text, formatter: (/** @type {{name: string}} */ item) => item.name };
  const lines = (chart.marks ?? []).map((mark) =>
    mark.y === undefined
      ? {
          name: mark.label,
          xAxis: x(mark.x),
          lineStyle: { color: look.muted, type: "solid" },
          label: { ...label, position: "end", distance: 4 },
        }
      : {
          name: mark.label,
          yAxis: mark.y,
          lineStyle: { color: look.muted },
          label: { ...label, position: "insideStartTop", textBorderColor: look.panel, textBorderWidth: 3 },
        },
  );
  const spans = (chart.spans ?? []).map((span) => [{ name: span.label, xAxis: x(span.from) }, { xAxis: x(span.to) }]);
  return {
    // Its unseen points stretch the axis to take in the marks.
    type: "scatter",
    symbolSize: 0,
    silent: true,
    tooltip: { show: false },
    data: (chart.marks ?? [])
      .filter((mark) => mark.y !== undefined)
      .map((mark) => [x(chart.x.min ?? chart.series[0]?.data[0]?.[0]), mark.y]),
    markLine: { symbol: "none", silent: true, precision: 4, data: lines },
    markArea: {
      silent: true,
      data: spans,
      itemStyle: { color: look.series[2], opacity: chart.y.hidden ? 0.55 : 0.16 },
      label: {
        ...label,
        show: Boolean(chart.y.hidden),
        position: "top",
        distance: 2,
        color: look.ink,
        opacity: 1,
        fontWeight: "bold",
      },
    },
  };
}

/**
 * @param {import("./spec.js").Axis} axis
 * @param {Look} look
 * @param {(cell: Cell | undefined) => Cell | undefined} convert
 */
function axisOption(axis, look, convert) {
  const formatter = axis.type === "time" ? TIME_LABELS : axis.type === "value" ? brief : undefined;
  return {
    ...look.axis,
    type: axis.log ? "log" : axis.type,
    data: axis.categories,
    name: axis.label,
    show: !axis.hidden,
    min: convert(axis.min),
    max: convert(axis.max),
    scale: true,
    axisLabel: { ...look.axis.axisLabel, ...(axis.type === "time" && SPACED), formatter },
    interval: axis.max === 360 || axis.max === 100 ? axis.max / 4 : undefined,
  };
}

/**
 * @param {Chart} chart
 * @param {Look} look
 * @param {string} zone
 * @param {number} width In pixels.
 */
export function xyOption(chart, look, zone, width) {
  const timed = chart.x.type === "time";
  const x = (/** @type {Cell | undefined} */ cell) => (timed && cell ? wallClock(cell, zone) : cell);
  const filled = chart.series.filter((series) => series.data.some((row) => row[1] !== null));
  const series = filled.map(({ name, style, data, colour }, place) => {
    const color = style === "flags" ? look.warning : look.series[(colour ?? place) % look.series.length];
    return {
      name,
      ...drawing(
        style,
        data.map(([first, ...rest]) => [x(first) ?? null, ...rest]),
        color,
        colour ?? place,
      ),
    };
  });
  const listed = filled.filter(({ style }) => style !== "cells");
  const names = listed.map(({ name }) => name);
  const counted = filled.findIndex(({ style }) => style === "cells");
  const legendRows =
    names.length > 1 ? Math.ceil(names.reduce((sum, name) => sum + 34 + 6.4 * name.length, 0) / (width - 30)) : 0;
  const scattered = filled.some(({ style }) => style === "points") && !timed;
  return {
    ...look.base,
    grid: { left: 46, right: 14, top: chart.y.hidden ? 18 : 30, bottom: 44 + 19 * legendRows },
    legend: {
      show: legendRows > 0,
      bottom: 3,
      data: listed.map(({ name, style, data }) => ({
        name,
        itemStyle: style === "dashed" || (style === "line" && data.length > 40) ? { opacity: 0 } : {},
      })),
      textStyle: look.text,
      itemWidth: 18,
      itemHeight: 8,
      itemGap: 7,
      padding: 0,
    },
    tooltip: { ...look.tooltip, trigger: scattered ? "item" : "axis", valueFormatter: brief },
    xAxis: {
      ...axisOption(chart.x, look, x),
      name: timed ? `Time (${zone})` : chart.x.label,
      nameLocation: "middle",
      nameGap: 24,
      splitLine: { show: false },
      splitNumber: Math.max(3, Math.round(width / 130)),
    },
    yAxis: {
      ...axisOption(chart.y, look, (cell) => cell),
      scale: !filled.some(({ style }) => style === "bar"),
      splitNumber: 4,
      nameTextStyle: { ...look.text, align: "left", padding: [0, 0, 0, -44] },
    },
    ...(counted >= 0 && { visualMap: densityScale(look, filled[counted], counted) }),
    series: [...series, annotations(chart, look, x)],
  };
}
