import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "buoyd-browser-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the demo and waits for its address. */
export async function startDemo(folder, ...options) {
  const child = spawn(process.env.BUOYD, ["demo", "--db", join(folder, "demo.db"), ...options], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(child, "exit");
  process.on("exit", () => child.kill("SIGKILL"));
  const [line] = await Promise.race([
    once(child.stdout, "data"),
    exited.then(() => assert.fail("the demo did not start")),
  ]);
  const stop = (signal = "SIGTERM") => child.kill(signal) && exited;
  return { url: String(line).match(/http\S+/)[0], stop };
}

export async function eventually(condition) {
  const giveUp = Date.now() + 90000;
  while (!(await condition())) {
    assert.ok(Date.now() < giveUp, `never true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}

/** Until every feed has had its first success. One for a model's history is listed only then, so those are counted. */
export function caughtUp(demo, histories) {
  return eventually(async () => {
    const { stations } = await (await fetch(`${demo.url}api/v1/stations`)).json();
    const ready = ({ feeds, models }) => feeds.length > models.length && feeds.every((feed) => feed.last_success);
    const listed = stations.flatMap(({ feeds }) => feeds).filter(({ name }) => /^model .* history$/.test(name));
    return stations.every(ready) && listed.length >= histories;
  });
}

/** It leads to loopback, but a browser trusts it no more than any address on a LAN. */
export const LAN_HOST = "buoyd.test";

export function launchBrowser() {
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  args.push("--no-proxy-server", `--host-resolver-rules=MAP ${LAN_HOST} 127.0.0.1`);
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? candidates.find(existsSync), args });
}

/**
 * A page that gathers its console errors, and any request that would leave `origin`, in `complaints`.
 * Given a context in place of the browser, it is one more tab there.
 */
export async function openPage(browser, origin, width = 1400) {
  const page = await browser.newPage();
  await page.setViewportSize({ width, height: 900 });
  page.setDefaultTimeout(90000);
  page.complaints = [];
  page.on("console", (message) => message.type() === "error" && page.complaints.push(message.text()));
  page.on("pageerror", (error) => page.complaints.push(String(error)));
  await page.route(
    (url) => !url.href.startsWith(origin),
    (route) => {
      page.complaints.push(`outside request: ${route.request().url()}`);
      return route.abort();
    },
  );
  return page;
}

/** The number of points that each chart on the page has drawn, by the chart's id. */
export function pointsDrawn(page) {
  return page.$$eval("[data-chart]", (plots) =>
    Object.fromEntries(
      plots.map((plot) => {
        const { series } = echarts.getInstanceByDom(plot).getOption();
        return [
          plot.dataset.chart,
          series.reduce((sum, each) => sum + (each.data?.length ?? 0) + (each.markArea?.data.length ?? 0), 0),
        ];
      }),
    ),
  );
}
