import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { AssignmentSolver, assign, InputError } from "../../dist/assign/index.js";
import { Random } from "../../dist/lab/random.js";
import { flat, smallProblems, sparse } from "./problems.js";
import { matrixOf, pairCount, rankedTotals, totalOf } from "./reference.js";

// Figure 1 of Malkoff, "Evaluation of the Jonker-Volgenant-Castanon (JVC) assignment algorithm".
const FIGURE_1 = [
  [53, 61, 56, 70],
  [56, 57, 60, 59],
  [96, 98, 81, 99],
  [66, 68, 54, 77],
];

test("the paper's example has its total and the dual prices of its Figure 2", () => {
  const solver = new AssignmentSolver({ rows: 4, columns: 4 });
  for (const costs of [FIGURE_1, sparse(FIGURE_1)]) {
    solver.solve(costs);
    assert.deepEqual([...solver.rowToColumn], [0, 3, 2, 1]);
    assert.equal(solver.cost, 261);
    assert.deepEqual([...solver.prices.subarray(4)], [-10, -4, -18, -2]);
  }
});

test("every form of costs gives the same answer", () => {
  const expected = { rowToColumn: [0, 3, 2, 1], cost: 261, optimal: true, gap: 0 };
  const { offsets, indices, data } = sparse(FIGURE_1);
  for (const costs of [
    FIGURE_1.map((line) => Float32Array.from(line)),
    new Matrix(FIGURE_1),
    flat(FIGURE_1),
    { rows: 4, columns: 4, data: FIGURE_1.flat() },
    { rows: 4, columns: 4, data, offsets: [...offsets], indices: Uint16Array.from(indices) },
  ]) {
    assert.deepEqual(assign(costs), expected);
  }
});

test("small problems of every kind agree with brute force", () => {
  const property = fc.property(smallProblems, fc.nat(3), ({ costs, options }, bidsPerRow) => {
    const [best] = rankedTotals(costs, options);
    for (const form of [costs, sparse(costs)]) {
      const answer = assign(form, { ...options, bidsPerRow });
      assert.equal(totalOf(costs, answer.rowToColumn, options.unassignedCost), best);
      assert.deepEqual([answer.cost, answer.optimal, answer.gap], [best, true, 0]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

test("a cut-off or a tolerance keeps the number of pairs, and its gap is true", () => {
  const shortcuts = fc.constantFrom({ budgetMs: 0 }, { tolerance: 2 }, { tolerance: 40 });
  const property = fc.property(smallProblems, shortcuts, ({ costs, options }, shortcut) => {
    const best = assign(costs, options);
    for (const form of [costs, sparse(costs)]) {
      const { rowToColumn, cost, gap, optimal } = assign(form, { ...options, ...shortcut });
      assert.equal(totalOf(costs, rowToColumn, options.unassignedCost), cost);
      assert.ok(Math.abs(cost - best.cost) <= gap + 1e-9);
      assert.ok(gap <= (shortcut.tolerance ?? Number.MAX_VALUE) + 1e-9);
      assert.equal(optimal, gap === 0);
      if (options.unassignedCost === undefined) {
        assert.equal(pairCount(rowToColumn), pairCount(best.rowToColumn));
      }
    }
  });
  fc.assert(property, { seed: 2, numRuns: 1500 });
});

test("on large problems the prices prove the answer optimal", () => {
  const random = new Random(3);
  const solver = new AssignmentSolver({ rows: 450, columns: 450 });
  const kinds = [
    () => random.uniform(),
    () => random.integer(4),
    (_, j) => (7 * j) % 10,
    (i, j) => Math.abs((i % 7) - (j % 5)),
    (i, j) => i * j,
    (i, j) => (i - j + random.normal(0, 3)) ** 2,
    (i, j) => (i === j || random.chance(0.03) ? random.normal() : null),
  ];
  for (const [rows, columns, unassignedCost] of [
    [450, 450],
    [67, 67],
    [150, 401],
    [401, 150],
    [330, 300, 0.5],
  ]) {
    for (const kind of kinds) {
      const costs = matrixOf(rows, columns, kind);
      for (const form of [flat(costs), sparse(costs)]) {
        solver.solve(form, { unassignedCost });
        const total = totalOf(costs, [...solver.rowToColumn.subarray(0, rows)], unassignedCost);
        const u = solver.prices.subarray(0, rows);
        const v = solver.prices.subarray(rows, rows + columns);
        const isFeasible = (line, i) => line.every((c, j) => c === null || u[i] + v[j] <= c + 1e-7);
        assert.ok(costs.every(isFeasible));
        if (unassignedCost !== undefined)
          assert.ok(u.every((price) => price <= unassignedCost + 1e-7));
        if (rows !== columns)
          assert.ok((rows > columns && !unassignedCost ? u : v).every((price) => price <= 1e-7));
        const bound = [...u, ...v].reduce((sum, price) => sum + price);
        assert.ok(
          Math.abs(total - bound) <= 1e-9 * (1 + Math.abs(total)),
          `${kind}: ${total - bound}`,
        );
      }
    }
  }
});

// The sparse form of a matrix is solved without scaling, and so is the reference for it.
test("structured matrices, whose prices are found by scaling, are solved exactly", () => {
  const random = new Random(5);
  const side = 130;
  for (const kind of [
    (i, j) => i * j,
    (i, j) => 1e9 * (i >> 4) * (j >> 4) + i * j,
    (_, j) => 1000 * j + random.integer(50),
    (i, j) => (random.chance(0.3) ? null : i * j),
    (i, j) => (j < 2 && i > 0 ? null : i * j),
    (i, j) => (i === side - 1 ? null : i * j),
    (i, j) => ((i < 3 && j > 2) || random.chance(0.1) ? 1e18 : i * j),
    (i, j) => i * j * 2 ** 980,
    (i, j) => i * j * Number.MIN_VALUE,
  ]) {
    const costs = matrixOf(side, side, kind);
    const best = assign(sparse(costs));
    const answer = assign(costs);
    assert.equal(totalOf(costs, answer.rowToColumn), best.cost, `${kind}`);
    assert.equal(answer.optimal, true);
    // Wherever the clock stops it, the answer must hold.
    for (const budgetMs of [0.05, 0.1, 0.2, 0.3, 0.5]) {
      const { rowToColumn, gap } = assign(costs, { budgetMs });
      assert.equal(pairCount(rowToColumn), pairCount(best.rowToColumn));
      assert.ok(totalOf(costs, rowToColumn) - best.cost <= gap * (1 + 1e-9), `${kind}`);
    }
  }
});

test("a huge cost that need not be paid costs no precision", () => {
  const random = new Random(4);
  for (let round = 0; round < 600; round++) {
    const blocker = [1e18, 1e300, Number.MAX_VALUE][round % 3];
    const costs = matrixOf(1 + random.integer(5), 1 + random.integer(5), () =>
      random.pick([blocker, null, random.integer(50), random.integer(50)]),
    );
    const [best] = rankedTotals(costs);
    if (best < 1e9) assert.equal(assign(costs).cost, best);
  }
});

test("empty matrices have empty answers", () => {
  assert.deepEqual(assign([]), { rowToColumn: [], cost: 0, optimal: true, gap: 0 });
  assert.deepEqual(assign([[], []]).rowToColumn, [-1, -1]);
  assert.equal(assign([[], []], { unassignedCost: 3 }).cost, 6);
});

test("a mistake is named", () => {
  const csr = (offsets, indices) => ({ rows: 2, columns: 2, data: [1, 2], offsets, indices });
  for (const [costs, options, message] of [
    [[[1, NaN]], {}, /row 0, column 1 is NaN/],
    [[[1], [-Infinity]], { maximize: true }, /row 1, column 0 is -Infinity/],
    [[[1, "2"]], {}, /row 0, column 1 must be a number or null, but is "2"/],
    [[[1, 2], [3]], {}, /row 1 has 1 costs, but row 0 has 2/],
    [[1, 2], {}, /row 0 must be an array/],
    [undefined, {}, /costs must be an array of rows/],
    [{ rows: 2, columns: 2, data: [1] }, {}, /data.length must be 4/],
    [{ rows: 1e9, columns: 0, data: [] }, {}, /rows must be a whole number from 0 to 10000000/],
    [csr([0, 3, 2], [0, 1]), {}, /offsets\[1\] is 3/],
    [csr([0, 1, 1], [0, 1]), {}, /offsets\[2\] must be 2/],
    [csr([0, 1, 2], [0, 2]), {}, /indices\[1\] is 2, but there are 2 columns/],
    [csr([0, 1, 2], [0, 0.5]), {}, /indices\[1\] must be an index/],
    [csr([0, 2, 2], [1, 1]), {}, /row 0 has column 1 twice/],
    [[[1]], { maximise: true }, /no option "maximise"; use maximize/],
    [[[1]], { budgetMs: -1 }, /budgetMs must be 0 or more/],
    [[[1]], { unassignedCost: NaN }, /unassignedCost must be/],
  ]) {
    assert.throws(
      () => assign(costs, options),
      (error) => error instanceof InputError && message.test(error.message),
      `${message}`,
    );
  }
  const solver = new AssignmentSolver({ rows: 3, columns: 4 });
  assert.throws(() => solver.solve(FIGURE_1), /is 4 by 4 .* limits are 3 by 4/);
});
