import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { caughtUp, launchBrowser, openPage, scratchFolder, startDemo } from "./support.js";

const folder = scratchFolder();
const config = join(folder, "buoyd.toml");
const SITE = `
timezone = "Pacific/Fiji"
[[station]]
id = "sim01"
latitude = -17
longitude = 179.6
model = [{name = "gfs", source = "gfswave", since = "20d"}]
[[station]]
id = "sim02"
latitude = -16.9
longitude = -179.6
`;
let demo, browser;

before(async () => {
  writeFileSync(config, SITE);
  demo = await startDemo(folder, "--config", config, "--listen", "127.0.0.1:0", "--now", "2024-02-22", "--speed", "1");
  browser = await launchBrowser();
  await caughtUp(demo, 1);
});
after(() => Promise.all([browser.close(), demo.stop()]));

const pagesIn = (pdf) => pdf.toString("latin1").match(/\/Type \/Page\b/g).length;

test("at 360 px the form names a mistake, gives the starts of `windows`, and prints on one page", async () => {
  const page = await openPage(browser, demo.url, 360);
  await page.goto(`${demo.url}#/job`);
  await page.selectOption("[name=day]", "2024-02-23");
  await page.selectOption("[name=last_day]", "2024-02-29");
  await page.fill("[name=value]", "6");
  await page.selectOption("[name=unit]", "ft");
  await page.fill("[name=duration]", "2");
  await page.click("text=Add a step");
  const step = page.locator("fieldset").last();
  await step.locator("[name=value]").fill("1,6");
  await step.locator("text=Add a limit").click();
  await step.locator("[name=value]").last().fill("20");
  await step.locator("[name=duration]").fill("a while");
  await step.locator("[name=daylight]").check();
  await page.click("[type=submit]");
  assert.match(await page.textContent("[data-field='duration 1'] .mistake"), /enter hours/);
  await step.locator("[name=duration]").fill("4");
  await page.click("[type=submit]");

  assert.match(await page.textContent(".answer.yes h1"), /^Yes: the best start is .* is \d+%\.$/);
  const text = await page.textContent(".config pre");
  assert.match(text, /hm0_m < 6 ft.*hm0_m < 1.6 m and wind_m_s < 20 kn.*daylight = true/s);
  const shown = await page.$$eval("tr[data-start]", (rows) =>
    rows.map(({ dataset, cells }) => [
      dataset.start,
      cells[1].matches(".go, .doubtful"),
      cells[1].innerText.match(/(\d+)%/)?.[1],
    ]),
  );
  appendFileSync(config, text);
  const { now } = await (await fetch(`${demo.url}api/v1/about`)).json();
  const where = ["--config", config, "--db", join(folder, "demo.db"), "--station", "sim01", "--now", now];
  const expected = execFileSync(process.env.BUOYD, ["windows", ...where, "--table", "starts", "--format", "csv"], {
    stdio: "pipe",
  })
    .toString()
    .split("\n")
    .map((line) => line.split(","))
    .filter(([start]) => start >= "2024-02-22T12" && start < "2024-02-29T12")
    .map(([start, chance, workable]) => [
      start,
      workable === "true",
      chance ? String(Math.floor(100 * chance + 1e-9)) : undefined,
    ]);
  assert.deepEqual(shown, expected);
  assert.equal(new Set(shown.map(([, workable]) => workable)).size, 2);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

  const answer = await page.textContent("h1");
  await page.reload();
  assert.equal(await page.textContent("h1"), answer);
  for (const format of ["A4", "Letter"]) assert.equal(pagesIn(await page.pdf({ format })), 1, format);
  assert.match(await page.textContent(".terms"), /cycle 2024-02-21 \d\d:00 UTC.*Printed \w+ \d+/);
  await page.close();
});

test("the wall fills its screen, and its map keeps neighbours across the date line together", async () => {
  const page = await openPage(browser, demo.url);
  await page.setViewportSize({ width: 1920, height: 1080 });
  await page.goto(`${demo.url}#/wall`);
  await page.waitForSelector(".land[d^=M]");
  const { stations } = await (await fetch(`${demo.url}api/v1/stations`)).json();
  assert.equal(await page.textContent(".height strong"), `${stations[0].latest.hm0_m.toFixed(1)}m`);
  const [west, east] = await page.$$eval(".true-place", (dots) => dots.map((dot) => dot.cx.baseVal.value));
  assert.ok(west < east);
  assert.match(await page.textContent(".scale"), /^[25]0 km$/);
  const y = await page.$eval(".true-place", (dot) => dot.cy.baseVal.value);
  const isLand = (right, up) =>
    page.$eval(".land", (land, point) => land.isPointInFill(point), {
      x: west + right * (east - west),
      y: y - up * (east - west),
    });
  assert.equal(await isLand(0, 0), false);
  assert.ok((await isLand(0.44, 0.08)) && (await isLand(0.6, 0.26)), "Taveuni lies on both sides of the line");
  const { scrollWidth, scrollHeight } = await page.$eval("html", ({ scrollWidth, scrollHeight }) => ({
    scrollWidth,
    scrollHeight,
  }));
  assert.deepEqual([scrollWidth, scrollHeight], [1920, 1080]);
  assert.deepEqual(page.complaints, []);
  await page.close();
});
