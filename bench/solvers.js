// Times assign(), kBest() and partition() against their peers, and checks that the answers agree.
//   node bench/solvers.js [assign] [k-best] [partition] [auction]
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import loadHighs from "highs";
import { linearSumAssignment } from "linear-sum-assignment";
import { munkres } from "munkres";
import { AssignmentSolver, assign, kBest, partition } from "../dist/assign/index.js";
import { vectorPath } from "../dist/assign/vector-path.js";
import { Random } from "../dist/lab/random.js";
import { asProgramme, association, EXACTLY, randomSets } from "../test/assign/set-problems.js";
import { LOADS } from "./cycle-loads.js";
import { COUNTED_SECONDS, countRows } from "./solvers-auction.js";
import {
  asRows,
  blocks,
  digits,
  equalRows,
  gated,
  geometric,
  macholWien,
  uniform,
} from "./solvers-problems.js";

/** @import { Matrix } from "./solvers-problems.js" */
/** @typedef {{ ms: number, totals: number[] }} Timing A solve's time, and each input's total. */

/** No further pass starts after this long. */
const BUDGET_MS = 500;
const HIGHS_LIMIT_SECONDS = 10;

/**
 * The fastest of some passes over the inputs.
 * @type {<Input>(inputs: Input[], solve: (input: Input) => number) => Timing}
 */
function time(inputs, solve) {
  const timing = { ms: Infinity, totals: [0] };
  for (let spentMs = 0; spentMs < BUDGET_MS; ) {
    const startMs = performance.now();
    timing.totals = inputs.map(solve);
    const ms = performance.now() - startMs;
    timing.ms = Math.min(timing.ms, ms / inputs.length);
    spentMs += ms;
  }
  return timing;
}

const hasScipy = spawnSync("python3", ["-c", "import scipy"]).status === 0;

/** @type {(matrices: Matrix[]) => Timing | undefined} */
function timeScipy(matrices) {
  if (!hasScipy) return undefined;
  const shapes = matrices.map(({ rows, columns, data, offsets }) => {
    return { rows, columns, pairs: data.length, sparse: offsets !== undefined };
  });
  const arrays = matrices.flatMap(({ data, offsets, indices }) => [data, offsets, indices]);
  const input = Buffer.concat([
    Buffer.from(`${JSON.stringify({ shapes, budgetMs: BUDGET_MS })}\n`),
    ...arrays.flatMap((array) => (array ? [Buffer.from(array.buffer)] : [])),
  ]);
  const script = fileURLToPath(new URL("solvers-scipy.py", import.meta.url));
  const { stdout } = spawnSync("python3", [script], { input, stdio: ["pipe", "pipe", "inherit"] });
  return JSON.parse(stdout.toString());
}

/** @type {(value: number) => string} */
const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });

/** @type {(name: string, ...cells: string[]) => void} */
const printRow = (name, ...cells) =>
  console.log(name.padEnd(34) + cells.map((cell) => cell.padStart(13)).join(""));

/**
 * How many times as long the peer takes. A peer that finds a better total fails the benchmark.
 * @type {(ours: Timing, peer: Timing | undefined) => string}
 */
function ratio(ours, peer) {
  if (peer === undefined) return "-";
  const excesses = peer.totals.map(
    (total, at) => (total - ours.totals[at]) / (1 + Math.abs(total)),
  );
  if (excesses.some((excess) => excess < -1e-9)) throw new Error("a peer found a better total");
  const isOptimal = excesses.every((excess) => excess < 1e-9);
  return `${isOptimal ? "" : "(worse) "}${figure(peer.ms / ours.ms)}×`;
}

/** @type {(costs: number[][]) => number} */
const byMunkres = (costs) => munkres(costs).reduce((sum, [i, j]) => sum + costs[i][j], 0);

/** @type {(costs: number[][]) => number} */
const byLinearSumAssignment = (costs) => linearSumAssignment(costs, { maximaze: false }).gain;

/** @type {(count: number, make: (random: Random) => Matrix) => Matrix[]} */
function some(count, make) {
  const random = new Random(1);
  return Array.from({ length: count }, () => make(random));
}

/** @type {[name: string, count: number, make: (random: Random) => Matrix][]} */
const FAMILIES = [
  ["uniform 8", 2000, (random) => uniform(random, 8)],
  ["uniform 200", 20, (random) => uniform(random, 200)],
  ["uniform 1000", 3, (random) => uniform(random, 1000)],
  ["geometric 200", 20, (random) => geometric(random, 200)],
  ["geometric 1000", 3, (random) => geometric(random, 1000)],
  ["200 by 400", 20, (random) => uniform(random, 200, 400)],
  ["gated 2000, sparse", 3, (random) => gated(random, 2000)],
  ["digits 200", 20, (random) => digits(random, 200)],
  ["digits 1000", 3, (random) => digits(random, 1000)],
  ["city blocks 200", 20, (random) => blocks(random, 200)],
  ["equal rows 200", 20, (random) => equalRows(random, 200)],
  ["Machol-Wien 200", 1, () => macholWien(200)],
  ["Machol-Wien 1000", 1, () => macholWien(1000)],
];

function benchAssign() {
  console.log(`\nassign() with ${vectorPath()}: µs a solve, and how many times as long peers take`);
  console.log("The npm packages take arrays of rows, and are compared with assign() on the same.");
  printRow("", "Float64Array", "reused", "SciPy", "number[][]", "munkres", "linear-sum");
  for (const [name, count, make] of FAMILIES) {
    const matrices = some(count, make);
    const solver = new AssignmentSolver(matrices[0]);
    const reused = time(matrices, (costs) => {
      solver.solve(costs);
      return solver.cost;
    });
    const flat = time(matrices, (costs) => assign(costs).cost);
    const lists = matrices.map(asRows);
    const listed = time(lists, (costs) => assign(costs).cost);
    printRow(
      name,
      figure(1000 * flat.ms),
      figure(1000 * reused.ms),
      ratio(flat, timeScipy(matrices)),
      figure(1000 * listed.ms),
      ratio(listed, time(lists, byMunkres)),
      ratio(listed, time(lists, byLinearSumAssignment)),
    );
  }
}

function benchKBest() {
  console.log("\nkBest(): ms a call, and that as a multiple of SciPy's time for one uniform 200");
  const scipy = timeScipy(some(20, (random) => uniform(random, 200)));
  for (const [name, k, matrices] of [
    ["200 best of uniform 100", 200, some(10, (random) => uniform(random, 100))],
    ["200 best of 100 by 200", 200, some(10, (random) => uniform(random, 100, 200))],
    ["200 best of gated 500, sparse", 200, some(10, (random) => gated(random, 500))],
    ["10,000 best of uniform 20", 10_000, some(3, (random) => uniform(random, 20))],
  ]) {
    const { ms } = time(matrices, (costs) => kBest(costs, k)[0].cost);
    printRow(name, figure(ms), scipy ? `${figure(ms / scipy.ms)}×` : "-");
  }
}

async function benchPartition() {
  console.log("\npartition(): ms to a proved optimum, and how many times as long HiGHS takes");
  printRow("", "items", "sets", "ms", "HiGHS");
  const highs = await loadHighs();
  const random = new Random(1);
  for (const [name, problem] of [
    ["random sets of up to 4", randomSets(random, 16, 2000)],
    ["random sets of up to 4", randomSets(random, 24, 2500)],
    ["random sets of up to 4", randomSets(random, 60, 1000)],
    ["3 sources, 300 objects", association(random, { sources: 3, objects: 300, spacing: 3 })],
    ["5 sources, 100 objects", association(random, { sources: 5, objects: 100, spacing: 3 })],
    ["7 sources, 40 objects", association(random, { sources: 7, objects: 40, spacing: 5 })],
  ]) {
    const ours = time([problem], (input) => partition(input).cost);
    const programme = asProgramme(problem);
    const options = { ...EXACTLY, time_limit: HIGHS_LIMIT_SECONDS };
    const peer = time([programme], (text) => highs.solve(text, options).ObjectiveValue);
    const gaveUp = peer.ms > 1000 * HIGHS_LIMIT_SECONDS;
    const times = gaveUp ? `> ${figure(peer.ms / ours.ms)}×` : ratio(ours, peer);
    printRow(name, `${problem.items}`, `${problem.sets.length}`, figure(ours.ms), times);
  }
}

function benchAuction() {
  console.log(
    `\nThe tracker's contested clusters in ${COUNTED_SECONDS} s, and who settles their rows`,
  );
  printRow("", "reports", "rows", "by auction", "by Munkres", "clusters", "need Munkres");
  for (const name of ["paper", "rpa"]) {
    const { reports, rows, munkresRows, clusters, munkresClusters } = countRows(LOADS[name]);
    const counts = [reports, rows, rows - munkresRows, munkresRows, clusters, munkresClusters];
    printRow(name, ...counts.map((count) => count.toLocaleString("en")));
  }
}

/** @type {Record<string, () => void | Promise<void>>} */
const PARTS = {
  assign: benchAssign,
  "k-best": benchKBest,
  partition: benchPartition,
  auction: benchAuction,
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (wanted.every((name) => Object.hasOwn(PARTS, name))) {
  if (!hasScipy) console.log("SciPy is not installed for python3, and is left out.");
  for (const name of wanted) await PARTS[name]();
} else {
  console.error(`usage: node bench/solvers.js [${Object.keys(PARTS).join("] [")}]`);
  process.exitCode = 2;
}
