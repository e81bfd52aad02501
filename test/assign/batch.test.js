import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { Worker } from "node:worker_threads";
import { loadAddon } from "../../dist/assign/addon.js";
import {
  AssignmentBatch,
  CLUSTER_COUNT,
  COLUMN_COUNT,
  InlineSolver,
  MUNKRES_CLUSTERS,
  MUNKRES_ROWS,
  STEP_LIMIT,
  UNLIMITED,
} from "../../dist/assign/batch.js";
import { Random } from "../../dist/lab/random.js";
import { matrixOf, rankedTotals, totalOf } from "./reference.js";

const LIMITS = { rows: 600, columns: 600, pairs: 100_000 };

/** Writes the matrices as clusters, and returns a function that reads each one's answer. */
function fill(batch, clusters) {
  let [row, column, pair] = [0, 0, 0];
  const corners = clusters.map((costs, cluster) => {
    const corner = { row, column };
    for (const line of costs) {
      for (const [at, cost] of line.entries()) {
        if (cost === null) continue;
        batch.indices[pair] = column + at;
        batch.costs[pair++] = cost;
      }
      batch.offsets[++row] = pair;
    }
    column += costs[0].length;
    batch.clusterStart[cluster + 1] = row;
    return corner;
  });
  batch.header[CLUSTER_COUNT] = clusters.length;
  batch.header[COLUMN_COUNT] = column;
  return () =>
    corners.map((corner, cluster) =>
      [...batch.rowToColumn.subarray(corner.row, corner.row + clusters[cluster].length)].map(
        (chosen) => (chosen < 0 ? -1 : chosen - corner.column),
      ),
    );
}

function randomClusters(random, count) {
  return Array.from({ length: count }, () => {
    const spread = [3, 40][random.integer(2)];
    return matrixOf(1 + random.integer(5), 1 + random.integer(5), () =>
      random.uniform() < 0.3 ? null : 1 - random.integer(spread),
    );
  });
}

test("every cluster of a batch gets the optimum that brute force finds", () => {
  const random = new Random(1);
  const solver = new InlineSolver(new AssignmentBatch(LIMITS));
  for (let round = 0; round < 20; round++) {
    const clusters = randomClusters(random, 50);
    const answers = fill(solver.batch, clusters);
    assert.equal(solver.solve(), UNLIMITED);
    for (const [cluster, chosen] of answers().entries()) {
      const costs = clusters[cluster];
      assert.equal(totalOf(costs, chosen), rankedTotals(costs, { unassignedCost: 0 })[0]);
    }
  }
});

test("the rows that the auction leaves to Munkres are counted, for each solve alone", () => {
  const solver = new InlineSolver(new AssignmentBatch(LIMITS));
  const counts = (...clusters) => {
    fill(solver.batch, clusters);
    solver.solve();
    return [MUNKRES_ROWS, MUNKRES_CLUSTERS].map((slot) => solver.batch.header[slot]);
  };
  const plain = matrixOf(3, 3, (row, column) => (row === column ? -9 : -1));
  // Every bid is for one of the first two columns, so the auction settles two rows of the five.
  const tied = matrixOf(5, 5, () => -1);
  assert.deepEqual(counts(tied, plain, tied), [6, 2]);
  assert.deepEqual(counts(plain), [0, 0]);
});

test("every step limit gives a valid answer", () => {
  const solver = new InlineSolver(new AssignmentBatch(LIMITS));
  const clusters = randomClusters(new Random(2), 30);
  const answers = fill(solver.batch, clusters);
  for (let limit = 0, steps = 0; steps !== UNLIMITED; limit++) {
    solver.batch.header[STEP_LIMIT] = limit;
    steps = solver.solve();
    assert.ok(steps === limit || steps === UNLIMITED);
    for (const [cluster, chosen] of answers().entries()) totalOf(clusters[cluster], chosen);
  }
});

test("the greedy fallback gives a column to the row that fits it best", () => {
  const solver = new InlineSolver(new AssignmentBatch(LIMITS));
  const answers = fill(solver.batch, [matrixOf(2, 2, (i, j) => [-2, -1, -9, null][2 * i + j])]);
  solver.batch.deadlineMs[0] = 0;
  assert.equal(solver.solve(), 0);
  assert.deepEqual(answers(), [[1, 0]]);
});

test("a solve cut off by the clock is repeated by its step count", () => {
  const solver = new InlineSolver(new AssignmentBatch(LIMITS));
  const { batch } = solver;
  const answers = fill(batch, [matrixOf(300, 300, (i, j) => i * j - 1e6)]);
  for (const budgetMs of [0.3, 1, 3]) {
    batch.header[STEP_LIMIT] = UNLIMITED;
    batch.deadlineMs[0] = loadAddon().monotonicMs() + budgetMs;
    const steps = solver.solve();
    const timed = answers();
    batch.header[STEP_LIMIT] = steps;
    batch.deadlineMs[0] = Infinity;
    assert.equal(solver.solve(), steps);
    assert.deepEqual(answers(), timed);
  }
});

test("another thread solves the same batch", async () => {
  const batch = new AssignmentBatch(LIMITS);
  const answers = fill(batch, randomClusters(new Random(3), 40));
  new InlineSolver(batch).solve();
  const inline = answers();
  batch.rowToColumn.fill(0);
  const url = new URL("../../dist/assign/batch.js", import.meta.url).href;
  const source = `const { url, limits, buffer } = require("node:worker_threads").workerData;
    import(url).then((m) => new m.InlineSolver(new m.AssignmentBatch(limits, buffer)).solve());`;
  const workerData = { url, limits: LIMITS, buffer: batch.buffer };
  await once(new Worker(source, { eval: true, workerData }), "exit");
  assert.deepEqual(answers(), inline);
});

test("a buffer of noise gives columns in range, and harms no later solve", () => {
  const random = new Random(4);
  const solver = new InlineSolver(new AssignmentBatch({ rows: 12, columns: 12, pairs: 60 }));
  const { batch } = solver;
  const odd = [NaN, Infinity, -Infinity, -Number.MAX_VALUE, -1e200, -1e-320];
  for (let round = 0; round < 3000; round++) {
    for (const view of [batch.header, batch.clusterStart, batch.offsets, batch.indices]) {
      const most = view === batch.offsets ? 70 : 16;
      for (const at of view.keys()) view[at] = random.integer(most) - 2;
      if (view !== batch.indices && round % 2) view.sort();
      view[random.integer(4 * view.length)] = random.integer(2 ** 32);
    }
    for (const at of batch.costs.keys())
      batch.costs[at] = odd[random.integer(30)] ?? -random.uniform();
    solver.solve();
    assert.ok(batch.rowToColumn.every((column) => column >= -1 && column < 12));
  }
  batch.header[STEP_LIMIT] = UNLIMITED;
  batch.offsets[0] = batch.clusterStart[0] = 0;
  const answers = fill(batch, [matrixOf(3, 3, (i, j) => i * j - 9)]);
  assert.equal(solver.solve(), UNLIMITED);
  assert.deepEqual(answers(), [[2, 1, 0]]);
});
