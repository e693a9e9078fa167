import { el, fixed } from "../charts/dom.js";
import { linkTo } from "../route.js";
import { formatAge, quantityOf, workableChip } from "../widgets.js";
import { heightChart } from "./heights.js";
import { badge } from "./map.js";

/** @typedef {import("../types.js").Api} Api */
/** @typedef {import("../types.js").Context} Context */

const ARROWS = { rising: "↗", steady: "→", falling: "↘" };
/** @type {Record<string, string>} */
const LABELS = { j_kw_m: "Wave power", theta_j_deg: "From", measured_kw: "Device", output_kw: "Expected" };
/** A figure so much older than the wave height shows an age of its own. */
const LAG_S = 3600;

/** `≈` marks an estimate, and `?` a suspect value. @param {Api["WallFigure"]} figure @param {number} decimals */
function marked({ value, estimated, suspect }, decimals) {
  if (value === null) return ["–"];
  return [
    estimated && el("span", { class: "sign" }, "≈"),
    fixed(value, decimals),
    suspect && el("span", { class: "sign" }, "?"),
  ];
}

/** @param {Api["WallFigure"] | null} height */
function mainFigure(height) {
  if (height?.value === null || !height) return el("div", { class: "height missing" }, el("strong", {}, "?"));
  const reported = height.quantity !== "hm0_m";
  const long = height.value >= 9.95 || height.estimated || height.suspect || reported;
  return el(
    "div",
    { class: long ? "height long" : "height" },
    el("strong", {}, ...marked(height, 1), el("small", {}, "m")),
    el(
      "p",
      {},
      height.trend &&
        el("span", { class: "trend" }, ARROWS[height.trend], el("span", { class: "word" }, ` ${height.trend}`)),
      el(
        "span",
        { class: "age" },
        reported && "reported, ",
        formatAge(height.age_s),
        el("span", { class: "word" }, " ago"),
      ),
    ),
  );
}

/** @param {Context} context @param {Api["WallFigure"]} figure @param {number} heightAge */
function sideFigure(context, figure, heightAge) {
  const { label, unit, decimals } = quantityOf(context, figure.quantity);
  const lags = figure.value !== null && figure.age_s > heightAge + LAG_S;
  return el(
    "div",
    { "data-quantity": figure.quantity },
    el("dt", {}, LABELS[figure.quantity] ?? label, lags && `, ${formatAge(figure.age_s)}`),
    el(
      "dd",
      {},
      ...marked(figure, Math.abs(figure.value ?? 0) >= 99.95 ? 0 : decimals),
      el(
        "small",
        { class: unit === "°" && "degrees" },
        unit,
        figure.trend && figure.trend !== "steady" && ` ${ARROWS[figure.trend]}`,
      ),
    ),
  );
}

/**
 * @param {Context} context
 * @param {Api["WallStation"]} station
 * @param {number} number Its mark on the map.
 * @param {string} now
 */
export function stationTile(context, { id, name, level, stale, problems, tile }, number, now) {
  if (!tile) return undefined;
  const zone =
    context.zone === "UTC" ? "UTC" : (context.about.stations.find((each) => each.id === id)?.timezone ?? context.zone);
  const hasDevice = tile.figures.some(({ quantity }) => quantity === "measured_kw");
  return el(
    "a",
    { class: `tile ${level}${stale ? " silent" : ""}${hasDevice ? " device" : ""}`, href: linkTo({ id }, "station") },
    el(
      "div",
      {},
      el("header", {}, badge(level, number), el("h2", {}, name)),
      problems.length > 0 && el("p", { class: "problems" }, problems.join(" · ")),
      mainFigure(tile.height),
      el("dl", {}, ...tile.figures.map((figure) => sideFigure(context, figure, tile.height?.age_s ?? 0))),
      heightChart(tile, now, zone),
      el("p", { class: "ahead" }, el("span", { class: "word" }, "Next 48 h: "), tile.forecast.summary),
      el("p", { class: "work" }, ...tile.activities.map((each) => workableChip(each.name, each.workable))),
    ),
  );
}
