import assert from "node:assert/strict";
import { describe, test } from "node:test";
import {
  clickAt,
  hasInk,
  OWN,
  PHONE,
  pageOpener,
  painted,
  photograph,
  rulerOf,
  serve,
  shows,
  skip,
} from "./pages.js";

const SCREENS = {
  tablet: { ...PHONE, viewport: { width: 1024, height: 768 } },
  "upright-tablet": { ...PHONE, viewport: { width: 768, height: 1024 } },
  phone: PHONE,
  "phone-on-its-side": { ...PHONE, viewport: { width: 844, height: 390 } },
  desk: {},
};

const vessel = (track, name, x, y, more) => ({
  ...{ track, name, x, y, identity: `23500000${track}`, class: "cargo", sensors: ["ais"] },
  ...{ range: Math.hypot(x, y), bearing: (360 + (Math.atan2(x, y) * 180) / Math.PI) % 360 },
  ...{ cpa: Math.abs(y), tcpa: x / 5, risk: 0, covXX: 100, covYY: 100, difficulty: 1, ...more },
});
const NEAR = [vessel(1, "Alder", 900, -700), vessel(2, "Birch", -600, -900)];
const FAR = vessel(3, "Cedar", -5000, 6000);
const DANGER = vessel(4, "Damson", 3000, 90, { vx: -5, tcpa: 300, risk: 0.9, warning: true });
const COLLISION = {
  ...{ id: "collision-1", kind: "collision", priority: "alarm", state: "acknowledged" },
  ...{ message: "Risk of collision with Damson", track: 4 },
};

const isCentred = async (page) => {
  await painted(page);
  return (await page.getAttribute("#centre", "aria-pressed")) === "true";
};

/** Pixels to a kilometre. */
const magnificationOf = async (page) => (await rulerOf(page))(1000, 0)[0];

/** Whether nothing lies over the middle of an element, or over some pixels from there. */
const isUncovered = (page, selector, [right, down] = [0, 0]) =>
  page.$eval(
    selector,
    (part, [right, down]) => {
      const { x, y, width, height } = part.getBoundingClientRect();
      return document.elementFromPoint(x + width / 2 + right, y + height / 2 + down) === part;
    },
    [right, down],
  );

/** As WCAG 2 has it. */
function contrastOf(...colours) {
  const linear = (share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4);
  const [darker, lighter] = colours
    .map((hex) => hex.slice(1).replace(/^(.)(.)(.)$/, "$1$1$2$2$3$3"))
    .map((hex) => hex.match(/../g).map((byte) => linear(Number.parseInt(byte, 16) / 255)))
    .map(([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue)
    .sort((a, b) => a - b);
  return (lighter + 0.05) / (darker + 0.05);
}

describe("at the helm", { skip }, () => {
  const open = pageOpener();

  async function openOn(t, screen, tracks, frame) {
    const served = await serve(t);
    served.show(tracks, frame);
    const page = await open(t, served.url, screen);
    await shows(page, "#count", `${tracks.length} tracks`);
    return { ...served, page };
  }

  for (const [name, screen] of Object.entries(SCREENS)) {
    test(`${name}: the chosen vessel and own ship both stay in view`, async (t) => {
      const { page, show } = await openOn(t, screen, [...NEAR, FAR]);
      const before = await magnificationOf(page);
      await page.click("#tracks td:text('Cedar')");
      for (const far of [FAR, { ...FAR, x: 4000, y: 14_000 }]) {
        show([...NEAR, { ...far, name: `Cedar at ${far.y}` }]);
        await shows(page, "#details", `Cedar at ${far.y}`);
        const at = (await rulerOf(page))(far.x, far.y);
        assert.ok(await hasInk(page, "selected", at));
        assert.ok(await isUncovered(page, "#picture", at));
        assert.ok((await isCentred(page)) && (await isUncovered(page, "#picture")));
        if (far === FAR) await photograph(page, `chosen-${name}`);
      }
      assert.ok(await isUncovered(page, "#deselect"));
      await page.click("#deselect");
      assert.equal(await page.isVisible("#details"), false);
      assert.equal(await magnificationOf(page), before);
    });
  }

  test("a clumsy pinch keeps Centre, a drag ends it, and a reload keeps either view", async (t) => {
    const { page } = await openOn(t, SCREENS.tablet, NEAR);
    const before = await magnificationOf(page);
    const devTools = await page.context().newCDPSession(page);
    const touch = async (type, ...lefts) => {
      const touchPoints = lefts.map((x, id) => ({ id, x, y: 250 }));
      await devTools.send("Input.dispatchTouchEvent", { type, touchPoints });
      await painted(page);
    };
    // One finger slides before the other lands, and again after the other has left.
    await touch("touchStart", 140);
    await touch("touchMove", 100);
    await touch("touchStart", 100, 300);
    await touch("touchMove", 100, 200);
    await devTools.send("Input.dispatchTouchEvent", {
      type: "touchEnd",
      touchPoints: [{ id: 1, x: 200, y: 250 }],
    });
    await touch("touchMove", 150);
    await touch("touchEnd");
    const reload = async () => {
      await page.reload();
      await shows(page, "#count", "2 tracks");
    };
    for (const then of [reload, () => touch("touchStart", 100)]) {
      assert.ok(await isCentred(page));
      assert.ok(Math.abs((await magnificationOf(page)) / before - 0.5) < 0.01);
      await then();
    }
    await touch("touchMove", 200);
    await touch("touchEnd");
    await reload();
    assert.equal(await isCentred(page), false);
    const [right, down] = (await rulerOf(page))(900, -700);
    assert.ok(await hasInk(page, "series-0", [right + 100, down]));
  });

  test("after Follow, the view goes back to own ship at the chosen scale", async (t) => {
    const { page } = await openOn(t, SCREENS.desk, [...NEAR, FAR]);
    await painted(page);
    await page.click("#zoom-in");
    const chosen = await magnificationOf(page);
    await page.click("#tracks td:text('Cedar')");
    await page.click("#follow");
    await page.click("#zoom-in");
    assert.ok(!(await isCentred(page)) && (await hasInk(page, "selected")));
    await page.click("#deselect");
    assert.ok(await isCentred(page));
    assert.equal(await magnificationOf(page), chosen);
  });

  test("an arrow points to a danger that is out of sight, and a tap brings it in", async (t) => {
    const frame = { own: OWN, alarms: [COLLISION] };
    const { page } = await openOn(t, SCREENS.tablet, [...NEAR, FAR, DANGER], frame);
    await shows(page, "#hazards", "1.62 NM at 088°, CPA 0.05 NM in 5 min");
    await shows(page, "#tracks .hazard", "1.62088°0.055:00");
    await painted(page);
    await page.tap("#zoom-in");
    await page.tap("#theme");
    await page.tap("#theme");
    const { width } = await page.locator("#picture").boundingBox();
    const arrow = [width / 2 - 20, (-(width / 2 - 20) * DANGER.y) / DANGER.x];
    assert.ok(await hasInk(page, "alarm", arrow));
    await photograph(page, "arrow-at-night");
    await clickAt(page, arrow);
    await shows(page, "#details", /Damson.*CPA0.05 NM in 5 min/);
    assert.ok(await hasInk(page, "alarm", (await rulerOf(page))(DANGER.x, DANGER.y)));
  });

  test("the range rings stand out by 3 to 1 from sea and land, in every palette", async (t) => {
    const { page } = await openOn(t, SCREENS.desk, NEAR);
    for (const palette of ["light", "dark", "night"]) {
      assert.equal(await page.getAttribute("html", "data-theme"), palette);
      assert.ok(await hasInk(page, "ring", (await rulerOf(page))(-300, 400)), "the 500 m ring");
      const [ring, ...grounds] = await page.$eval("html", (root) =>
        ["ring", "plan", "land"].map((ink) => getComputedStyle(root).getPropertyValue(`--${ink}`)),
      );
      for (const ground of grounds) assert.ok(contrastOf(ring, ground) >= 3, palette);
      await page.click("#theme");
    }
  });

  test("a stale picture says so in the bar, and withdraws its closest approaches", async (t) => {
    const frame = { own: OWN, alarms: [COLLISION] };
    for (const [name, tracks, given] of [
      ["stale-danger", [...NEAR, DANGER], frame],
      ["stale-calm", NEAR],
    ]) {
      const { page, server } = await openOn(t, PHONE, tracks, given);
      await page.keyboard.press("n");
      await shows(page, "#details", "CPA");
      assert.equal(await page.isVisible("#stopped"), false);
      await server.close();
      await shows(page, "#alarm.ringing #stopped", "no collision can be warned of");
      assert.doesNotMatch(await page.innerText("#view"), /CPA|Risk\s\d/);
      await photograph(page, name);
    }
  });

  test("a replay that ends says so, and does not ring", async (t) => {
    const frame = { own: OWN, alarms: [{ ...COLLISION, state: "active" }] };
    const { page, server } = await openOn(t, SCREENS.tablet, [...NEAR, DANGER], frame);
    await page.locator("#alarm.ringing").waitFor();
    await server.end();
    await shows(page, "#link", "Ended");
    const retried = page.waitForEvent("requestfailed").then(() => page.waitForEvent("request"));
    await server.close();
    await retried;
    assert.equal(await page.innerText("#banner"), "The replay has ended.");
    assert.equal(await page.locator("#alarm.ringing").count(), 0);
    await photograph(page, "ended");
  });
});
