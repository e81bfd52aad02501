// Prints what Tracker.step allocates with one method, once V8 has compiled it: the heap's growth in the
// median cycle, and the growth of all buffers.
import { readFileSync } from "node:fs";
import { Tracker } from "../../dist/index.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { CASES } from "../../dist/lab/cases.js";
import { Simulation } from "../../dist/lab/simulator.js";
import { growthIn } from "../heap-growth.js";

const rpa = JSON.parse(readFileSync(new URL("../../profiles/rpa.json", import.meta.url)));

function measure(name, written, cycles, every, options = { targets: 200 }) {
  const profile = parseProfile({ ...written, association: { method: process.argv[2] } });
  const simulation = new Simulation(profile, options);
  const tracker = new Tracker(profile);
  const growth = [];
  globalThis.gc();
  globalThis.gc();
  const before = process.memoryUsage().arrayBuffers;
  for (let cycle = 0; cycle < cycles; cycle++) {
    for (const { report } of simulation.advance(cycle * every)) tracker.push(report);
    const step = () => tracker.step(cycle * every);
    growth.push(Math.max(growthIn(step), 0));
  }
  return {
    name,
    bytes: growth.slice(cycles / 2).sort((a, b) => a - b)[cycles / 4],
    grown: Math.max(process.memoryUsage().arrayBuffers - before, 0),
    tracks: tracker.tracks().length,
  };
}

const runs = [measure("mixed", CASES.mixed.profile, 400, 0.5)];
// At full load, multiscan falls back on JVC.
if (process.argv[2] === "multiscan") runs.push(measure("rpa", rpa, 300, 0.1));
if (process.argv[2] === "jvc") {
  const options = { ...CASES.clouds.options, targets: 200 };
  const radar = { ...CASES.clouds.profile.sensors.radar, points: 8 };
  const profile = { ...CASES.clouds.profile, area: [-150, -150, 150, 150], sensors: { radar } };
  runs.push(measure("clouds", profile, 400, 0.1, options));
}
console.log(JSON.stringify(runs));
