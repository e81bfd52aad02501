// What it costs to start: the first Tracker of a process, an idle live tracker, and a loop that dies.
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { parseProfile } from "../dist/intake/parse-profile.js";
import { Simulation } from "../dist/lab/simulator.js";
import { toMarkdown } from "../dist/lab/study-markdown.js";
import { Runtime } from "../dist/realtime/runtime.js";
import { median } from "../dist/util/statistics.js";
import { LOADS } from "./cycle-loads.js";

/** Longer than the time within which a second death counts as a relapse. */
const SETTLING_MS = 6000;
const IDLE_MS = 30_000;
const QUIET = { note() {}, onOutput() {} };

/** Of all threads, the compiler's too. @type {() => number} */
function firstTrackerMs() {
  const script = `
    import { Tracker } from "${new URL("../dist/index.js", import.meta.url)}";
    new Tracker();
    const { user, system } = process.cpuUsage();
    console.log((user + system) / 1e3);`;
  return Number(execFileSync(process.execPath, ["--input-type=module", "--eval", script]));
}

/** @type {() => Promise<number>} */
async function idlePercent() {
  const runtime = await Runtime.start(parseProfile(), QUIET);
  await sleep(IDLE_MS);
  const before = process.cpuUsage();
  await sleep(IDLE_MS);
  const { user, system } = process.cpuUsage(before);
  runtime.stop();
  await runtime.ended;
  return (user + system) / (10 * IDLE_MS);
}

/** @type {(deaths: number) => Promise<number[]>} */
async function missesAfterDeaths(deaths) {
  const { profile, options } = LOADS.rpa;
  const simulation = new Simulation(profile, options);
  const runtime = await Runtime.start(profile, { ...QUIET, startTime: 0 });
  const feeding = setInterval(() => {
    const now = runtime.clock.now();
    for (const { report } of simulation.advance(now))
      runtime.encoder.encode({ ...report, arrival: now }, 0);
  }, 100);
  await sleep(SETTLING_MS);
  const misses = [];
  while (misses.length < deaths) {
    const before = runtime.stats().deadlineMisses;
    runtime.threads.inject("loop-death");
    await sleep(SETTLING_MS);
    misses.push(runtime.stats().deadlineMisses - before);
  }
  clearInterval(feeding);
  runtime.stop();
  await runtime.ended;
  return misses;
}

const misses = await missesAfterDeaths(3);
const table = {
  title: "Starting, idling and restarting",
  columns: [{ title: "What" }, { title: "Measured", digits: 1 }],
  rows: [
    ["Processor milliseconds to the first Tracker", median([1, 2, 3].map(firstTrackerMs))],
    ["Per cent of a core, with no reports", await idlePercent()],
    ["Deadlines missed when the loop dies under rpa, median of 3", median(misses)],
    ["The same, at worst", Math.max(...misses)],
  ],
};
const description = `On Node ${process.versions.node}.`;
console.log(toMarkdown({ title: "The start", description, tables: [table], charts: [] }));
