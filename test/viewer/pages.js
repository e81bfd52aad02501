// What the tests in a browser share.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, before } from "node:test";
import { packTracks } from "../../dist/viewer/packed-tracks.js";
import { servePage } from "../../dist/viewer/server.js";
import { browserPath, launchBrowser } from "./support.js";

export const skip =
  !browserPath && !process.env.CI && "no Chromium: the page is not tested in a browser";
const PATIENCE_MS = 60_000;

export const PHONE = { viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true };

/** Own ship heads east at 5 m/s. */
export const OWN = { x: 0, y: 0, north: 0, velocity: [5, 0], heading: 90, identity: "200000009" };

export const shows = (page, selector, hasText) =>
  page.locator(selector, { hasText }).first().waitFor();

export const column = (page, index) =>
  page.locator(`#tracks td:nth-child(${index})`).allTextContents();

/** The plan's pixels, once it has been painted. */
export const painted = (page) =>
  page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    return document.querySelector("#picture").toDataURL();
  });

/** Whether the plan has a colour of the theme within three pixels of a point, given from its centre. */
export async function hasInk(page, ink, [right, down] = [0, 0]) {
  await painted(page);
  return page.evaluate(
    ([ink, right, down]) => {
      const canvas = document.querySelector("#picture");
      const hex = getComputedStyle(canvas).getPropertyValue(`--${ink}`).trim();
      const swatch = new OffscreenCanvas(1, 1).getContext("2d");
      swatch.fillStyle = hex;
      swatch.fillRect(0, 0, 1, 1);
      const wanted = swatch.getImageData(0, 0, 1, 1).data.slice(0, 3);
      const [left, top] = [canvas.width / 2 + right - 3, canvas.height / 2 + down - 3];
      const { data } = canvas.getContext("2d").getImageData(left, top, 7, 7);
      return Array.from({ length: 49 }, (_, at) => data.subarray(4 * at, 4 * at + 4)).some(
        (pixel) => pixel[3] > 40 && wanted.every((value, k) => Math.abs(value - pixel[k]) < 8),
      );
    },
    [ink, right, down],
  );
}

/** A function from metres right of and above the plan's centre to pixels from it, by the scale bar. */
export async function rulerOf(page) {
  await painted(page);
  const [length, unit] = (await page.textContent("#scale")).split(" ");
  const { width } = await page.locator("#scale").boundingBox();
  const pixels = width / (Number(length) * { m: 1, km: 1000, NM: 1852 }[unit]);
  return (right, up) => [right * pixels, -up * pixels];
}

/** A click on the plan, at some pixels from its centre. */
export async function clickAt(page, [right, down]) {
  const { width, height } = await page.locator("#picture").boundingBox();
  await page.click("#picture", { position: { x: width / 2 + right, y: height / 2 + down } });
}

/** Keeps a screenshot for a person to look at, if DECITRACK_SCREENSHOTS names a folder. */
export async function photograph(page, name) {
  const folder = process.env.DECITRACK_SCREENSHOTS;
  if (folder)
    await painted(page).then(() => page.screenshot({ path: join(folder, `${name}.png`) }));
}

/** A page whose outputs the test makes. They are so rare that the picture never goes stale. */
export async function serve(t, more = {}) {
  const server = await servePage({ address: { host: "127.0.0.1", port: 0 } });
  t.after(() => server.close());
  const scene = { title: "", period: 600, domain: "sea", sensors: [], hasOwnShip: true, ...more };
  let time = 1000;
  const show = (tracks, frame = { own: OWN }) => {
    const t = time++;
    server.post(() => ({
      scene,
      frame: { t, tracks: packTracks(t, tracks), looks: [], ...frame },
    }));
  };
  return { server, show, url: server.url };
}

/** Gives a suite a browser. A page's test fails on any error, dialog, or request to another place. */
export function pageOpener() {
  let browser;
  before(async () => {
    browser = await launchBrowser();
  });
  after(() => browser?.close());
  return async (t, url, options = {}) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
    const faults = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
    page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
    t.after(async () => {
      await page.close();
      assert.deepEqual(faults, []);
    });
    await page.goto(url);
    return page;
  };
}
