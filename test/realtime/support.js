import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../../dist/lab/random.js";

/** Long enough for the busiest machine. No test waits for it unless it is failing. */
const PATIENCE_MS = 90_000;

/** Returns a function that gives paths in a folder that goes when the test file ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "decitrack-"));
  after(() => rmSync(folder, { recursive: true }));
  return (name) => join(folder, name);
}

/** Waits until `look` gives something, and returns that. */
export async function until(look) {
  for (const startMs = performance.now(); performance.now() - startMs < PATIENCE_MS; ) {
    const found = await look();
    if (found) return found;
    await sleep(10);
  }
  throw new Error(`never happened: ${look}`);
}

export const SIGMA = 5;

/** Tracks outlive any pause that a loaded machine may put between two reports. */
export const PROFILE = {
  outputHz: 10,
  area: [-5000, -5000, 5000, 5000],
  capacity: { tracks: 128, reportsPerCycle: 256, sensors: 2 },
  maxCoast: 60,
  motion: { maxSpeed: 35, maxAcceleration: 5 },
  association: { method: "jvc" },
  sensors: { eye: { period: 0.1, pd: 0.9, clutterPerScan: 0.1, sigma: { position: SIGMA } } },
};

/** Where three targets that are far apart stand at a time. */
export const loners = (t) =>
  [1000, 2000, 3000].map((x) => ({ x, y: 1000 + 200 * Math.sin(t / 50) }));

/** Thirty targets in a line, so near that their gates form one cluster for the solver's thread. */
export const crowd = () => Array.from({ length: 30 }, (_, k) => ({ x: 2.5 * SIGMA * k, y: -1000 }));

/** Returns a function that gives one noisy scan of some places. */
export function scanner(seed = 1) {
  const random = new Random(seed);
  const noisy = (value) => value + random.uniform(-SIGMA, SIGMA);
  return (t, places) => places.map(({ x, y }) => ({ t, x: noisy(x), y: noisy(y) }));
}

/** The numbers of the tracks on the loners, from west to east, once each has exactly one. */
export function lonerNumbers(tracks) {
  const near = loners(0).map(({ x }) => tracks.filter((track) => Math.abs(track.x - x) < 100));
  return near.every(({ length }) => length === 1) ? near.map(([{ track }]) => track) : undefined;
}
