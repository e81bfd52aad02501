import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { packTracks } from "../../dist/viewer/packed-tracks.js";
import { trackOf, watchOf } from "../watch/support.js";
import {
  clickAt,
  column,
  hasInk,
  OWN,
  PHONE,
  pageOpener,
  rulerOf,
  serve,
  shows,
  skip,
} from "./pages.js";
import { decitrack, MARKUP, scratchFolder, start } from "./support.js";

const folder = scratchFolder();

const NEAR = { track: 1, x: 0, y: -400, name: "Near", range: 400, bearing: 180, cpa: 400 };
const MOORED = { track: 2, x: 0, y: 2000, range: 2000, bearing: 0, cpa: 2000, tcpa: 0 };
const DANGER = {
  ...{ track: 3, x: 1852, y: 0, vx: -5, name: MARKUP },
  ...{ range: 1852, bearing: 90, cpa: 0, tcpa: 185, risk: 1, warning: true },
};
const BEACON = { track: 4, x: -1500, y: 0, identity: "970000001", range: 1500, bearing: 270 };

/** Taps the page's sound on its way to the speaker. */
const listen = (page) =>
  page.evaluate(() => {
    const { connect } = AudioNode.prototype;
    AudioNode.prototype.connect = function (to) {
      if (to instanceof AudioDestinationNode) {
        window.ear = new AnalyserNode(this.context, { fftSize: 32768 });
        connect.call(this, window.ear);
      }
      return connect.call(this, to);
    };
  });

const hears = (page, isWanted) =>
  page.waitForFunction((isWanted) => {
    const samples = new Float32Array(window.ear.fftSize);
    window.ear.getFloatTimeDomainData(samples);
    return samples.some((sample) => Math.abs(sample) > 0.1) === isWanted;
  }, isWanted);

describe("on a boat", { skip }, () => {
  const open = pageOpener();

  test("land is land and sea is sea, across 180° and with land at the antipode", async (t) => {
    const places = [
      ["Madrid, opposite New Zealand", 40.4, -3.7, true],
      ["Cook Strait, opposite Spain", -41.4, 174.5, false],
      ["Chukotka", 67, 179.9, true],
      ["the Bering Sea", 58, -179.9, false],
      ["the South Pole", -89.9, 0, true],
      ["the Caspian", 42, 50.5, false],
    ];
    for (const [name, lat, lon, isLand] of places) {
      const { url, show } = await serve(t, { origin: { lat, lon }, hasOwnShip: false });
      show([{ track: 1, x: 0, y: 0 }], {});
      const page = await open(t, url);
      await shows(page, "#credit", "Natural Earth");
      assert.equal(await hasInk(page, "land", [-50, 50]), isLand, name);
      await page.close();
    }
  });

  test("a saved report has the coast, with the timing folded away", async (t) => {
    const [input, report] = ["ashore.csv", "ashore.html"].map((name) => join(folder, name));
    const rows = Array.from({ length: 20 }, (_, t) => `${t},${47 + t / 10_000},8`);
    writeFileSync(input, ["t,lat,lon", ...rows].join("\n"));
    await decitrack("track", input, "--report", report);
    const page = await open(t, pathToFileURL(report).href);
    await shows(page, "#credit", "Natural Earth");
    assert.ok(await hasInk(page, "land", [-50, 50]));
    assert.equal(await page.isVisible("#budget"), false);
    await page.click("#timing");
    assert.equal(await page.isVisible("#budget"), true);
  });

  test("own ship keeps the centre, the plan turns with it, and vectors can be relative", async (t) => {
    const { url, show } = await serve(t);
    show([MOORED, { track: 9, x: 3, y: 3, identity: OWN.identity }]);
    const page = await open(t, url);
    await shows(page, "#count", "1 track");
    const at = await rulerOf(page);
    assert.ok(await hasInk(page, "own", at(1500, 0)), "own ship's vector, to the east");
    assert.ok(await hasInk(page, "track", at(0, 2000)));
    assert.ok(!(await hasInk(page, "track", at(-1500, 2000))));

    await page.keyboard.press("v");
    await shows(page, "#key", "relative vectors 6 min");
    assert.ok(await hasInk(page, "track", at(-1500, 2000)), "what is moored drops astern");
    await page.keyboard.press("h");
    assert.ok(await hasInk(page, "track", at(-2000, 0)), "north is to port");
    assert.ok(await hasInk(page, "track", at(-2000, -1500)));

    show([MOORED], { own: { ...OWN, y: 500 } });
    await shows(page, "#clock", "00:16:41");
    await clickAt(page, (await rulerOf(page))(-1500, 0));
    await shows(page, "#details", "Range1.08 NM at 000°");
  });

  /** The page of a real watch, whose outputs the test makes. */
  async function keepWatch(t) {
    const { url, server } = await serve(t);
    const sources = { own: { place: [0, 0], velocity: [5, 0] } };
    const watch = watchOf({}, {}, { ownShip: { motionForOutput: () => sources.own } });
    const scene = { title: "", period: 600, domain: "sea", sensors: [], hasOwnShip: true };
    let time = 1000;
    server.onAction((action, id) => watch[action](id));
    const show = (given, outputs = 1) => {
      for (let output = 0; output < outputs; output++) {
        const t = time++;
        const plain = given.map(({ track, x, y, vx = 0, name, identity }) =>
          trackOf({ t, track, x, y, vx, vy: 0, name, identity }),
        );
        const frame = { t, tracks: packTracks(t, watch.assess(t, plain)), looks: [] };
        const own = watch.own && OWN;
        server.post(() => ({ scene, frame: { ...frame, own, alarms: watch.alarms } }));
      }
    };
    return { url, server, sources, show };
  }

  test("alarms ring on two pages until either silences them; a new one rings again", async (t) => {
    const { url, show, server, sources } = await keepWatch(t);
    const ship = { ...DANGER, identity: "235070762" };
    show([NEAR, MOORED]);
    const pages = [await open(t, url), await open(t, url, PHONE)];
    const [page, phone] = pages;
    for (const each of pages) {
      await listen(each);
      await shows(each, "#sound", "Sound off");
      await each.click("#sound");
      await shows(each, "#sound", "Sound on");
      assert.equal(await each.isVisible("#acknowledge"), false);
    }

    const ringsUntilSilenced = async (silencer, hearers = pages) => {
      for (const each of hearers) {
        await each.locator("#alarm.ringing").waitFor();
        await hears(each, true);
      }
      await silencer.click("#acknowledge");
      for (const each of hearers) await hears(each, false);
    };
    show([NEAR, MOORED, ship], 10);
    await shows(
      page,
      "#hazards",
      `Risk of collision with ${MARKUP}, 1.00 NM at 090°, CPA 0.00 NM in 3.1 min`,
    );
    await shows(page, "#tracks .hazard", "1.00090°0.003:05");
    await ringsUntilSilenced(page);
    show([NEAR, MOORED, ship, BEACON]);
    await shows(page, "#hazards", /^Distress: SART 970000001, 0.81 NM at 270°/);
    await ringsUntilSilenced(phone);
    assert.deepEqual(await column(page, 1), ["4", "3", "1", "2"]);
    await page.getByRole("button", { name: "Range" }).click();
    assert.deepEqual(await column(page, 1), ["4", "3", "2", "1"]);
    assert.ok(await hasInk(page, "alarm", (await rulerOf(page))(-1500, 0)));

    show([NEAR], 20);
    await shows(page, "#hazards", /last known position.*is lost, and is carried on/);
    assert.deepEqual(await column(page, 2), ["Lost: SART", `Lost: ${MARKUP}`, "Near"]);
    await ringsUntilSilenced(page);
    sources.own = { ...sources.own, isLost: true };
    show([NEAR]);
    await shows(page, "#hazards", "Own position is lost");
    await shows(page, "#link", "Live, no position");
    await ringsUntilSilenced(phone);
    await shows(page, "#more-alarms", "1 more");

    await page.getByRole("button", { name: "Clear" }).click();
    await page.getByRole("button", { name: "Really clear?" }).click();
    await shows(phone, "#hazards", /^Own position is lost/);
    await server.close();
    await shows(page, "#link", "Stale");
    await ringsUntilSilenced(page, [page]);
    await phone.locator("#alarm.ringing").waitFor();
  });

  test("a caution shows, does not ring, and takes the green from the page", async (t) => {
    const { url, show } = await serve(t);
    const message = `Sensor "${MARKUP}" has fallen silent`;
    const alarm = { id: "a", kind: "silent-sensor", priority: "caution", state: "active", message };
    show([MOORED], { own: OWN, alarms: [alarm] });
    const page = await open(t, url);
    await shows(page, "#hazards", message);
    await shows(page, "#link", "Live, sensor silent");
    assert.equal(await page.getAttribute("body", "data-link"), "impaired");
    assert.equal(await page.locator("#alarm.ringing").count(), 0);
  });

  test("trails are there when the page opens", { timeout: 120_000 }, async (t) => {
    const { url, show, server } = await serve(t);
    for (let time = 500; time < 1000; time++) {
      server.trails.add(time, [{ ...MOORED, x: 3 * (time - 1000), y: 1000 + time }]);
    }
    show([MOORED]);
    const page = await open(t, url);
    await shows(page, "#count", "1 track");
    const at = await rulerOf(page);
    while (!(await hasInk(page, "trail", at(-1200, 1600)))) t.signal.throwIfAborted();
    await page.click("#layers summary");
    await page.selectOption("[name=trailSeconds]", "120");
    assert.ok(!(await hasInk(page, "trail", at(-1200, 1600))));
  });

  test("tracks are coloured by class or by altitude, and the night is black", async (t) => {
    const { url, show } = await serve(t);
    show([
      { ...MOORED, class: "tug", alt: 0 },
      { track: 5, x: 2000, y: 2000, class: "aircraft", alt: 350 },
    ]);
    const page = await open(t, url, { colorScheme: "dark" });
    await shows(page, "#legend", "aircrafttug");
    const at = await rulerOf(page);
    const hasInks = async (low, high) =>
      (await hasInk(page, low, at(0, 2000))) && hasInk(page, high, at(2000, 2000));
    assert.ok(await hasInks("series-2", "series-0"));
    await page.click("#layers summary");
    await page.selectOption("[name=colourBy]", "altitude");
    await shows(page, "#legend", "under 100 m100 m+200 m+300 m+");
    assert.ok(await hasInks("band-0", "band-3"));
    await page.click("#theme");
    await page.reload();
    const background = () => getComputedStyle(document.body).backgroundColor;
    assert.equal(await page.evaluate(background), "rgb(0, 0, 0)");
  });

  test("a phone shows the harbour's danger, with its whole name and its TCPA", async (t) => {
    const demo = start(["demo", "harbour", "--no-priority", "--view", "0"]);
    t.after(demo.stop);
    const page = await open(t, await demo.address, PHONE);
    await shows(page, "#credit", "Natural Earth");
    await shows(page, "#hazards", /Distress: Man overboard.*collision with PRIDE OF THE SOLENT/);
    assert.equal(await page.isVisible("#tabs"), true);
    const layout = await page.evaluate(() => {
      const [, name, , , , tcpa] = document.querySelectorAll("#tracks tbody tr")[1].cells;
      const parts = [tcpa, ...document.querySelectorAll("header > *, .tools > *, #acknowledge")];
      const { scrollWidth, scrollHeight } = document.documentElement;
      return {
        name: name.scrollWidth <= name.clientWidth && name.textContent,
        areInSight: parts.every((part) => part.getBoundingClientRect().right <= 390),
        size: [scrollWidth, scrollHeight],
      };
    });
    assert.deepEqual(layout, { name: "PRIDE OF THE SOLENT", areInSight: true, size: [390, 760] });
    await page.tap("#hazards button:has-text('PRIDE')");
    await shows(page, "#details", /CPA.* in .*Risk\d+%, warning/);
    const [plan, card] = await Promise.all(
      ["#picture", "#details"].map((id) => page.locator(id).boundingBox()),
    );
    assert.ok(plan.height > 300 && card.y >= plan.y + plan.height - 1);
  });
});
