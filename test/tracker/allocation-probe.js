// Prints what Tracker.step allocates with one method: the 95th percentile of the heap's growth, since
// V8's compiler takes from the heap now and then, and the growth of all buffers.
import { readFileSync } from "node:fs";
import { getHeapStatistics } from "node:v8";
import { Tracker } from "../../dist/index.js";
import { CASES } from "../../dist/lab/cases.js";
import { Simulation } from "../../dist/lab/simulator.js";
import { parseProfile } from "../../dist/model/parse-profile.js";

const rpa = JSON.parse(readFileSync(new URL("../../profiles/rpa.json", import.meta.url)));
const used = () => getHeapStatistics().used_heap_size;

function measure(name, written, cycles, every) {
  const profile = parseProfile({ ...written, association: { method: process.argv[2] } });
  const simulation = new Simulation(profile, { targets: 48 });
  const tracker = new Tracker(profile);
  const growth = [];
  globalThis.gc();
  globalThis.gc();
  const before = process.memoryUsage().arrayBuffers;
  for (let cycle = 0; cycle < cycles; cycle++) {
    const t = cycle * every;
    for (const { report } of simulation.advance(t)) tracker.push(report);
    const first = used();
    const second = used();
    tracker.step(t);
    growth.push(used() - second - (second - first));
  }
  const grown = Math.max(process.memoryUsage().arrayBuffers - before, 0);
  const later = growth.slice(cycles / 2).sort((a, b) => a - b);
  return {
    name,
    bytes: later[Math.floor(0.95 * later.length)],
    grown,
    tracks: tracker.tracks().length,
  };
}

console.log(
  JSON.stringify([measure("rpa", rpa, 400, 0.1), measure("mixed", CASES.mixed.profile, 600, 0.5)]),
);
