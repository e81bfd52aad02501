import assert from "node:assert/strict";
import { test } from "node:test";
import { loadAddon } from "../../dist/assign/addon.js";
import { AssignmentSolver } from "../../dist/assign/index.js";
import { Random } from "../../dist/lab/random.js";
import { flat } from "./problems.js";
import { matrixOf } from "./reference.js";

const { vectorPaths } = loadAddon();

function solverWith(path) {
  process.env.DECITRACK_VECTOR_PATH = path;
  return new AssignmentSolver({ rows: 300, columns: 300 });
}

test(`${vectorPaths.join(", ")} give the same pairs and prices, bit for bit`, () => {
  if (process.arch === "arm64") assert.deepEqual(vectorPaths, ["neon", "scalar"]);
  const solvers = vectorPaths.map(solverWith);
  const random = new Random(1);
  const kinds = [
    () => random.normal(),
    () => random.pick([-0, 0, 1]),
    (i, j) => i * j,
    () => (random.chance(0.3) ? random.integer(9) : null),
  ];
  // Every remainder after the widest vectors, and then a few large sizes.
  for (const columns of [...Array(40).keys(), 130, 299].map((side) => side + 1)) {
    for (const kind of kinds) {
      const rows = random.pick([columns, 1 + random.integer(columns)]);
      const costs = flat(matrixOf(rows, columns, kind));
      const options = { unassignedCost: random.pick([undefined, undefined, 1]) };
      for (const solver of solvers) solver.solve(costs, options);
      for (const solver of solvers.slice(1)) {
        assert.deepEqual(solver.rowToColumn, solvers[0].rowToColumn);
        assert.deepEqual(solver.prices, solvers[0].prices);
      }
    }
  }
});

test("a path that this processor lacks is refused", () => {
  assert.throws(() => solverWith("mmx"), /DECITRACK_VECTOR_PATH must be .*scalar/);
});
