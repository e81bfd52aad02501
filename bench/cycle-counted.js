// Makes a load's reports for so many cycles, and tracks the first so many, for valgrind to count.
import { Tracker } from "../dist/index.js";
import { Simulation } from "../dist/lab/simulator.js";
import { LOADS } from "./cycle-loads.js";

const { profile, options } = LOADS[process.argv[2]];
const [made, tracked] = process.argv.slice(3).map(Number);
const simulation = new Simulation(profile, options);
const cycles = Array.from({ length: made }, (_, k) => simulation.advance(k / 10));
const tracker = new Tracker(profile);
globalThis.gc();
for (const [k, reports] of cycles.slice(0, tracked).entries()) {
  for (const { report } of reports) tracker.push(report);
  tracker.step(k / 10);
}
