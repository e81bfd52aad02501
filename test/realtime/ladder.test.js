import assert from "node:assert/strict";
import { test } from "node:test";
import { RUNGS } from "../../dist/model/gauges.js";
import { Ladder } from "../../dist/realtime/ladder.js";

/** The rung after each of some cycles, whose work in milliseconds may depend on the rung. */
function climb(ladder, cycles, workMs) {
  return Array.from({ length: cycles }, () => {
    ladder.observe(1000 * workMs(RUNGS[ladder.rung]));
    return RUNGS[ladder.rung];
  });
}

test("a heavy cycle steps down one rung, a late one two, and none goes below shedding", () => {
  const steps = (workMs) => climb(new Ladder(100), 5, () => workMs);
  assert.deepEqual(steps(79), Array(5).fill("exact"));
  assert.deepEqual(steps(81), ["single-scan", "cut-off", "greedy", "shedding", "shedding"]);
  assert.deepEqual(steps(101).slice(0, 3), ["cut-off", "shedding", "shedding"]);
});

test("it climbs back by itself, a rung for every ten calm cycles", () => {
  const ladder = new Ladder(100);
  climb(ladder, 2, () => 200);
  assert.equal(climb(ladder, 100, () => 60).at(-1), "shedding");
  const rungs = climb(ladder, 40, () => 5);
  assert.deepEqual(
    RUNGS.map((rung) => rungs.indexOf(rung)),
    [39, 29, 19, 9, 0],
  );
});

test("a climb that keeps failing is tried ever more rarely, until the load goes", () => {
  const ladder = new Ladder(100);
  const rungs = climb(ladder, 700, (rung) => (rung === "exact" ? 90 : 10));
  const tries = rungs.flatMap((rung, cycle) => (rung === "exact" ? cycle : []));
  const waits = tries.slice(1).map((cycle, index) => cycle - tries[index] - 1);
  assert.deepEqual(waits, [20, 40, 80, 160, 160, 160]);
  assert.equal(climb(ladder, 161, () => 10).at(-1), "exact");
});

test("the solver is cut off, and then given up on, well inside the budget", () => {
  const ladder = new Ladder(100);
  assert.deepEqual([ladder.solvesEndUs, ladder.patienceUs], [60_000, 70_000]);
  ladder.observe(200_000);
  assert.deepEqual([ladder.solvesEndUs, ladder.patienceUs], [30_000, 40_000]);
});
