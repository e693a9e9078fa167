/** The page's present colours, and the parts of an ECharts option that all kinds of chart share. */
export function currentLook() {
  const style = getComputedStyle(document.documentElement);
  const value = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`).trim();
  const [ink, muted, rule, panel] = ["ink", "muted", "rule", "panel"].map(value);
  const text = { color: muted, fontSize: 11 };
  return {
    ink,
    muted,
    rule,
    panel,
    text,
    warning: value("warning"),
    series: value("series").split(/,\s*/),
    scale: value("scale").split(/,\s*/),
    base: { animation: false, useUTC: true, textStyle: { fontFamily: getComputedStyle(document.body).fontFamily } },
    // Drawn and not HTML, so that no name can become markup.
    tooltip: {
      renderMode: "richText",
      confine: true,
      backgroundColor: panel,
      borderColor: rule,
      textStyle: { color: ink, fontSize: 12 },
    },
    axis: {
      nameTextStyle: text,
      axisLabel: { ...text, hideOverlap: true },
      axisLine: { lineStyle: { color: rule }, onZero: false },
      axisTick: { show: false },
      splitLine: { lineStyle: { color: rule } },
    },
  };
}

/** @typedef {ReturnType<typeof currentLook>} Look */

/** Four significant digits. @param {unknown} value */
export function brief(value) {
  return typeof value === "number" ? String(Number(value.toPrecision(4))) : "–";
}

/**
 * A colour bar along the top.
 * @param {Look} look
 * @param {string} label
 * @param {import("./spec.js").Cell[][]} cells
 */
export function colourScale(look, label, cells) {
  const max = cells.reduce((largest, row) => Math.max(largest, Number(row[2])), 0) || 1;
  // Steps that widen upwards, so that a calm's shape still shows beside a storm.
  const color = Array.from({ length: 64 }, (_, step) => {
    const place = Math.sqrt(step / 63) * (look.scale.length - 1);
    return echarts.color.lerp(place / (look.scale.length - 1), look.scale);
  });
  return {
    min: 0,
    max,
    dimension: 2,
    inRange: { color },
    orient: "horizontal",
    right: 0,
    top: 0,
    itemWidth: 10,
    itemHeight: 90,
    text: [brief(max), `${label}   0`],
    textStyle: look.text,
    hoverLink: false,
  };
}
