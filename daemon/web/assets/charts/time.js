/** @type {Map<string, Intl.DateTimeFormat>} */
const formats = new Map();
/** @type {Map<string, number>} */
const offsets = new Map();
const QUARTER_HOUR_MS = 900e3;

/** @param {number} time @param {string} zone */
function partsOf(time, zone) {
  const format =
    formats.get(zone) ??
    new Intl.DateTimeFormat("en-US", {
      timeZone: zone,
      weekday: "short",
      year: "numeric",
      month: "short",
      day: "numeric",
      hour: "2-digit",
      minute: "2-digit",
      hourCycle: "h23",
      timeZoneName: "short",
    });
  formats.set(zone, format);
  return Object.fromEntries(format.formatToParts(time).map(({ type, value }) => [type, value]));
}

/** `Tue 8 Mar 06:00 PST` @param {string | number} time @param {string} zone */
export function formatTime(time, zone, { year = false } = {}) {
  const p = partsOf(new Date(time).getTime(), zone);
  return `${p.weekday} ${p.day} ${p.month}${year ? ` ${p.year}` : ""} ${p.hour}:${p.minute} ${p.timeZoneName}`;
}

/**
 * ECharts knows only UTC and the browser's zone, so it is given times that read right in UTC.
 * @param {string | number} time
 * @param {string} zone
 */
export function wallClock(time, zone) {
  const instant = new Date(time).getTime();
  if (zone === "UTC") return instant;
  const slot = instant - (instant % QUARTER_HOUR_MS);
  const key = `${zone} ${slot}`;
  if (offsets.size > 50000) offsets.clear();
  if (!offsets.has(key)) {
    const p = partsOf(slot, zone);
    offsets.set(key, Date.parse(`${p.day} ${p.month} ${p.year} ${p.hour}:${p.minute} UTC`) - slot);
  }
  return instant + (offsets.get(key) ?? 0);
}
