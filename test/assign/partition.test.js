import assert from "node:assert/strict";
import { test } from "node:test";
import loadHighs from "highs";
import { assign, InputError, partition } from "../../dist/assign/index.js";
import { Random } from "../../dist/lab/random.js";
import { matrixOf } from "./reference.js";
import { asProgramme, association, EXACTLY, randomSets } from "./set-problems.js";

/** The least cost of a cover, by trying every one. */
function bruteForce({ items, sets }) {
  const masks = sets.map((set) => set.items.reduce((mask, item) => mask | (1 << item), 0));
  const least = new Float64Array(1 << items).fill(Infinity).fill(0, 0, 1);
  for (let covered = 1; covered < least.length; covered++) {
    for (const [at, mask] of masks.entries()) {
      if ((mask & covered) !== mask) continue;
      least[covered] = Math.min(
        least[covered],
        least[covered ^ mask] + (sets[at].cost ?? Infinity),
      );
    }
  }
  return least.at(-1);
}

function assertCover({ items, sets }, { chosen, cost }) {
  const covered = chosen.flatMap((set) => sets[set].items).sort((a, b) => a - b);
  assert.deepEqual(covered, [...Array(items).keys()]);
  assert.equal(
    cost,
    chosen.reduce((sum, set) => sum + sets[set].cost, 0),
  );
}

function assertOptimal(problem, best) {
  const answer = partition(problem);
  assertCover(problem, answer);
  assert.ok(Math.abs(answer.cost - best) <= 1e-9 * Math.abs(best), `${answer.cost}, not ${best}`);
  assert.deepEqual([answer.optimal, answer.bound], [true, answer.cost]);
}

test("small problems agree with brute force, with or without a cover", () => {
  const random = new Random(1);
  const kinds = [
    () => random.normal(),
    () => 1e-13 * random.normal(),
    () => random.integer(4),
    () => 0.1 * random.integer(3),
    () => 0,
    (size) => random.uniform() - 3 * size,
    () => random.pick([1e15, null, random.uniform(), random.uniform(), random.uniform()]),
  ];
  let withoutCover = 0;
  for (let round = 0; round < 2100; round++) {
    const items = 4 + random.integer(8);
    const problem = randomSets(random, items, items + random.pick([5, 20, 160]));
    for (const set of problem.sets) set.cost = kinds[round % kinds.length](set.items.length);
    problem.sets.splice(0, random.pick([0, 2, items]));
    const best = bruteForce(problem);
    if (best < Infinity) assertOptimal(problem, best);
    else {
      assert.throws(() => partition(problem), /there is no cover/);
      withoutCover++;
    }
  }
  assert.ok(withoutCover > 50);
});

test("larger problems agree with HiGHS, and a cut-off keeps a cover and a true bound", async () => {
  const highs = await loadHighs();
  const random = new Random(2);
  for (const problem of [
    randomSets(random, 30, 300),
    randomSets(random, 60, 250, 3),
    association(random, { sources: 4, objects: 30, spacing: 3 }),
    association(random, { sources: 3, objects: 80, spacing: 2.5 }),
  ]) {
    const best = highs.solve(asProgramme(problem), EXACTLY).ObjectiveValue;
    assertOptimal(problem, best);
    for (const budgetMs of [0, 0.2, 0.5, 1, 2, 4]) {
      const answer = partition(problem, { budgetMs });
      assertCover(problem, answer);
      assert.ok(answer.bound <= best + 1e-7 && answer.bound > -Infinity);
      assert.ok(!answer.optimal || answer.cost < best + 1e-7);
    }
  }
});

test("a component too large for the simplex method still has a true bound", () => {
  const random = new Random(3);
  const side = 900;
  const costs = matrixOf(side, side, (i, j) => (Math.abs(i - j) < 3 ? -random.uniform() : null));
  const sets = Array.from({ length: 2 * side }, (_, item) => ({ items: [item], cost: 0 }));
  for (const [i, line] of costs.entries()) {
    for (const [j, cost] of line.entries())
      if (cost !== null) sets.push({ items: [i, side + j], cost });
  }
  const problem = { items: 2 * side, sets };
  assertOptimal(problem, assign(costs, { unassignedCost: 0 }).cost);
});

test("nothing to cover costs nothing", () => {
  assert.deepEqual(partition({ items: 0, sets: [] }), {
    chosen: [],
    cost: 0,
    bound: 0,
    optimal: true,
  });
});

test("a mistake is named", () => {
  const of = (...lists) => ({ items: 3, sets: lists.map((items) => ({ items, cost: 1 })) });
  for (const [problem, message] of [
    [of([0, 1]), /no cover: item 2 is in no allowed set/],
    [of([0, 1], [1, 2], [0, 2]), /no cover: no choice of sets/],
    [of([0, 3]), /sets\[0\] has item 3, but there are 3 items/],
    [of([0], [1, 1]), /sets\[1\] has item 1 twice/],
    [of([]), /sets\[0\] has no items/],
    [of([0.5]), /sets\[0\].items\[0\] must be a whole number/],
    [{ items: 1, sets: [{ items: [0], cost: NaN }] }, /sets\[0\] must cost from/],
    [{ items: 1, sets: [{ items: [0] }] }, /sets\[0\].cost must be a number/],
    [{ items: 1, sets: [null] }, /sets\[0\].items must be an array/],
    [{ items: [0], sets: [] }, /items must be a whole number/],
  ]) {
    assert.throws(
      () => partition(problem),
      (error) => error instanceof InputError && message.test(error.message),
      `${message}`,
    );
  }
});
