/** The daemon ticks every four or five seconds. */
const SILENCE_MS = 11000;
const RETRY_MS = 1000;
const CHANGES = ["record", "report", "forecast", "message", "feed"];

/**
 * Keeps an event stream open, and says at once when it breaks or falls silent.
 * @param {object} listener
 * @param {(station: string) => void} listener.changed
 * @param {(now: string) => void} listener.ticked
 * @param {() => void} listener.lost
 */
export function followDaemon(listener) {
  const stream = new EventSource("api/v1/events");
  let watchdog = setTimeout(giveUp, SILENCE_MS);

  // The page reloads its data on each new stream, so it has no need to resume this one.
  function giveUp() {
    clearTimeout(watchdog);
    stream.close();
    listener.lost();
    setTimeout(() => followDaemon(listener), RETRY_MS);
  }

  stream.addEventListener("error", giveUp);
  stream.addEventListener("tick", (event) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, SILENCE_MS);
    listener.ticked(JSON.parse(event.data).now);
  });
  for (const kind of CHANGES)
    stream.addEventListener(kind, (event) => listener.changed(JSON.parse(event.data).station));
}
