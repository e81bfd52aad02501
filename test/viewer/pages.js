// What the tests in a browser share.
import assert from "node:assert/strict";
import { after, before } from "node:test";
import { browserPath, launchBrowser } from "./support.js";

export const skip =
  !browserPath && !process.env.CI && "no Chromium: the page is not tested in a browser";
const PATIENCE_MS = 60_000;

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
