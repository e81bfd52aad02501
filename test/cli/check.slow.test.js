import assert from "node:assert/strict";
import { test } from "node:test";
import { decitrack, profile, reportsCsv, write } from "./support.js";

for (const [name, options, shown] of [
  ["a simulation", ["--targets", "1"], 1],
  ["a recording", ["--in", write("reports.csv", reportsCsv(5))], 3],
]) {
  test(`check measures this computer with ${name}`, async () => {
    const { code, out } = await decitrack(["check", "--profile", profile, ...options, "--json"]);
    const { vectorPath, latenessMs, fit, findings } = JSON.parse(out);
    assert.equal(code, findings.find(({ name }) => name === "fits here").holds ? 0 : 1);
    assert.match(vectorPath, /^(scalar|avx2|avx512|neon)$/);
    assert.deepEqual([fit.shown, fit.hasRoom], [shown, true]);
    assert.ok(latenessMs.count > 100 && fit.speed > 0 && fit.loop.worst > 0);
  });
}
