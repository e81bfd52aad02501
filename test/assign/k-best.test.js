import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { assign, kBest } from "../../dist/assign/index.js";
import { Random } from "../../dist/lab/random.js";
import { smallProblems, sparse } from "./problems.js";
import { matrixOf, rankedTotals, totalOf } from "./reference.js";

function assertRanked(costs, ranked, expected, options = {}) {
  const totals = ranked.map(({ rowToColumn }) =>
    totalOf(costs, rowToColumn, options.unassignedCost),
  );
  assert.deepEqual(totals, expected);
  assert.deepEqual(
    ranked.map(({ cost }) => cost),
    expected,
  );
  assert.equal(new Set(ranked.map(({ rowToColumn }) => `${rowToColumn}`)).size, ranked.length);
}

/** Murty's method as he gave it, solving each subproblem afresh. Every row takes a column. */
function plainMurty(costs, k) {
  const solved = (matrix) => ({ matrix, ...assign(matrix) });
  const queue = [solved(costs)];
  const totals = [];
  while (totals.length < k && queue.length > 0) {
    const { matrix, rowToColumn, cost } = queue.sort((a, b) => b.cost - a.cost).pop();
    totals.push(cost);
    for (const [row, column] of rowToColumn.entries()) {
      const child = solved(matrix.with(row, matrix[row].with(column, null)));
      if (!child.rowToColumn.includes(-1)) queue.push(child);
      matrix[row] = matrix[row].map((value, at) => (at === column ? value : null));
    }
  }
  return totals;
}

test("small problems of every kind are ranked as brute force ranks them", () => {
  const property = fc.property(
    smallProblems,
    fc.constantFrom(0, 1, 7, 60, 2000),
    ({ costs, options }, k) => {
      const expected = rankedTotals(costs, options).slice(0, k);
      assertRanked(costs, kBest(costs, k, options), expected, options);
      assertRanked(costs, kBest(sparse(costs), k, options), expected, options);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test("larger problems are ranked as the plain method ranks them", () => {
  const random = new Random(2);
  for (let round = 0; round < 24; round++) {
    const rows = 8 + random.integer(16);
    const columns = rows + [0, 1, 20][round % 3];
    const spread = random.pick([5, 1000]);
    const costs = matrixOf(rows, columns, (i, j) => random.integer(spread) + (round % 2) * i * j);
    assertRanked(costs, kBest(costs, 80), plainMurty([...costs], 80));

    const options = { unassignedCost: Math.floor(spread / 4) };
    const padded = costs.map((line, i) => [
      ...line,
      ...costs.map((_, j) => (i === j ? options.unassignedCost : null)),
    ]);
    assertRanked(costs, kBest(costs, 40, options), plainMurty(padded, 40), options);
  }
});

test("each gap is the distance from the best", () => {
  assert.deepEqual(kBest([[1, 4]], 5), [
    { rowToColumn: [0], cost: 1, optimal: true, gap: 0 },
    { rowToColumn: [1], cost: 4, optimal: false, gap: 3 },
  ]);
});

test("a k that is no count, or too large to hold, is refused", () => {
  assert.throws(() => kBest([[1]], 1.5), /k must be a whole number/);
  assert.throws(() => kBest([[1, 2]], 4e7), /k × \(rows \+ columns\) must be at most/);
  assert.throws(() => kBest([[1]], 2, { budgetMs: 1 }), /no option "budgetMs"/);
});
