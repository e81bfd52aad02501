import assert from "node:assert/strict";
import { test } from "node:test";
import { loadSolver } from "../../dist/fusion/tuples/solve.js";
import { Random } from "../../dist/lab/random.js";
import { threeBoards } from "../../dist/lab/studies/fusion/boards.js";
import { judge } from "../../dist/lab/studies/fusion/judge.js";
import { deliveries, fortyObjects, twoObjects } from "../../dist/lab/studies/fusion/scenario.js";
import { PAPER, trials } from "../../dist/lab/studies/fusion/trials.js";
import { range } from "./support.js";

const solve = await loadSolver({});
const total = (all, field) => all.reduce((sum, trial) => sum + trial[field], 0);

test("fusions are judged complete, partial or incorrect", () => {
  const delivered = ["a1", "b1", "a2", "b2", "c2", "a3", "b4", "a5"].map(
    ([source, origin], network) => ({ source, origin, network }),
  );
  const fusion = (...sets) => ({ sources: sets.map((members) => ({ best: members[0], members })) });
  const objects = [fusion([0], [1]), fusion([2], [3]), fusion([4]), fusion([5, 7], [6])];
  assert.deepEqual(judge(delivered, { objects }), {
    eliminations: 1,
    wrongEliminations: 1,
    shared: 2,
    correct: 1,
    partlyCorrect: 1,
    incorrect: 1,
  });
});

test("the likelihood ratio makes fewer wrong fusions than the distance", () => {
  const random = new Random(1);
  const runs = range(150).map(() => deliveries(twoObjects(random), random));
  const wrong = (criterion) =>
    total(trials(runs, 200, { ...PAPER, solve, criterion }), "incorrect");
  assert.ok(wrong("likelihood") < wrong("distance") / 2);
});

test("told nothing, it does about as well as with the simulator's density", () => {
  const random = new Random(2);
  const runs = range(200).map(() => deliveries(twoObjects(random), random));
  const [learnt, told] = [{}, PAPER].map((settings) => trials(runs, 200, { ...settings, solve }));
  assert.ok(total(learnt, "incorrect") < 0.1 * total(learnt, "correct"));
  assert.ok(total(learnt, "correct") > 0.95 * total(told, "correct"));
});

test("most of 40 crowded objects are fused completely", () => {
  const random = new Random(1);
  const [trial] = trials([deliveries(fortyObjects(random, 4), random)], 200, { solve });
  assert.ok(trial.correct >= 28 && trial.quality.optimal, JSON.stringify(trial));
});

test("three boards, one of them 50 m off, are better together than the best alone", async () => {
  const quirks = { east: { bias: { x: 40, y: -30 } } };
  const { boards, centre, offsets, nees } = await threeBoards({
    coverage: 1,
    seconds: 35,
    targets: 12,
    quirks,
  });
  assert.deepEqual(Object.keys(offsets), ["east"]);
  assert.ok(Math.hypot(offsets.east.x - 40, offsets.east.y + 30) < 3);
  assert.ok(centre.gospa < Math.min(...boards.map(({ gospa }) => gospa)));
  assert.ok(centre.missed + centre.false < 0.05 * centre.matched && centre.idf1 > 0.97);
  assert.ok(nees < 2);
});
