import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const probe = fileURLToPath(new URL("allocation-probe.js", import.meta.url));

/** V8 boxes a few numbers, and later versions box more. On Node 20, one object for each track would pass this. */
const BYTES_PER_TRACK = process.version.startsWith("v20.") ? 32 : 80;

for (const method of ["multiscan", "flow", "jvc", "belief", "nearest"]) {
  test(`a step makes no objects with ${method}, for 200 targets`, () => {
    // With the compiler on the same thread, the result does not depend on the machine's load.
    const flags = ["--no-concurrent-recompilation", "--expose-gc"];
    const runs = JSON.parse(execFileSync(process.execPath, [...flags, probe, method]));
    for (const { name, bytes, tracks, grown } of runs) {
      assert.ok(tracks > 150, `${name}: ${tracks} tracks`);
      assert.ok(bytes < BYTES_PER_TRACK * tracks, `${name}: ${bytes} bytes a cycle`);
      assert.ok(grown < 4096, `${name}: buffers grew by ${grown} bytes`);
    }
  });
}
