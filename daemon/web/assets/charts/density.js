/** @typedef {import("./spec.js").Cell} Cell */

/** The palest colours of the scale would not show against the panel. */
const PALEST_SHADE = 0.15;

/**
 * Squares on axes of values. Each row is a centre, a count and a width.
 * @param {Cell[][]} rows
 */
export function densityCells(rows) {
  const cells = rows.map((row) => row.map(Number));
  /** @type {(item: {dataIndex: number}, api: {coord: (point: number[]) => number[], visual: (name: string) => string}) => object} */
  const renderItem = ({ dataIndex }, api) => {
    const [x, y, , width] = cells[dataIndex];
    // Whole pixels leave no seams between neighbours.
    const [left, top] = api.coord([x - width / 2, y + width / 2]).map(Math.round);
    const [right, bottom] = api.coord([x + width / 2, y - width / 2]).map(Math.round);
    const shape = { x: left, y: top, width: right - left, height: bottom - top };
    return { type: "rect", shape, style: { fill: api.visual("color") } };
  };
  return {
    type: "custom",
    clip: true,
    progressive: 0,
    data: cells.map(([x, y, count]) => [x, y, count, Math.log(count)]),
    encode: { x: 0, y: 1, tooltip: 2 },
    renderItem,
  };
}

/**
 * Their colour bar. It is logarithmic, since the fullest cell can hold thousands of times as many as the emptiest.
 * @param {import("./look.js").Look} look
 * @param {import("./spec.js").Series} series
 * @param {number} seriesIndex
 */
export function densityScale(look, { name, data }, seriesIndex) {
  const counts = data.map((row) => Number(row[2]));
  const least = Math.min(...counts);
  const most = Math.max(...counts, least + 1);
  const shade = (/** @type {number} */ share) =>
    echarts.color.lerp(PALEST_SHADE + (1 - PALEST_SHADE) * share, look.scale);
  return {
    seriesIndex,
    dimension: 3,
    min: Math.log(least),
    max: Math.log(most),
    inRange: { color: Array.from({ length: 16 }, (_, step) => shade(step / 15)) },
    orient: "horizontal",
    right: 0,
    top: 0,
    itemWidth: 10,
    itemHeight: 60,
    text: [String(most), `${name}   ${least}`],
    textStyle: look.text,
    hoverLink: false,
  };
}
