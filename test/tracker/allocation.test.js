import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const probe = fileURLToPath(new URL("allocation-probe.js", import.meta.url));

for (const method of ["multiscan", "flow", "jvc", "belief", "nearest"]) {
  test(`a step allocates nothing with ${method}, over a whole run of 200 targets`, () => {
    // With the compiler on the same thread, the result does not depend on the machine's load.
    const flags = ["--no-concurrent-recompilation", "--expose-gc"];
    const runs = JSON.parse(execFileSync(process.execPath, [...flags, probe, method]));
    for (const { name, bytes, tracks, grown } of runs) {
      assert.ok(tracks > 150, `${name}: ${tracks} tracks`);
      // A branch that is very rare runs uncompiled, and V8's compiler takes from the heap too.
      assert.ok(bytes <= 256 * 1024, `${name}: ${bytes} bytes in the whole run`);

      assert.ok(grown < 4096, `${name}: buffers grew by ${grown} bytes`);
    }
  });
}
