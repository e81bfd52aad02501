// What a cycle of the rpa profile costs: by stage, in bytes, in instructions, and as it grows.
// Bytes and instructions are also counted in three dimensions. Alone, it takes the names of tables:
//   node bench/cycle.js [growth] [budget]
import { execFile, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { getHeapStatistics } from "node:v8";
import { Tracker } from "../dist/index.js";
import { Encoder } from "../dist/intake/encoder.js";
import { Simulation, scaleProfile } from "../dist/lab/simulator.js";
import { toMarkdown } from "../dist/lab/study-markdown.js";
import { Cycle } from "../dist/tracker/cycle.js";
import { STAGES, Stage } from "../dist/tracker/probe.js";
import { mean, median, quantile } from "../dist/util/statistics.js";
import { LOADS } from "./cycle-loads.js";

/** @typedef {import("../dist/lab/study-result.js").Table} Table */

const TARGETS = 200;
/** Before this many cycles, tracks are still sharpening and V8 is still compiling. */
const SETTLING_CYCLES = 100;
const COUNTED_CYCLES = 100;
const rpa = LOADS.rpa.profile;
const hasValgrind = spawnSync("valgrind", ["--version"]).error === undefined;

/** Adds up the time in each stage. */
class StageClock {
  ms = new Float64Array(Stage.Idle + 1);
  stage = Stage.Idle;
  since = 0;

  /** @param {number} stage */
  enter(stage) {
    const now = performance.now();
    this.ms[this.stage] += now - this.since;
    this.stage = stage;
    this.since = now;
  }
}

/** @type {(factor: number, cycles: number) => { stages: number[], ms: number, reports: number, tracks: number }} */
function timeCycles(factor, cycles) {
  const profile = scaleProfile(rpa, factor);
  const simulation = new Simulation(profile, { targets: TARGETS * factor });
  const probe = new StageClock();
  const cycle = new Cycle(profile, { probe });
  const encoder = new Encoder(profile, (record) => cycle.admit(record, 0));
  const samples = [];
  for (let k = 0; k < SETTLING_CYCLES + cycles; k++) {
    const reports = simulation.advance(k / 10);
    probe.ms.fill(0);
    probe.enter(Stage.Intake);
    for (const { report } of reports) encoder.encode(report, 0);
    cycle.time[0] = k / 10;
    cycle.step();
    samples.push({ stages: [...probe.ms.subarray(0, Stage.Idle)], reports: reports.length });
  }
  const settled = samples.slice(SETTLING_CYCLES);
  const { slots, isShown } = cycle.tables.tracks;
  return {
    stages: STAGES.map((_, stage) => median(settled.map(({ stages }) => stages[stage]))),
    ms: median(settled.map(({ stages }) => stages.reduce((sum, ms) => sum + ms))),
    reports: mean(settled.map(({ reports }) => reports)),
    tracks: slots.list.subarray(0, slots.count).filter((track) => isShown[track]).length,
  };
}

/** @type {() => Table} */
function growth() {
  const runs = [
    [1, 300],
    [10, 60],
    [100, 20],
  ].map(([factor, cycles]) => ({ factor, ...timeCycles(factor, cycles) }));
  return {
    title: "Milliseconds a cycle, at constant density",
    note: "Medians. Intake includes checking and encoding the reports.",
    columns: [
      ...["Targets", "Tracks", "Reports"].map((title) => ({ title, digits: 0 })),
      ...[...STAGES, "All", "Per target, over the first's"].map((title) => ({ title, digits: 2 })),
    ],
    rows: runs.map(({ factor, tracks, reports, stages, ms }) => [
      TARGETS * factor,
      tracks,
      reports,
      ...stages,
      ms,
      ms / factor / runs[0].ms,
    ]),
  };
}

/** The heap's growth in each settled step. @type {(load: string) => number[]} */
function allocations(load) {
  const { profile, options } = LOADS[load];
  const simulation = new Simulation(profile, options);
  const tracker = new Tracker(profile);
  const used = () => getHeapStatistics().used_heap_size;
  const bytes = [];
  for (let k = 0; k < 600; k++) {
    for (const { report } of simulation.advance(k / 10)) tracker.push(report);
    const first = used();
    const second = used();
    tracker.step(k / 10);
    bytes.push(Math.max(used() - second - Math.max(second - first, 0), 0));
  }
  return bytes.slice(SETTLING_CYCLES);
}

/** The difference of two runs leaves out Node's start, its compiler and the simulator. @type {(load: string) => Promise<number | null>} */
async function instructions(load) {
  if (!hasValgrind) return null;
  const valgrind = [
    "--tool=cachegrind",
    "--cache-sim=no",
    "--cachegrind-out-file=/dev/null",
    "--smc-check=all-non-file",
  ];
  const node = [
    process.execPath,
    // One major collection in only one of the runs would add a third to the figure.
    "--predictable",
    "--initial-old-space-size=1024",
    "--expose-gc",
    fileURLToPath(new URL("cycle-counted.js", import.meta.url)),
    load,
  ];
  const all = SETTLING_CYCLES + COUNTED_CYCLES;
  const [short, long] = await Promise.all(
    [SETTLING_CYCLES, all].map(async (cycles) => {
      const { stderr } = await promisify(execFile)("valgrind", [
        ...valgrind,
        ...node,
        `${all}`,
        `${cycles}`,
      ]);
      return Number(/I\s+refs:\s+([\d,]+)/.exec(stderr)[1].replaceAll(",", ""));
    }),
  );
  return (long - short) / COUNTED_CYCLES;
}

/** @type {() => Promise<Table>} */
async function budget() {
  console.error("counting instructions, which takes valgrind a few minutes");
  const rows = [];
  for (const load of Object.keys(LOADS)) {
    const bytes = allocations(load);
    const count = await instructions(load);
    rows.push([load, count === null ? null : count / 1e6, median(bytes), quantile(bytes, 0.95)]);
  }
  return {
    title: "The budget, at 200 targets",
    note: hasValgrind ? undefined : "Install valgrind to count instructions.",
    columns: [
      { title: "Load" },
      { title: "Million instructions, push and step", digits: 1 },
      { title: "Bytes a step, median", digits: 0 },
      { title: "95th percentile", digits: 0 },
    ],
    rows,
  };
}

const description = `The rpa profile and its simulated scenario, on Node ${process.versions.node}.`;
const TABLES = { growth, budget };
const tables = [];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TABLES))
  tables.push(await TABLES[name]());
console.log(toMarkdown({ title: "The cycle", description, tables, charts: [] }));
