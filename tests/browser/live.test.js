import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { eventually, LAN_HOST, launchBrowser, openPage, scratchFolder, startDemo } from "./support.js";

const NAME = `<img src=x onerror="document.title='hacked'"><b>&"x"</b>${"w".repeat(60)}`;
const TOKEN = "a-token-for-the-test";
let browser;

before(async () => (browser = await launchBrowser()));
after(() => browser.close());

function configured(folder, top = "") {
  const text = `${top}
    [[station]]
    id = "sim01"
    name = ${JSON.stringify(NAME)}
    [[station.model]]
    name = "gfs"
    source = "gfswave"
    [[alert]]
    name = "<i>any</i>"
    when = "hm0_m > 0.1"
    [[activity]]
    name = "<u>work</u>"
    when = "hm0_m < 9"
    duration = "2h"`;
  writeFileSync(join(folder, "buoyd.toml"), text);
  return ["--config", join(folder, "buoyd.toml")];
}

/** A demo in which each second brings a new record. */
function startQuickDemo(folder, address, now) {
  const config = configured(folder, `hosts = ["${LAN_HOST}"]`);
  return startDemo(folder, ...config, "--listen", address, "--now", now, "--speed", "3600");
}

async function changes(page, figures) {
  const shown = await page.textContent(figures);
  await eventually(async () => (await page.textContent(figures)) !== shown);
}

test("on the overview and the wall, new records appear, a dead daemon shows at once, and the page recovers", async () => {
  const folder = scratchFolder();
  let demo = await startQuickDemo(folder, "127.0.0.1:0", "2024-03-01");
  const pages = [];
  for (const [view, figures] of Object.entries({ overview: ".readout", wall: ".tile dl" })) {
    const page = await openPage(browser, demo.url);
    await page.goto(`${demo.url}#/${view}`);
    await page.evaluate(() => (window.notReloaded = true));
    await changes(page, figures);
    pages.push({ page, figures });
  }

  await demo.stop("SIGKILL");
  for (const { page } of pages) assert.match(await page.textContent("#lost:visible"), /NOT LIVE/);
  demo = await startQuickDemo(folder, new URL(demo.url).host, "2024-03-03");
  for (const { page, figures } of pages) {
    await page.waitForSelector("#lost", { state: "hidden" });
    await changes(page, figures);
    assert.ok(await page.evaluate(() => window.notReloaded));
    await page.close();
  }
  await demo.stop();
});

test("ten tabs all load and update, on plain HTTP beyond localhost", async () => {
  const demo = await startQuickDemo(scratchFolder(), "127.0.0.1:0", "2024-03-01");
  const url = demo.url.replace("127.0.0.1", LAN_HOST);
  // Only the tabs of one context share the browser's six connections.
  const context = await browser.newContext();
  for (let tab = 0; tab < 10; tab++) await (await openPage(context, url)).goto(url);
  await Promise.all(context.pages().map((page) => changes(page, ".readout")));
  assert.equal(await context.pages()[0].evaluate(() => isSecureContext), false);
  await context.close();
  await demo.stop();
});

test("behind a token, a name full of markup stays text in every view and fits a phone", async () => {
  const folder = scratchFolder();
  const demo = await startDemo(
    folder,
    ...configured(folder, `token = "${TOKEN}"`),
    "--listen",
    "127.0.0.1:0",
    "--now",
    "2024-03-01",
    "--speed",
    "1",
  );
  const page = await openPage(browser, demo.url, 390);
  await page.goto(`${demo.url}?token=${TOKEN}`);
  assert.equal(page.url(), demo.url);
  await page.waitForSelector(".card .chip.warning");
  for (const view of ["overview", "station", "windows", "job", "validation", "health", "wall"]) {
    const job = new URLSearchParams({ name: "<b>job</b>", step: "<i>step</i>", when: "hm0_m < 9", duration: "2" });
    await page.goto(`${demo.url}#/${view}${view === "job" ? `?${job}` : ""}`);
    await page.waitForSelector(`#content[data-view=${view}]`);
    assert.ok((await page.textContent("main")).includes(NAME), view);
    assert.equal(await page.locator("main :is(img, b, i, u)").count(), 0, view);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390, view);
  }
  assert.deepEqual(page.complaints, []);
  await page.goto(`${demo.url}#/job?${new URLSearchParams({ when: "<u>x</u> in 1..2", duration: "2" })}`);
  await page.waitForSelector(".mistake");
  assert.equal(await page.locator("main u").count(), 0);
  await page.close();
  await demo.stop();
});
