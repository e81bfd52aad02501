// How long the live page takes over a frame, at 200 and at 2,000 tracks with full trails.
// Headless Chromium draws in software, so a device with a graphics chip does better.
import { showPicture } from "../dist/viewer/picture.js";
import { servePage } from "../dist/viewer/server.js";
import { launchBrowser } from "../test/viewer/support.js";

const OUTPUTS = 30;
const FRAMES = 120;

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
 * Runs in the page. Pans on every frame, and gives the intervals between frames.
 * @type {(frames: number) => Promise<number[]>}
 */
const panForFrames = async (frames) => {
  const times = [];
  for (let frame = 0; frame <= frames; frame++) {
    const key = frame % 2 === 0 ? "ArrowLeft" : "ArrowRight";
    document.querySelector("#picture")?.dispatchEvent(new KeyboardEvent("keydown", { key }));
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, index) => time - times[index]);
};

const browser = await launchBrowser();
console.log("tracks  frames/s while panning  slowest frame in 20 (ms)");
for (const count of [200, 2000]) {
  const server = await servePage({ address: { host: "127.0.0.1", port: 0 } });
  const picture = showPicture(server, { title: "Benchmark", period: 600 });
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(server.url);
  for (let output = 0; output < OUTPUTS; output++) {
    const shown = page.waitForResponse(/update/);
    picture.show(4 * output, tracksAt(count, 4 * output));
    await shown;
  }
  const intervals = (await page.evaluate(panForFrames, FRAMES)).sort((a, b) => a - b);
  const rate = (1000 * FRAMES) / intervals.reduce((sum, ms) => sum + ms);
  const slow = intervals[Math.floor(0.95 * FRAMES)];
  console.log(`${count}`.padStart(6), rate.toFixed(0).padStart(23), slow.toFixed(0).padStart(25));
  await page.close();
  await picture.close();
}
await browser.close();
