import { el } from "../charts/dom.js";
import { svg } from "../svg.js";
import { coastPath, loadCoast, Projection } from "./coast.js";

/** @typedef {import("../types.js").Api["WallStation"]} Station */
/** @typedef {Station & import("./coast.js").Position & {number: number}} Placed */

/** Each level has its own shape, so that colour is never the only clue. They are drawn around 0,0 with radius 1. */
const SHAPES = {
  normal: "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0 -2 0",
  no_waves: "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0 -2 0",
  warning: "M0 -1.3L1.3 0L0 1.3L-1.3 0Z",
  stale: "M-1 -1H1V1H-1Z",
  alarm: "M0 -1.7L1.5 0.9H-1.5Z",
};

/** @param {Station["level"]} level @param {number | string} label */
function markShape(level, label) {
  return svg(
    "g",
    { class: `mark ${level}` },
    svg("path", { d: SHAPES[level] }),
    svg("text", { y: 0.4, "font-size": String(label).length > 2 ? 0.8 : 1.1 }, String(label)),
  );
}

/** The mark that a station has on the map, for its tile. @param {Station["level"]} level @param {number} number */
export function badge(level, number) {
  return svg("svg", { class: "badge", viewBox: "-1.6 -1.8 3.2 3.3", "aria-hidden": "true" }, markShape(level, number));
}

/**
 * Stations a mile apart would hide each other, so a mark steps aside, and a line leads to its true place.
 * @param {number[]} place
 * @param {number[][]} taken
 * @param {number} room
 * @param {Projection} map
 */
function freePlace([x, y], taken, room, map) {
  const isFree = (/** @type {number[]} */ [a, b]) =>
    Math.min(a, b, map.width - a, map.height - b) > room / 2 &&
    taken.every(([c, d]) => Math.hypot(a - c, b - d) >= room);
  for (let step = 0; step < 400; step++) {
    // A sunflower's spiral tries the nearest places first.
    const [distance, angle] = [0.4 * room * Math.sqrt(step), 2.4 * step];
    const place = [x - distance * Math.cos(angle), y + distance * Math.sin(angle)];
    if (isFree(place)) return place;
  }
  return [x, y];
}

/** A station with a tile has a numbered mark, and any other a small one. @param {Placed[]} stations @param {Projection} map */
function marks(stations, map) {
  const radius = Math.min(innerHeight / 1080, innerWidth / 1920, 2) * (stations.length > 6 ? 19 : 27);
  /** @type {number[][]} */
  const taken = [];
  const [below, above] = [svg("g", {}), svg("g", {})];
  for (const station of stations) {
    const [x, y] = map.place(station);
    const size = Math.max(11, radius);
    if (!station.tile) {
      const small = svg("g", { transform: `translate(${x} ${y}) scale(${size / 3})` }, markShape(station.level, ""));
      below[station.level === "normal" ? "prepend" : "append"](small);
      continue;
    }
    const [markX, markY] = freePlace([x, y], taken, 2.7 * size, map);
    taken.push([markX, markY]);
    below.append(
      svg("path", { class: "leader", d: `M${x} ${y}L${markX} ${markY}` }),
      svg("circle", { class: "true-place", cx: x, cy: y, r: size / 6 }),
    );
    above.append(
      svg("g", { transform: `translate(${markX} ${markY}) scale(${size})` }, markShape(station.level, station.number)),
    );
  }
  return [below, above];
}

/** @param {Projection} map */
function scaleBar(map) {
  const most = (map.width / 3) * map.kmPerPixel;
  const power = 10 ** Math.floor(Math.log10(most));
  const km = power * ([5, 2].find((step) => step * power <= most) ?? 1);
  return svg(
    "g",
    { class: "scale" },
    svg("path", { d: `M20 18v8h${km / map.kmPerPixel}v-8` }),
    svg("text", { x: 20, y: 30, dy: "1em" }, `${km} km`),
  );
}

/** It lives on from one refresh to the next, since the coast takes a moment to draw. */
export class StationMap {
  /** @type {Placed[]} */
  stations = [];
  /** @type {import("./coast.js").Ring[] | undefined} */
  coast;
  loading = false;
  drawnFor = "";
  land = svg("path", { class: "land" });
  drawing = svg("svg", { role: "img", "aria-label": "Map of the stations" });
  note = el("p", { class: "unplaced" });
  element = el(
    "figure",
    { class: "map" },
    this.drawing,
    el("figcaption", {}, this.note, el("p", {}, "Coastlines: Natural Earth. Not for navigation.")),
  );

  constructor() {
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  /** Nothing if no station has a position. @param {Station[]} stations */
  show(stations) {
    const numbered = stations.map((station, index) => ({ ...station, number: index + 1 }));
    const isPlaced = (/** @type {Station} */ each) => each.latitude !== null && each.longitude !== null;
    this.stations = /** @type {Placed[]} */ (numbered.filter(isPlaced));
    const unplaced = numbered.filter((each) => !isPlaced(each));
    const which = unplaced.length > 6 ? `${unplaced.length} stations` : unplaced.map(({ number }) => number).join(", ");
    this.note.textContent = which && `No position: ${which}`;
    if (this.stations.length === 0) return undefined;
    void this.load();
    this.draw();
    return this.element;
  }

  /** The figures never wait for the coast. If it cannot be had, the next refresh tries again. */
  async load() {
    if (this.coast || this.loading) return;
    this.loading = true;
    this.coast = await loadCoast().catch(() => undefined);
    this.loading = false;
    this.draw();
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (width === 0 || height === 0 || this.stations.length === 0) return;
    const map = new Projection(this.stations, width, height);
    if (this.coast && JSON.stringify(map) !== this.drawnFor) {
      this.land.setAttribute("d", coastPath(this.coast, map));
      this.drawnFor = JSON.stringify(map);
    }
    this.drawing.replaceChildren(this.land, scaleBar(map), ...marks(this.stations, map));
  }
}
