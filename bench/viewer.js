// How long the live page takes over a frame, at 200 and at 2,000 tracks with full trails, over
// a coast. Headless Chromium draws in software, so a device with a graphics chip does better.
import { showPicture } from "../dist/viewer/picture.js";
import { servePage } from "../dist/viewer/server.js";
import { launchBrowser } from "../test/viewer/support.js";

const OUTPUTS = 30;
const FRAMES = 120;
const SOLENT = { lat: 50.6, lon: -1.5 };

/** @type {(count: number, t: number) => import("../dist/viewer/packed-tracks.js").PlainTrack[]} */
const tracksAt = (count, t) =>
  Array.from({ length: count }, (_, track) => {
    const heading = track + t / 200;
    const [vx, vy] = [15 * Math.sin(heading), 15 * Math.cos(heading)];
    const x = ((track * 7919) % 60_000) - 200 * vy;
    const y = ((track * 104_729) % 40_009) + 200 * vx;
    const status = track % 10 === 0 ? "coasting" : "confirmed";
    return { track, x, y, vx, vy, covXX: 2500, covYY: 900, status, identity: `V${track}` };
  });

/**
 * Runs in the page. Pans on every frame, and gives the milliseconds that they took.
 * @type {(frames: number) => Promise<number>}
 */
const panForFrames = async (frames) => {
  const startMs = performance.now();
  for (let frame = 0; frame < frames; frame++) {
    const key = frame % 2 === 0 ? "ArrowLeft" : "ArrowRight";
    document.querySelector("#picture")?.dispatchEvent(new KeyboardEvent("keydown", { key }));
    await new Promise(requestAnimationFrame);
  }
  return performance.now() - startMs;
};

const browser = await launchBrowser();
const devTools = await browser.newBrowserCDPSession();

/** Of all the browser's processes. Unlike the frame rate, it holds on a busy machine. */
async function cpuMs() {
  const { processInfo } = await devTools.send("SystemInfo.getProcessInfo");
  return 1000 * processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

console.log("tracks  frames/s while panning  CPU ms a frame");
for (const count of [200, 2000]) {
  const server = await servePage({ address: { host: "127.0.0.1", port: 0 } });
  const picture = showPicture(server, { title: "Benchmark", period: 600 });
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(server.url);
  for (let output = 0; output < OUTPUTS; output++) {
    const shown = page.waitForResponse(/update/);
    picture.show(4 * output, tracksAt(count, 4 * output), SOLENT);
    await shown;
  }
  await page.locator("#credit", { hasText: "Coast" }).waitFor();
  const before = await cpuMs();
  const rate = (1000 * FRAMES) / (await page.evaluate(panForFrames, FRAMES));
  const cost = ((await cpuMs()) - before) / FRAMES;
  console.log(`${count}`.padStart(6), rate.toFixed(0).padStart(23), cost.toFixed(1).padStart(15));
  await page.close();
  await picture.close();
}
await browser.close();
