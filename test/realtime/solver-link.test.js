import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { Worker } from "node:worker_threads";
import {
  AssignmentBatch,
  CLUSTER_COUNT,
  COLUMN_COUNT,
  InlineSolver,
  UNLIMITED,
} from "../../dist/assign/batch.js";
import { CutOffLog, LoggedSolver, solveWithin } from "../../dist/realtime/cut-offs.js";
import { platform } from "../../dist/realtime/platform.js";
import { SolverLink } from "../../dist/realtime/solver-link.js";
import { until } from "./support.js";

const SIZE = 250;
const AMPLE_US = 6e7;

/** Machol and Wien's matrix, in which every augmenting path is long. */
function hardBatch() {
  const batch = new AssignmentBatch({ rows: SIZE, columns: SIZE, pairs: SIZE * SIZE });
  batch.header[CLUSTER_COUNT] = 1;
  batch.header[COLUMN_COUNT] = SIZE;
  batch.clusterStart.set([0, SIZE]);
  for (let row = 0; row < SIZE; row++) {
    batch.offsets[row + 1] = (row + 1) * SIZE;
    for (let column = 0; column < SIZE; column++) {
      batch.indices[row * SIZE + column] = column;
      batch.costs[row * SIZE + column] = (row + 1) * (column + 1) - 1e6;
    }
  }
  return batch;
}

function answerWithin(steps) {
  const batch = hardBatch();
  solveWithin(new InlineSolver(batch), steps);
  return batch.rowToColumn;
}

/** A link to a real solver thread. Signals that are all 0 say that the first mailbox is served. */
async function linkToThread(t) {
  const shared = (Type, length) => new Type(new SharedArrayBuffer(8 * length));
  const [start, stallMs] = [shared(Float64Array, 1), shared(Int32Array, 1)];
  const link = new SolverLink(hardBatch(), shared(Int32Array, 32), start);
  const solver = new Worker(new URL("../../dist/realtime/solver-thread.js", import.meta.url), {
    workerData: { mailbox: link.mailboxes[0].memory, start, stallMs, options: { priority: false } },
  });
  t.after(() => solver.terminate());
  await once(solver, "message");
  const cycle = (endUs, patienceUs) => {
    platform.setMark(start);
    link.begin(endUs, patienceUs);
    return link.solve();
  };
  return { link, stallMs, cycle };
}

function assertReplays(link) {
  const log = new CutOffLog();
  log.load(CutOffLog.used(Float64Array.from(link.log.fields)));
  const again = new LoggedSolver(hardBatch(), log);
  again.solve();
  assert.deepEqual(again.batch.rowToColumn, link.batch.rowToColumn);
}

test("the solver's thread gives the inline solver's answer", async (t) => {
  const { link, cycle } = await linkToThread(t);
  assert.equal(cycle(AMPLE_US, AMPLE_US), UNLIMITED);
  assert.deepEqual(link.batch.rowToColumn, answerWithin(UNLIMITED));
});

test("a solve that the clock cut off is repeated exactly from its log", async (t) => {
  const { link, cycle } = await linkToThread(t);
  let tries = 0;
  await until(() => cycle(400 * (1 + (tries++ % 16)), AMPLE_US) > 0);
  assert.notDeepEqual(link.batch.rowToColumn, answerWithin(UNLIMITED));
  assertReplays(link);
});

test("a stalled solver is answered for greedily, and its late answer harms nothing", async (t) => {
  const { link, stallMs, cycle } = await linkToThread(t);
  const greedy = answerWithin(0);
  stallMs[0] = 2 ** 30;
  for (const patienceUs of [20_000, AMPLE_US]) {
    assert.equal(cycle(AMPLE_US, patienceUs), 0);
    assert.deepEqual(link.batch.rowToColumn, greedy);
    assertReplays(link);
  }
  await until(() => Atomics.notify(stallMs, 0));
  await until(() => !link.mailboxes[0].isBusy);
  assert.deepEqual(link.batch.rowToColumn, greedy);
  assert.equal(cycle(AMPLE_US, AMPLE_US), UNLIMITED);
});

test("once a cycle's log of cut-offs is full, the rest of the cycle is greedy", () => {
  const log = new CutOffLog();
  log.clear();
  for (let solve = 1; log.next() === UNLIMITED; solve++) if (solve % 2 === 0) log.cutOff(solve);
  log.load(log.fields.slice());
  const limits = Array.from({ length: 18 }, () => log.next());
  assert.deepEqual(limits, [...[2, 4, 6, 8, 10, 12, 14, 16].flatMap((n) => [UNLIMITED, n]), 0, 0]);
});
