import assert from "node:assert/strict";
import { test } from "node:test";
import { gatingTree } from "../../dist/fusion/tuples/gating-tree.js";
import { assignTuples, InputError } from "../../dist/index.js";
import { Random } from "../../dist/lab/random.js";
import { assertClose, range } from "./support.js";

const METHODS = ["exact", "lagrangian", "sequential", "lp"];

const everyTuple = (sizes) =>
  sizes.reduce(
    (tuples, size) => tuples.flatMap((tuple) => range(size + 1).map((i) => [...tuple, i - 1])),
    [[]],
  );
const itemsOf = (tuple) => tuple.flatMap((index, list) => (index < 0 ? [] : `${list}:${index}`));

function randomProblem(seed, sizes) {
  const random = new Random(seed);
  sizes ??= range(2 + random.integer(3)).map(() => random.integer(4));
  const table = new Map(
    everyTuple(sizes).map((tuple) => [
      `${tuple}`,
      random.chance(0.1) ? null : random.uniform(-3, 1) * itemsOf(tuple).length,
    ]),
  );
  const gate = (listA, a, listB, b) => (seed + listA + 3 * a + 5 * listB + 2 * b) % 7 !== 0;
  return { sizes, cost: (tuple) => table.get(`${tuple}`), gate };
}

const isGated = ({ gate }, tuple) =>
  tuple.every((a, i) => tuple.every((b, j) => j <= i || a < 0 || b < 0 || gate(i, a, j, b)));
const costOf = (problem, tuple) =>
  itemsOf(tuple).length === 1
    ? 0
    : isGated(problem, tuple)
      ? (problem.cost(tuple) ?? Infinity)
      : Infinity;

function bruteForce(problem) {
  const all = everyTuple(problem.sizes).map((tuple) => ({
    items: itemsOf(tuple),
    cost: costOf(problem, tuple),
  }));
  const known = new Map([["", 0]]);
  const least = (left) => {
    if (!known.has(`${left}`)) {
      const fits = all.filter(
        ({ items }) => items[0] === left[0] && items.every((item) => left.includes(item)),
      );
      const totals = fits.map(
        ({ items, cost }) => cost + least(left.filter((item) => !items.includes(item))),
      );
      known.set(`${left}`, Math.min(...totals));
    }
    return known.get(`${left}`);
  };
  return least(
    problem.sizes.flatMap((size, list) => range(size).map((index) => `${list}:${index}`)),
  );
}

function assertValid(problem, { tuples, cost }) {
  const used = tuples.flatMap(itemsOf);
  assert.equal(new Set(used).size, used.length);
  assert.equal(
    used.length,
    problem.sizes.reduce((a, b) => a + b),
  );
  assertClose(
    cost,
    tuples.reduce((sum, tuple) => sum + costOf(problem, tuple), 0),
  );
}

test("each method's answer is valid, and its gap holds the optimum", async () => {
  const optima = Object.fromEntries(METHODS.map((method) => [method, 0]));
  for (const seed of range(100)) {
    const problem = randomProblem(seed);
    const optimum = bruteForce(problem);
    for (const method of METHODS) {
      const answer = await assignTuples(problem, { method });
      assertValid(problem, answer);
      assert.equal(answer.optimal, answer.gap === 0);
      assert.ok(answer.gap !== null || method === "sequential");
      assert.ok(
        answer.cost - (answer.gap ?? Infinity) <= optimum + 1e-7,
        `${method}, seed ${seed}`,
      );
      if (answer.cost <= optimum + 1e-7) optima[method]++;
    }
  }
  assert.equal(optima.exact, 100);
  assert.ok(
    optima.lagrangian >= 90 && optima.lp >= 85 && optima.sequential >= 35,
    JSON.stringify(optima),
  );
});

test("keeping more solutions lets the sequential method see past its first choice", async () => {
  const table = { "0,0,-1": -5, "0,1,-1": -4, "0,1,0": -20 };
  const problem = { sizes: [1, 2, 1], cost: (tuple) => table[tuple] ?? null };
  assert.equal((await assignTuples(problem, { method: "sequential", m: 1 })).cost, -5);
  assert.equal((await assignTuples(problem, { method: "sequential", m: 2 })).cost, -20);
});

test("a fractional solution is repaired and flagged", async () => {
  const triangle = { sizes: [1, 1, 1], cost: (tuple) => (tuple.includes(-1) ? -2 : null) };
  const answer = await assignTuples(triangle, { method: "lp" });
  assertValid({ ...triangle, gate: () => true }, answer);
  assertClose([answer.cost, answer.gap], [-2, 1]);
  assert.deepEqual([answer.fractional, answer.optimal], [true, false]);
});

test("with no time, or too many tuples to list, there is an answer and no claim", async () => {
  const cost = (tuple) => {
    const present = tuple.filter((index) => index >= 0);
    return Math.max(...present) - Math.min(...present) - 10 * (present.length - 1);
  };
  const problem = { sizes: new Array(8).fill(8), cost, gate: () => true };
  for (const method of METHODS) {
    for (const budgetMs of [0, 30]) {
      const answer = await assignTuples(problem, { method, budgetMs });
      assertValid(problem, answer);
      assert.deepEqual([answer.cost, answer.gap], [-8 * 70, null]);
    }
  }
});

test("the gating tree has the gated tuples that beat their own beginnings", () => {
  const problem = randomProblem(5, [3, 3, 3, 3]);
  const spread = (items) =>
    range(4).map((list) => (items.find((item) => Math.floor(item / 3) === list) ?? -1) % 3);
  const listOf = range(12).map((item) => Math.floor(item / 3));
  const neighbours = range(12).map((a) =>
    range(12).filter((b) => listOf[a] !== listOf[b] && isGated(problem, spread([a, b]))),
  );
  const path = [];
  const extend = (depth, item) => {
    path.splice(depth, Infinity, item);
    return costOf(problem, spread(path));
  };
  const expected = everyTuple(problem.sizes)
    .map((tuple) => tuple.flatMap((index, list) => (index < 0 ? [] : 3 * list + index)))
    .filter((items) => items.length > 1)
    .filter((items) =>
      range(items.length - 1).every(
        (last) =>
          costOf(problem, spread(items)) < costOf(problem, spread(items.slice(0, last + 1))),
      ),
    );
  const found = gatingTree({ listOf, neighbours, extend }, 1000).map(({ items }) => items);
  assert.ok(expected.length > 20);
  assert.deepEqual(found.sort(), expected.sort());
  assert.equal(gatingTree({ listOf, neighbours, extend }, 5), undefined);
});

test("a wrong call is refused by name", async () => {
  const cost = () => -1;
  for (const [problem, options, message] of [
    [null, {}, /the problem must be/],
    [{ sizes: [1, -1], cost }, {}, /sizes\[1\]/],
    [{ sizes: [4000, 4000], cost }, {}, /the sum of the sizes/],
    [{ sizes: [1, 1] }, {}, /cost must be a function/],
    [{ sizes: [1, 1], cost: () => Number.NaN }, {}, /the cost of \[0,0\].*NaN/],
    [{ sizes: [1, 1], cost() {} }, {}, /the cost of \[0,0\].*undefined/],
    [{ sizes: [1, 1], cost }, { method: "best" }, /method must be/],
    [{ sizes: [1, 1], cost }, { m: 0 }, /m must be/],
    [{ sizes: [1, 1], cost }, { budget: 1 }, /no option "budget"/],
  ]) {
    await assert.rejects(
      assignTuples(problem, options),
      (error) => error instanceof InputError && message.test(error.message),
    );
  }
});
