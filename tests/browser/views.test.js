import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import Ajv from "ajv/dist/2020.js";
import { caughtUp, launchBrowser, openPage, pointsDrawn, scratchFolder, startDemo } from "./support.js";

const folder = scratchFolder();
let demo, browser;
const api = async (path) => (await fetch(`${demo.url}api/v1/${path}`)).json();

before(async () => {
  demo = await startDemo(folder, "--listen", "127.0.0.1:0", "--now", "2024-03-01", "--speed", "1");
  browser = await launchBrowser();
  await caughtUp(demo, 2);
});
after(() => Promise.all([browser.close(), demo.stop()]));

async function show(view, width, options = "") {
  const page = await openPage(browser, demo.url, width);
  await page.goto(`${demo.url}#/${view}${options}`);
  await page.waitForSelector(`#content[data-view=${view}]`);
  return page;
}

const VIEWS = {
  async overview(page) {
    const { stations } = await api("stations");
    const card = await page.textContent(`.card[href*="${stations[0].id}"]`);
    assert.ok(
      card.includes(stations[0].latest.j_kw_m.toFixed(1)) && card.includes(stations[0].latest.hm0_m.toFixed(2)),
      card,
    );
    assert.ok(await page.isVisible("#simulated"));
  },
  async station(page) {
    const drawn = await pointsDrawn(page);
    for (const id of [
      "hm0_m",
      "j_kw_m",
      "te_s",
      "eps0",
      "theta_j_deg",
      "d_theta",
      "wind_m_s",
      "rolling",
      "spectrum",
      "polar",
      "spectrogram",
    ]) {
      assert.ok(drawn[id] > 40, `${id} has ${drawn[id]} points`);
    }
  },
  async windows(page) {
    const { activities } = await api("stations/ndbc:sim01/windows");
    assert.ok(activities[0].windows.length > 0);
    const chances = activities[0].starts.filter(({ chance }) => chance !== null).length;
    assert.ok(chances > 100);
    const drawn = await pointsDrawn(page);
    assert.equal(drawn["timeline-0"], activities[0].windows.length + chances);
    assert.ok(drawn["reliability-0"] > 2);
    assert.ok((await page.textContent("#content")).includes(activities[0].windows[0].binding_text));
  },
  async validation(page) {
    assert.match(await page.textContent(".quote"), /^gfs gives \d+% (more|less) power than the buoy \(\d+ pairs\)/);
    const drawn = await pointsDrawn(page);
    assert.ok(drawn.scatter > 40 && drawn.quantiles > 9 && drawn.leads > 2, JSON.stringify(drawn));
    assert.ok(drawn.taylor > 0);
    const { pair_rows } = await api("stations/ndbc:sim01/pairs?quantity=j_kw_m");
    const largest = Math.max(...pair_rows.map((row) => row.j_kw_m_buoy));
    for (const id of ["scatter", "quantiles"]) {
      const points = await page.$eval(`[data-chart=${id}]`, (plot) =>
        echarts
          .getInstanceByDom(plot)
          .getOption()
          .series.flatMap(({ type, data }) => (type === "scatter" ? data : [])),
      );
      assert.equal(Math.max(...points.map(([buoy]) => buoy)), largest, id);
    }
  },
  async site(page) {
    const { result } = await api("stations/ndbc:sim01/assessment/climate");
    assert.ok((await page.textContent("#content")).includes(result.j_kw_m.mean.toFixed(2)));
    await page.click("text=Sea states");
    await page.waitForSelector("[data-chart=scatter-1]");
    const { cells } = (await api("stations/ndbc:sim01/assessment/scatter")).result;
    assert.equal((await pointsDrawn(page))["scatter-1"], cells.length);
  },
  async health(page) {
    assert.match(await page.textContent("#content"), /cdip:999.*working.*window opened/s);
  },
};

for (const [view, check] of Object.entries(VIEWS)) {
  for (const width of [1400, 390]) {
    test(`${view} draws real values at ${width} px, with no error, outside request or overflow`, async () => {
      const page = await show(view, width);
      await check(page);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      assert.deepEqual(page.complaints, []);
      await page.close();
    });
  }
}

test("the keyboard reaches a station, a drag zooms into the address, and a chart downloads as CSV", async () => {
  const page = await show("overview", 1400, "?theme=dark&tz=utc");
  while (!(await page.evaluate(() => document.activeElement.matches(".card")))) await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  const box = await (await page.waitForSelector("[data-chart=hm0_m]")).boundingBox();
  assert.equal(await page.getAttribute("html", "data-theme"), "dark");

  const [download] = await Promise.all([page.waitForEvent("download"), page.click("figure button")]);
  assert.match(readFileSync(await download.path(), "utf8"), /^series,time,Hm0 \(m\).*\r\nBuoy,2024-02-\d\dT[\d:]+Z,\d/);

  await page.mouse.move(box.x + 200, box.y + 100);
  await page.mouse.down();
  await page.mouse.move(box.x + 400, box.y + 100);
  await page.mouse.up();
  await page.waitForURL(/from=2024-02-2.*to=2024-02-2/);
  await page.close();
});

test("a report draws every chart from its own file, and says that it is simulated", async () => {
  const file = join(folder, "report.html");
  const where = ["--db", join(folder, "demo.db"), "--config", devNull, "--station", "ndbc:sim01"];
  execFileSync(process.env.BUOYD, ["report", ...where, "--out", file], { stdio: "ignore" });
  const page = await openPage(browser, pathToFileURL(file).href);
  await page.goto(pathToFileURL(file).href);
  await page.waitForSelector("[data-chart] svg");
  const drawn = await pointsDrawn(page);
  for (const id of ["climate-1", "rose-1", "systems-2", "wind-3", "validation-1", "coverage-1"]) {
    assert.ok(drawn[id] > 0, `${id} has ${drawn[id]} points`);
  }
  assert.equal(await page.locator("[data-place]").count(), 0);
  assert.match(await page.title(), /simulated/);
  assert.deepEqual(page.complaints, []);
  await page.close();
});

test("every route answers as OpenAPI describes, with no key that it leaves out", async () => {
  const description = await api("openapi.json");
  const closed = JSON.parse(JSON.stringify(description), (key, value) =>
    value?.properties && value.type ? { ...value, additionalProperties: false } : value,
  );
  const ajv = new Ajv({ strict: false, formats: { "date-time": /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/ } });
  for (const [path, { get }] of Object.entries(closed.paths)) {
    for (const station of path.includes("{station}") ? ["ndbc:sim01", "cdip:999", "ndbc:46050"] : [""]) {
      const reply = await fetch(demo.url + path.slice(1).replace("{station}", station).replace("{topic}", "scatter"));
      assert.equal(reply.status, station === "ndbc:46050" ? 404 : 200, path);
      const [[type, { schema }]] = Object.entries(
        (reply.ok ? get.responses[200] : closed.components.responses.Refused).content,
      );
      assert.ok(reply.headers.get("content-type").startsWith(type), path);
      if (schema)
        assert.ok(
          ajv.validate({ ...schema, components: closed.components }, await reply.json()),
          `${path}: ${ajv.errorsText()}`,
        );
      else await reply.body.cancel();
    }
  }
});
