import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import * as nmea from "../formats/support/nmea.js";
import { PHONE, pageOpener, photograph, shows, skip } from "./pages.js";
import { decitrack, MARKUP, scratchFolder, start } from "./support.js";

const folder = scratchFolder();
const NOON = Date.UTC(2024, 4, 1, 12) / 1000;

/** A report of one target that is there throughout, and one that leaves after a tenth of the time. */
async function reportOf(scans, period) {
  const [input, report] = ["ndjson", "html"].map((end) => join(folder, `${period}.${end}`));
  const reports = Array.from({ length: scans }, (_, scan) => {
    const [t, y] = [NOON + scan * period, 5 * scan * period];
    const early = { t, x: 3000, y, name: `Early ${MARKUP}`, identity: "2" };
    return [{ t, x: 1000, y, sensor: "mast" }, ...(scan < scans / 10 ? [early] : [])];
  });
  const lines = reports.flat().map((each) => JSON.stringify({ sensor: "mast", ...each }));
  writeFileSync(input, lines.join("\n"));
  await decitrack("track", input, "--report", report, "--output-hz", String(1 / period));
  return pathToFileURL(report).href;
}

/** A ferry's AIS, whose status changes from under way to at anchor after a minute. */
function writeFerry() {
  const ferry = { mmsi: 235000001, name: "ALDER", lat: 50, lon: -1, callSign: "2ABC3" };
  const voyage = nmea.ais(nmea.voyage({ ...ferry, destination: "<B>CAEN" }));
  const fixes = Array.from({ length: 50 }, (_, fix) => [
    nmea.rmc(NOON + 2 * fix, { lat: 50.01, lon: -1 }),
    ...nmea.ais(nmea.position({ ...ferry, second: (2 * fix) % 60, status: fix < 30 ? 0 : 1 })),
  ]);
  writeFileSync(join(folder, "ferry.nmea"), [...voyage, ...fixes.flat()].join("\r\n"));
  return join(folder, "ferry.nmea");
}

describe("a report", { skip }, () => {
  const open = pageOpener();
  let [clip, voyage] = [];
  before(async () => {
    [clip, voyage] = await Promise.all([reportOf(90, 0.1), reportOf(600, 2)]);
  });

  test("its search finds a track at another time, and goes there", async (t) => {
    const page = await open(t, voyage);
    await shows(page, "#count", /^1 track/);
    await page.fill("#search", "early");
    await shows(page, "#other-times", `1 at other timesEarly ${MARKUP} 2024-05-01 12:00:0`);
    await photograph(page, "search");
    await page.click("#other-times button");
    await shows(page, "#details", `Early ${MARKUP}`);
    await shows(page, "#clock", "12:00:0");
    assert.equal(await page.isVisible("#other-times"), false);
    await page.fill("#search", "");
    await page.press("#slider", "End");
    await shows(page, "#count", /^1 track/);
    assert.equal(await page.isVisible("#other-times"), false);
  });

  test("it gives what a vessel's AIS said at each time, as the live page does", async (t) => {
    const [log, report] = [writeFerry(), join(folder, "ferry.html")];
    await decitrack("track", log, "--report", report);
    const live = start(["run", "--in", log, "--no-priority", "--view", "0"]);
    t.after(live.stop);
    const choose = async (url) => {
      const page = await open(t, url, PHONE);
      await page.fill("#search", "2abc3");
      await page.tap("#tracks td:text('ALDER')");
      await shows(page, "#details", /Call sign2ABC3.*Status.*Destination<B>CAEN/);
      return page;
    };
    await choose(await live.address);
    const page = await choose(pathToFileURL(report).href);
    await shows(page, "#details", "StatusUnder way using engine");
    await page.press("#slider", "End");
    await shows(page, "#details", "StatusAt anchor");
    await photograph(page, "particulars");
  });

  test("a clip plays at its own pace, and a voyage faster", async (t) => {
    for (const [url, speed] of [
      [clip, "1"],
      [voyage, "10"],
    ]) {
      assert.equal(await (await open(t, url)).inputValue("#speed"), speed);
    }
  });

  test("a phone shows its whole clock", async (t) => {
    const page = await open(t, clip, { ...PHONE, viewport: { width: 360, height: 740 } });
    await shows(page, "#clock", /^2024-05-01 12:00:04\.\d UTC$/);
    const isWhole = await page.$eval("#clock", (clock) => {
      const [{ top, bottom }, header] = [clock, clock.parentElement].map((part) =>
        part.getBoundingClientRect(),
      );
      const isInHeader = top >= header.top && bottom <= header.bottom;
      return isInHeader && clock.scrollWidth <= clock.clientWidth && innerWidth === 360;
    });
    assert.ok(isWhole);
    await photograph(page, "clock-phone");
  });

  test("what was learnt is under Sensors, and among the figures", async (t) => {
    const page = await open(t, voyage, PHONE);
    await page.getByRole("button", { name: "Sensors" }).tap();
    await shows(page, "#sensors td:nth-child(2)", "every 2 s");
    await shows(page, "#figures", /What was learnt.*sensors\.mast\.period2/);
    await photograph(page, "learnt-phone");
  });
});
