// Makes the reports of so many cycles, and tracks the first so many, for valgrind to count.
import { Tracker } from "../dist/index.js";
import { loadProfile } from "../dist/io/session/profiles.js";
import { Simulation } from "../dist/lab/simulator.js";

const [made, tracked] = process.argv.slice(2).map(Number);
const profile = loadProfile("rpa");
const simulation = new Simulation(profile, { targets: 200 });
const cycles = Array.from({ length: made }, (_, k) => simulation.advance(k / 10));
const tracker = new Tracker(profile);
globalThis.gc();
for (const [k, reports] of cycles.slice(0, tracked).entries()) {
  for (const { report } of reports) tracker.push(report);
  tracker.step(k / 10);
}
