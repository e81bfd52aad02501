import {
  AssignmentBatch,
  type BatchLimits,
  CLUSTER_COUNT,
  COLUMN_COUNT,
  InlineSolver,
} from "../../../assign/batch.js";
import { parseProfile } from "../../../intake/parse-profile.js";
import { batchFor, Cycle } from "../../../tracker/cycle.js";
import type { Table } from "../../study-result.js";

const MEGABYTE = 2 ** 20;
/** Resident memory grows by pages, so many solvers are built and the growth is shared out. */
const COPIES = 100;
const PAPER_MEGABYTES = new Map([
  [200, 3],
  [600, 34],
]);

/** The bytes of every typed array that can be reached from an object. */
function bytesOf(root: object): number {
  const reached = new Set<object>([root]);
  let bytes = 0;
  for (const value of reached) {
    if (value instanceof ArrayBuffer || value instanceof SharedArrayBuffer)
      bytes += value.byteLength;
    const parts = ArrayBuffer.isView(value) ? [value.buffer] : Object.values(value);
    for (const part of parts) if (typeof part === "object" && part !== null) reached.add(part);
  }
  return bytes;
}

/** A solver that has solved one cluster as large as it can hold, and so has touched its memory. */
function usedSolver(limits: BatchLimits): InlineSolver {
  const batch = new AssignmentBatch(limits);
  batch.header[CLUSTER_COUNT] = 1;
  batch.header[COLUMN_COUNT] = limits.columns;
  batch.clusterStart[1] = limits.rows;
  const perRow = Math.floor(limits.pairs / limits.rows);
  for (const row of batch.offsets.keys()) batch.offsets[row] = row * perRow;
  for (const pair of batch.indices.keys()) {
    batch.indices[pair] = pair % limits.columns;
    batch.costs[pair] = -1 - (pair % 7);
  }
  const solver = new InlineSolver(batch);
  solver.solve();
  return solver;
}

export function memoryTable(): Table {
  // All are kept to the end, so that none is built in memory that another gave back.
  const kept: InlineSolver[] = [];
  const rows = [...PAPER_MEGABYTES].map(([targets, paper]) => {
    const capacity = { tracks: 2.5 * targets, reportsPerCycle: 10 * targets };
    const profile = parseProfile({ capacity, association: { method: "jvc" } });
    const cycle = new Cycle(profile);
    const { limits } = batchFor(profile);
    const before = process.memoryUsage.rss();
    for (let copy = 0; copy < COPIES; copy++) kept.push(usedSolver(limits));
    const solver = (process.memoryUsage.rss() - before) / COPIES;
    return [targets, paper, solver / MEGABYTE, bytesOf(cycle) / MEGABYTE];
  });
  return {
    title: "Memory",
    note: "With room for 2.5 tracks and 10 reports a target. The solver's figure is resident memory, with its cost matrix and native workspace; the tracker's is all of its tables.",
    columns: [
      { title: "Targets" },
      { title: "Paper's solver (MB)" },
      { title: "Solver (MB)", digits: 2 },
      { title: "Tracker (MB)", digits: 1 },
    ],
    rows,
  };
}
