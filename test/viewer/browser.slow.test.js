import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { Tracker } from "../../dist/index.js";
import { packTracks } from "../../dist/viewer/packed-tracks.js";
import { showPicture } from "../../dist/viewer/picture.js";
import { openReportFile } from "../../dist/viewer/report/report-file.js";
import { servePage } from "../../dist/viewer/server.js";
import { column, pageOpener, painted, shows, skip } from "./pages.js";
import { decitrack, MARKUP, scratchFolder, start } from "./support.js";

const folder = scratchFolder();
const file = (name) => join(folder, name);

/** Three vessels. The middle one lies still at the centre, and the last falls silent. */
function writeHarbour(seconds) {
  const reports = [];
  for (let t = 0; t <= seconds; t += 0.5) {
    reports.push({ t, x: -1000, y: 5 * t, identity: "111", name: "Alder", class: "ferry" });
    reports.push({ t, x: 0, y: 0, identity: "222", name: MARKUP, class: "tug" });
    if (t < seconds - 0.5) reports.push({ t, x: 1000, y: -5 * t, identity: "333", name: "Cedar" });
  }
  const path = file(`harbour-${seconds}.ndjson`);
  writeFileSync(path, reports.map((report) => JSON.stringify(report)).join("\n"));
  const motion = { maxSpeed: 20, maxAcceleration: 0.5 };
  const profile = { learn: false, outputHz: 2, motion, sensors: { [MARKUP]: { period: 0.5 } } };
  writeFileSync(file("profile.json"), JSON.stringify(profile));
  return [path, "--profile", file("profile.json")];
}

async function clickCentre(page) {
  await painted(page);
  await page.click("#picture");
}

describe("in a browser", { skip, concurrency: true }, () => {
  const open = pageOpener();

  async function serve(t, options) {
    const server = await servePage({ address: { host: "127.0.0.1", port: 0 } });
    t.after(() => server.close());
    return {
      url: server.url,
      ...showPicture(server, { title: "Centre", period: 600, ...options }),
    };
  }

  test("the live page selects a track, shows its name as text, and outlives a restart", async (t) => {
    const [input, ...profile] = writeHarbour(600);
    const args = ["run", "--in", input, ...profile, "--no-priority", "--view"];
    const first = start([...args, "0"]);
    t.after(first.stop);
    const address = await first.address;
    const page = await open(t, address);
    await shows(page, "#count", "3 tracks");
    await clickCentre(page);
    await shows(page, "#details", MARKUP);
    assert.match(await page.textContent("#details"), /Identity222.*Classtug.*Difficulty1\.00/);
    assert.equal(await page.locator("img").count(), 0);
    await page.click("#timing");
    await shows(page, "#sensors", MARKUP);
    await shows(page, "#sensors td:nth-child(5)", /^\d+\.\d\d$/);
    await shows(page, "#sensors td:nth-child(6)", /^[1-9]\d*%$/);
    await shows(page, "#cycle", "of 100 ms");
    await shows(page, "#health", /Worst[\d.,]+ ms at \d\d:\d\d:\d\d/);

    await first.kill();
    await shows(page, "#banner", /This picture is \d+ s old.*cannot be reached/);
    assert.equal(await page.textContent("#link"), "Stale");
    const second = start([...args, new URL(address).port]);
    t.after(second.stop);
    await shows(page, "#link", "Live");
    assert.equal(await page.isVisible("#details"), false);
    await shows(page, "#count", "3 tracks");
  });

  test("the live page shows a loss as text, for as long as it lasts", async (t) => {
    const server = await servePage({ address: { host: "127.0.0.1", port: 0 } });
    t.after(() => server.close());
    const scene = { title: "Mast", period: 600, domain: "sea", sensors: [] };
    const show = (time, losses) =>
      server.post(() => ({
        scene,
        frame: { t: time, tracks: packTracks(time, []), looks: [], losses },
      }));
    show(1, [MARKUP]);
    const page = await open(t, server.url);
    await shows(page, "#losses", MARKUP);
    show(2, []);
    await page.locator("#losses").waitFor({ state: "hidden" });
  });

  test("a report is scrubbed, sorted, searched and played from the keyboard", async (t) => {
    const [input] = writeHarbour(20);
    await decitrack("track", input, "--profile", file("profile.json"), "--report", file("r.html"));
    const page = await open(t, pathToFileURL(file("r.html")).href, { colorScheme: "dark" });
    await shows(page, "#clock", "00:00:10.0");
    await shows(page, "#figures", "Cycle time");

    await page.press("#slider", "End");
    await shows(page, "#clock", "00:00:20.0");
    await shows(page, "#tracks .coasting", "Cedar");
    await page.keyboard.type("/ferry\n");
    await shows(page, "#details", "9.7 kn on 000°");
    assert.equal(await page.textContent("#count"), "1 of 3 tracks");
    await page.selectOption("#units", "land");
    await shows(page, "#details", "18.0 km/h");
    await page.fill("#search", "");
    const byName = page.getByRole("button", { name: "Identity" });
    await byName.press("Enter");
    assert.deepEqual(await column(page, 2), [MARKUP, "Alder", "Cedar"]);
    await byName.press("Enter");
    assert.deepEqual(await column(page, 2), ["Cedar", "Alder", MARKUP]);

    await page.press("#picture", "Escape");
    const pictures = [await painted(page)];
    for (const key of ["+", "ArrowLeft", "t", "n"]) {
      await page.keyboard.press(key);
      pictures.push(await painted(page));
    }
    await page.click("#timing");
    await page.uncheck("#sensors input");
    await page.keyboard.press("0");
    const withoutReports = await painted(page);
    await page.check("#sensors input");
    assert.equal(new Set([...pictures, withoutReports, await painted(page)]).size, 7);
    assert.equal(await page.getAttribute("html", "data-theme"), "night");

    await page.locator("#slider").fill("30");
    await shows(page, "#clock", "00:00:15.0");
    await page.press("#slider", " ");
    await shows(page, "#clock", "00:00:20.0");
  });

  test("a tablet shows 2,000 tracks with no cycle behind them, and says when they stop", async (t) => {
    const picture = await serve(t, { period: 0.1 });
    const place = (track) => ({ track, x: 100 * (track % 50), y: 100 * Math.floor(track / 50) });
    picture.show(
      1,
      Array.from({ length: 2000 }, (_, track) => place(track)),
    );
    const page = await open(t, picture.url, {
      viewport: { width: 768, height: 1024 },
      hasTouch: true,
    });
    await shows(page, "#count", "2,000 tracks");
    assert.ok((await column(page, 1)).length < 40);
    await page.press("#tracks table", "End");
    await shows(page, "#tracks [aria-current=true]", "1999");
    assert.equal(await page.isVisible("#tabs"), false);
    const { scrollWidth, scrollHeight } = await page.evaluate(() => {
      const { scrollWidth, scrollHeight } = document.documentElement;
      return { scrollWidth, scrollHeight };
    });
    assert.deepEqual([scrollWidth, scrollHeight], [768, 1024]);
    await shows(page, "#banner", /old.*Nothing new/);
  });

  test("a tap on a pile of tracks opens it, and its tracks can then be picked apart", async (t) => {
    const picture = await serve(t);
    const xs = [0, 10, -10, 50_000, -50_000];
    picture.show(
      1,
      xs.map((x, track) => ({ track, x, y: 0 })),
    );
    const page = await open(t, picture.url, { hasTouch: true });
    await shows(page, "#count", "5 tracks");
    await painted(page);
    await page.tap("#picture");
    await shows(page, "#scale", /^\d m$/);
    await page.click("#deselect");
    const { width, height } = await page.locator("#picture").boundingBox();
    const metres = Number.parseFloat(await page.textContent("#scale"));
    const pixelsAMetre = (await page.locator("#scale").boundingBox()).width / metres;
    const picked = [];
    for (const x of [-10, 0, 10]) {
      await page.tap("#picture", { position: { x: width / 2 + x * pixelsAMetre, y: height / 2 } });
      picked.push(await page.textContent("#details h2"));
    }
    assert.deepEqual(picked, ["Track 2", "Track 0", "Track 1"]);
  });

  test("boxes are drawn in the image's frame, with y down and no compass or metres", async (t) => {
    const high = { left: 100, top: 50, width: 200, height: 300, class: MARKUP };
    const low = { left: 700, top: 400, width: 100, height: 200 };
    const tracker = new Tracker({ sensors: { camera: { kind: "box", period: 0.1 } } });
    for (let frame = 0; frame <= 10; frame++) {
      for (const box of [high, low]) tracker.push({ t: frame / 10, ...box });
      tracker.step(frame / 10);
    }
    const picture = await serve(t, { domain: "image" });
    picture.show(1, tracker.tracks());
    const page = await open(t, picture.url);
    await shows(page, "#count", "2 tracks");
    await painted(page);
    // The view fits 800 by 600 pixels, so this is in the high box, far from its centre.
    const { width, height } = await page.locator("#picture").boundingBox();
    const scale = 0.8 * Math.min(width / 800, height / 600);
    const position = { x: width / 2 - 280 * scale, y: height / 2 - 230 * scale };
    await page.click("#picture", { position });
    await shows(page, "#details", /x 200, y 200 px.*200 × 300 px/);
    await shows(page, "#details", MARKUP);
    await shows(page, "#scale", /^\d+ px$/);
    assert.doesNotMatch(await page.innerText("body"), /Course|Alt\b|°|km|\d m\b/);
  });

  test("altitude and climb are in the table and the details, in the scene's units", async (t) => {
    const picture = await serve(t, { domain: "air" });
    picture.show(1, [{ track: 1, x: 0, y: 0, alt: 304.8, climb: 5.08 }]);
    const page = await open(t, picture.url);
    await shows(page, "#tracks tbody tr", "1,000+1,000");
    await clickCentre(page);
    await shows(page, "#details", "Altitude1,000 ftClimb+1,000 ft/min");
  });

  test("the tile under a track is asked for and drawn", async (t) => {
    const picture = await serve(t, { tiles: { url: "tiles/{z}/{x}/{y}", credit: "© Survey" } });
    const page = await open(t, picture.url);
    const asked = [];
    await page.route("**/tiles/**", (route) => {
      const tile = route.request().url().split("/tiles/")[1];
      // By the usual formula, 50.8° N 1.1° W is in column 16283.9 and row 10998.9 at level 15.
      const fill = asked.push(tile) && tile === "15/16283/10998" ? "red" : "blue";
      const body = `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><path d="M0 0h256v256H0z" fill="${fill}"/></svg>`;
      route.fulfill({ contentType: "image/svg+xml", body });
    });
    picture.show(1, [{ track: 1, x: 0, y: 0 }], { lat: 50.8, lon: -1.1 });
    await shows(page, "#credit", "© Survey");
    await page.waitForFunction(() => {
      const canvas = document.querySelector("#tiles");
      const { data } = canvas
        .getContext("2d")
        .getImageData(canvas.width / 2, canvas.height / 2, 1, 1);
      return data[0] === 255;
    });
    assert.ok(asked.length < 50);
  });

  test("a study's report draws its curves and its tables", async (t) => {
    const axes = { xAxis: { title: "Targets" }, yAxis: { title: "Time (ms)", log: true } };
    const curves = [{ name: MARKUP, y: [0, 2, null, 50] }];
    const report = await openReportFile(file("study.html"));
    await report.write({
      title: "Study",
      description: "",
      histograms: [],
      charts: [{ title: "Speed", ...axes, x: [1, 2, 3, 4], curves }],
      tables: [
        { title: "Totals", columns: [{ title: "Mean", digits: 2 }], rows: [[1.234], [null]] },
      ],
    });
    await report.close();
    const page = await open(t, pathToFileURL(file("study.html")).href);
    await page.hover(".u-over", { position: { x: 1, y: 1 } });
    await shows(page, ".u-legend", `Targets1${MARKUP}`);
    assert.deepEqual(await page.locator(".scroller td").allTextContents(), ["1.23", "–"]);
    assert.equal(await page.isVisible("#view"), false);
  });
});
