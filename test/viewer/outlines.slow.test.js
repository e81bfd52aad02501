import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import geodesic from "geographiclib-geodesic";
import { Random } from "../../dist/lab/random.js";
import { Plane } from "../../dist/model/geodesy.js";
import {
  clickAt,
  hasInk,
  OWN,
  pageOpener,
  photograph,
  rulerOf,
  serve,
  shows,
  skip,
} from "./pages.js";
import { decitrack, scratchFolder } from "./support.js";

const folder = scratchFolder();

describe("things that have a size", { skip }, () => {
  const open = pageOpener();

  test("a hull lies to scale where GeographicLib puts it, however the plan turns", async (t) => {
    // So far from the origin, north is turned by 18° on the plane.
    const [origin, centre] = [
      { lat: 60, lon: 0 },
      { lat: 65, lon: 20 },
    ];
    const plane = new Plane(origin);
    const placeAt = (azimuth, metres) => {
      const { lat2, lon2 } = geodesic.Geodesic.WGS84.Direct(
        centre.lat,
        centre.lon,
        azimuth,
        metres,
      );
      const { x, y } = plane.project(lat2, lon2);
      return { x, y };
    };
    const own = { ...OWN, ...placeAt(180, 300) };
    const { url, show } = await serve(t, { origin });
    show([{ track: 1, ...placeAt(0, 0), length: 300, breadth: 48, heading: 70 }], { own });
    const page = await open(t, url);
    await shows(page, "#count", "1 track");
    await page.click("#layers summary");
    await page.uncheck("[name=coast]");
    await page.click("#layers summary");
    const ruler = await rulerOf(page);
    const northUp = ({ x, y }) => ruler(x - own.x, y - own.y);
    const headingUp = ({ x, y }) => ruler(own.y - y, x - own.x);
    for (const at of [northUp, headingUp]) {
      assert.ok(await hasInk(page, "track", at(placeAt(70, 145))), "the bow");
      assert.ok(await hasInk(page, "track", at(placeAt(250, 145))), "the stern");
      assert.ok(!(await hasInk(page, "track", at(placeAt(70, 165)))), "ahead of the bow");
      assert.ok(!(await hasInk(page, "track", at(placeAt(340, 40)))), "abeam");
      await page.keyboard.press("h");
    }
    await clickAt(page, northUp(placeAt(70, 130)));
    await shows(page, "#details", "Size300 × 48.0 m, heading 070°");
    await photograph(page, "hull");
  });

  test("two people in a room are told apart, and measured in centimetres", async (t) => {
    const { url, show } = await serve(t, { domain: "room", hasOwnShip: false });
    const person = { y: 0, length: 0.62, breadth: 0.34, covXX: 0.001, covYY: 0.001 };
    show(
      [
        { ...person, track: 1, x: -0.4, vy: 1.1, heading: 90, range: 0.4, bearing: 270 },
        { ...person, track: 2, x: 0.4, range: 0.4, bearing: 90, alt: 0.9 },
      ],
      {},
    );
    const page = await open(t, url);
    await shows(page, "#tracks tbody tr", "0.40270°");
    await shows(page, "#tracks td", /^0\.9$/);
    await shows(page, "#scale", /^[12] m$/);
    const at = await rulerOf(page);
    assert.ok(await hasInk(page, "track", at(0.4, 0.28)), "with no heading, it is a circle");
    assert.ok(!(await hasInk(page, "track", at(0, 0))));
    await clickAt(page, at(-0.68, 0));
    await shows(page, "#details", /1\.1 m\/s.*Size0\.62 × 0\.34 m, heading 090°.*0\.40\sm\sW/);
    await photograph(page, "room");
  });

  test("a lone walker's report opens at the scale of a room, in metres a second", async (t) => {
    const [input, report] = ["walk.csv", "walk.html"].map((name) => join(folder, name));
    const random = new Random(1);
    const rows = Array.from({ length: 300 }, (_, scan) => {
      const [x, y] = [2 * Math.sin(scan / 20), 3 + Math.cos(scan / 20)];
      return `${scan / 10},${x + 0.03 * random.normal()},${y + 0.03 * random.normal()}`;
    });
    writeFileSync(input, ["t,x,y", ...rows].join("\n"));
    await decitrack("track", input, "--report", report);
    const page = await open(t, pathToFileURL(report).href);
    await shows(page, "#count", "1 track");
    await shows(page, "#scale", /^[12] m$/);
    await shows(page, "#key", "trails 15 s");
    await shows(page, "#tracks thead", "m/s");
    await photograph(page, "walker");
  });
});
