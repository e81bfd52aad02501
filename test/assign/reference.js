// Slow and plain references for the solvers' tests.
import assert from "node:assert/strict";

export const matrixOf = (rows, columns, cost) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => cost(i, j)));

/** Every partial assignment of a matrix in which null forbids a pair. */
export function* allAssignments(costs, chosen = []) {
  if (chosen.length === costs.length) {
    yield chosen;
    return;
  }
  yield* allAssignments(costs, [...chosen, -1]);
  for (const [column, cost] of costs[chosen.length].entries()) {
    if (cost !== null && !chosen.includes(column))
      yield* allAssignments(costs, [...chosen, column]);
  }
}

/** Checks that an assignment is valid, and returns its total. */
export function totalOf(costs, rowToColumn, unassignedCost = 0) {
  assert.equal(rowToColumn.length, costs.length);
  const used = new Set();
  let total = 0;
  for (const [row, column] of rowToColumn.entries()) {
    if (column === -1) {
      total += unassignedCost;
      continue;
    }
    assert.ok(Number.isFinite(costs[row][column]), `row ${row} has a forbidden column`);
    assert.ok(!used.has(column), `column ${column} is used twice`);
    used.add(column);
    total += costs[row][column];
  }
  return total;
}

export const pairCount = (rowToColumn) => rowToColumn.filter((column) => column >= 0).length;

/** The totals of all assignments that the options allow, best first. */
export function rankedTotals(costs, { maximize = false, unassignedCost } = {}) {
  let all = [...allAssignments(costs)];
  if (unassignedCost === undefined) {
    const most = all.reduce((count, chosen) => Math.max(count, pairCount(chosen)), 0);
    all = all.filter((chosen) => pairCount(chosen) === most);
  }
  const totals = all.map((chosen) => totalOf(costs, chosen, unassignedCost));
  return totals.sort((a, b) => (maximize ? b - a : a - b));
}
