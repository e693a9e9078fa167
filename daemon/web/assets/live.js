import { get } from "./api.js";

const PAUSE_MS = 1000;
const SILENCE_MS = 10000;

/**
 * Asks the daemon each second what has changed, and says at once when it does not answer.
 *
 * It holds no event stream: a browser allows six connections to a server among all its tabs, and the ways to share one
 * between tabs are missing on plain HTTP or on phones.
 * @param {object} listener
 * @param {(stations: string[] | null) => void} listener.changed Null if any may have.
 * @param {(now: string) => void} listener.ticked
 * @param {() => void} listener.lost
 */
export async function followDaemon(listener) {
  /** @type {number | undefined} */
  let after;
  let wake = () => {};
  // A hidden tab's timers may sleep for a minute.
  document.addEventListener("visibilitychange", () => wake());
  for (;;) {
    const changes = await get("Changes", "changes", { after }, SILENCE_MS).catch(() => undefined);
    after = changes?.last;
    if (changes) {
      if (changes.stations?.length !== 0) listener.changed(changes.stations);
      listener.ticked(changes.now);
    } else {
      listener.lost();
    }
    await new Promise((resolve) => {
      wake = () => resolve(undefined);
      setTimeout(resolve, PAUSE_MS);
    });
  }
}
