/** @typedef {{latitude: number, longitude: number}} Position */
/** @typedef {{points: number[][], west: number, east: number, south: number, north: number}} Ring */

const KM_PER_DEGREE = 111.2;
/** The coastlines are drawn for 1:10 million, and look crude any closer. */
const LEAST_SPAN_DEG = 1.3;
/** Of the map's width and height, what the stations may take up. */
const FILL = 0.68;

/** The shortest run of longitudes that holds them all, which may cross the date line. @param {number[]} longitudes */
function longitudeRun(longitudes) {
  const sorted = longitudes.map((each) => ((each % 360) + 360) % 360).sort((a, b) => a - b);
  const gaps = sorted.map((each, index) => each - (sorted[index - 1] ?? sorted[sorted.length - 1] - 360));
  const widest = Math.max(...gaps);
  const span = 360 - widest;
  return { middle: sorted[gaps.indexOf(widest)] + span / 2, span };
}

/** An equirectangular map that holds the positions, true to scale at its middle latitude. */
export class Projection {
  /** @param {Position[]} positions At least one. @param {number} width @param {number} height */
  constructor(positions, width, height) {
    const latitudes = positions.map(({ latitude }) => latitude);
    const [south, north] = [Math.min(...latitudes), Math.max(...latitudes)];
    const { middle, span } = longitudeRun(positions.map(({ longitude }) => longitude));
    this.width = width;
    this.height = height;
    this.latitude = (south + north) / 2;
    this.longitude = middle;
    const squeeze = Math.max(0.1, Math.cos((this.latitude * Math.PI) / 180));
    this.perLatitude = Math.min(
      Math.min(width, height) / LEAST_SPAN_DEG,
      (FILL * height) / (north - south),
      (FILL * width) / (span * squeeze),
    );
    this.perLongitude = this.perLatitude * squeeze;
    this.kmPerPixel = KM_PER_DEGREE / this.perLatitude;
  }

  /** With no regard for the date line. @param {number} longitude @param {number} latitude */
  plain(longitude, latitude) {
    return [
      this.width / 2 + (longitude - this.longitude) * this.perLongitude,
      this.height / 2 - (latitude - this.latitude) * this.perLatitude,
    ];
  }

  /** @param {Position} position */
  place({ longitude, latitude }) {
    return this.plain(longitude + 360 * Math.round((this.longitude - longitude) / 360), latitude);
  }
}

/** A ring whose longitudes run on past the date line, and do not jump. @param {number[][]} points @returns {Ring} */
function unbroken(points) {
  const ring = { points, west: Infinity, east: -Infinity, south: Infinity, north: -Infinity };
  let before = points[0][0];
  for (const point of points) before = point[0] += 360 * Math.round((before - point[0]) / 360);
  // Antarctica's coast goes once round the earth, and is closed through the pole.
  if (Math.abs(before - points[0][0]) > 180) points.push([before, -90], [points[0][0], -90]);
  for (const [longitude, latitude] of points) {
    ring.west = Math.min(ring.west, longitude);
    ring.east = Math.max(ring.east, longitude);
    ring.south = Math.min(ring.south, latitude);
    ring.north = Math.max(ring.north, latitude);
  }
  return ring;
}

/** Natural Earth's land, which is built into the daemon. @returns {Promise<Ring[]>} */
export async function loadCoast() {
  const topology = await (await fetch("land-10m.json")).json();
  const { topojson } = /** @type {any} */ (globalThis);
  /** @type {{geometry: {coordinates: number[][][][]}}[]} */
  const lands = topojson.feature(topology, topology.objects.land).features;
  return lands.flatMap(({ geometry }) => geometry.coordinates.flat()).map(unbroken);
}

/**
 * Steps under a pixel are left out. So is all but the ends of each stretch that stays on one side of the map.
 * @param {Ring} ring
 * @param {number} shift Whole turns of longitude, in degrees.
 * @param {Projection} map
 */
function ringPath(ring, shift, map) {
  const points = ring.points.map(([longitude, latitude]) => map.plain(longitude + shift, latitude));
  const beyond = (/** @type {number} */ value, /** @type {number} */ size) => (value < 0 ? -1 : value > size ? 1 : 0);
  const sides = points.map(([x, y]) => beyond(x, map.width) + 3 * beyond(y, map.height));
  let last = points[0];
  const kept = points.filter((point, index) => {
    const side = sides[index];
    const ends = side !== sides[index - 1] || side !== sides[index + 1];
    const keep = ends || (side === 0 && Math.hypot(point[0] - last[0], point[1] - last[1]) >= 1);
    if (keep) last = point;
    return keep;
  });
  return kept.length < 3 ? "" : `M${kept.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}Z`;
}

/** The land on the map, as the `d` of an SVG path. @param {Ring[]} rings @param {Projection} map */
export function coastPath(rings, map) {
  let path = "";
  for (const ring of rings) {
    for (const shift of [-360, 0, 360, 720]) {
      const [left, top] = map.plain(ring.west + shift, ring.north);
      const [right, bottom] = map.plain(ring.east + shift, ring.south);
      if (right > 0 && left < map.width && bottom > 0 && top < map.height) path += ringPath(ring, shift, map);
    }
  }
  return path;
}
