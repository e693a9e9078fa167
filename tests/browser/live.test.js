import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { eventually, launchBrowser, openPage, scratchFolder, startDemo } from "./support.js";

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

test("a new record appears without a reload, a dead daemon shows at once, and the page recovers", async () => {
  const folder = scratchFolder();
  let demo = await startDemo(
    folder,
    ...configured(folder),
    "--listen",
    "127.0.0.1:0",
    "--now",
    "2024-03-01",
    "--speed",
    "3600",
  );
  const page = await openPage(browser, demo.url);
  await page.goto(demo.url);
  await page.evaluate(() => (window.notReloaded = true));
  const changes = async () => {
    const shown = await page.textContent(".readout");
    await eventually(async () => (await page.textContent(".readout")) !== shown);
  };
  await changes();

  await demo.stop("SIGKILL");
  assert.match(await (await page.waitForSelector("#lost:visible")).textContent(), /NOT LIVE/);
  demo = await startDemo(
    folder,
    ...configured(folder),
    "--listen",
    new URL(demo.url).host,
    "--now",
    "2024-03-20",
    "--speed",
    "3600",
  );
  await page.waitForSelector("#lost", { state: "hidden" });
  await changes();
  assert.ok(await page.evaluate(() => window.notReloaded));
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
  for (const view of ["overview", "station", "windows", "validation", "health"]) {
    await page.goto(`${demo.url}#/${view}`);
    await page.waitForSelector(`#content[data-view=${view}]`);
    assert.ok((await page.textContent("main")).includes(NAME), view);
    assert.equal(await page.locator("main :is(img, b, i, u)").count(), 0, view);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390, view);
  }
  assert.deepEqual(page.complaints, []);
  await page.close();
  await demo.stop();
});
