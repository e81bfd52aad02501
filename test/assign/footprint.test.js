import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { build } from "esbuild";

test("importing the solvers loads nothing else of the package, and no library", async () => {
  const { metafile } = await build({
    entryPoints: ["dist/assign/index.js"],
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    format: "esm",
  });
  const others = Object.keys(metafile.inputs).filter((path) => !path.startsWith("dist/assign/"));
  assert.deepEqual(others, ["dist/util/errors.js"]);
});

test("a reused solver allocates nothing", () => {
  // After a collection, V8's own count moves by some 20 kB. The smallest object would add 1,200 kB.
  const solves = 100000;
  const script = `
    import { AssignmentSolver } from "decitrack/assign";
    import { getHeapStatistics } from "node:v8";
    const costs = { rows: 8, columns: 8, data: Float64Array.from({ length: 64 }, Math.random) };
    const options = { unassignedCost: 0.25, budgetMs: 1000.5 };
    const solver = new AssignmentSolver(costs);
    const bytesAfter = (solves) => {
      for (let round = 0; round < solves; round++) solver.solve(costs, options);
      return getHeapStatistics().used_heap_size;
    };
    bytesAfter(20000);
    const growths = [1, 2, 3].map(() => { gc(); const before = bytesAfter(0); return bytesAfter(${solves}) - before; });
    console.log(Math.min(...growths) / ${solves});`;
  const flags = ["--expose-gc", "--single-threaded", "--min-semi-space-size=16"];
  const args = [...flags, "--input-type=module", "--eval", script];
  const bytesPerSolve = Number(execFileSync(process.execPath, args, { encoding: "utf8" }));
  assert.ok(Math.abs(bytesPerSolve) < 1, `${bytesPerSolve} bytes a solve`);
});
