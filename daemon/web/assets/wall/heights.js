import { el } from "../charts/dom.js";
import { wallClock } from "../charts/time.js";
import { svg } from "../svg.js";

const HOUR_MS = 3600e3;
const PAST_H = 24;
const AHEAD_H = 48;
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

/** Splits the items wherever one does not follow the last. @template Item @param {Item[]} items @param {(item: Item, last: Item) => boolean} follows */
function runsOf(items, follows) {
  /** @type {Item[][]} */
  const runs = [];
  items.forEach((item, index) => {
    if (index === 0 || !follows(item, items[index - 1])) runs.push([]);
    runs[runs.length - 1].push(item);
  });
  return runs;
}

/** Text stays out of the drawing, which is stretched. @param {string} kind @param {string} text @param {Partial<CSSStyleDeclaration>} place */
function label(kind, text, place) {
  const element = el("span", { class: kind }, text);
  Object.assign(element.style, place);
  return element;
}

/**
 * The wave height of the last day and the next two, against the storm height. A gap stays a gap.
 * @param {import("../types.js").Api["WallTile"]} tile
 * @param {string} now
 * @param {string} zone
 */
export function heightChart({ past, forecast, storm_hm0_m }, now, zone) {
  const heights = [...past.points, ...forecast.points].map(([, value]) => value ?? 0);
  const top = 1.2 * Math.max(storm_hm0_m, ...heights);
  const x = (/** @type {string | number} */ time) =>
    (100 * (PAST_H + (new Date(time).getTime() - Date.parse(now)) / HOUR_MS)) / (PAST_H + AHEAD_H);
  const y = (/** @type {number | null} */ value) => 100 - (100 * (value ?? 0)) / top;
  const drawing = svg("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none", "aria-hidden": "true" });
  const chart = el("div", { class: "heights" }, drawing);

  const firstHour = Math.ceil(Date.parse(now) / HOUR_MS) - PAST_H;
  for (let hour = firstHour; hour < firstHour + PAST_H + AHEAD_H; hour++) {
    const local = new Date(wallClock(hour * HOUR_MS, zone));
    const place = x(hour * HOUR_MS - local.getUTCMinutes() * 60e3);
    if (local.getUTCHours() === 0) drawing.append(svg("path", { class: "midnight", d: `M${place} 0V100` }));
    if (local.getUTCHours() === 12 && place > 4 && place < 96)
      chart.append(label("day", WEEKDAYS[local.getUTCDay()], { left: `${place}%` }));
  }

  for (const run of runsOf(past.points, ([, value], [, last]) => (value === null) === (last === null))) {
    if (run[0][1] === null) continue;
    const line = run.map(([time, value]) => `${x(time)},${y(value)}`).join(" ");
    drawing.append(
      svg("polygon", {
        class: "measured-area",
        points: `${x(run[0][0])},100 ${line} ${x(run[run.length - 1][0])},100`,
      }),
      svg("polyline", { class: "measured", points: line }),
    );
  }
  for (const run of runsOf(forecast.points, ([time], [last]) => Date.parse(time) - Date.parse(last) <= HOUR_MS)) {
    const upper = run.map(([time, value, , high]) => `${x(time)},${y(high ?? value)}`);
    const lower = run.map(([time, value, low]) => `${x(time)},${y(low ?? value)}`).reverse();
    drawing.append(
      svg("polygon", { class: "band", points: [...upper, ...lower].join(" ") }),
      svg("polyline", { class: "forecast", points: run.map(([time, value]) => `${x(time)},${y(value)}`).join(" ") }),
    );
  }
  drawing.append(
    svg("path", { class: "storm-line", d: `M0 ${y(storm_hm0_m)}H100` }),
    svg("path", { class: "now", d: `M${x(now)} 0V100` }),
  );
  chart.append(
    label("storm-label", `storm ${storm_hm0_m.toFixed(1)} m`, { top: `${y(storm_hm0_m)}%` }),
    label("now-label", "now", { left: `${x(now)}%` }),
  );
  return chart;
}
