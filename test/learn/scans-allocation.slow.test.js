import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

test("once compiled, neither a scan nor the table allocates for each target", () => {
  const probe = fileURLToPath(new URL("scans-probe.js", import.meta.url));
  const output = execFileSync(process.execPath, ["--no-concurrent-recompilation", probe]);
  const { tracks, pushBytes, tableBytes } = JSON.parse(output);
  assert.equal(tracks, 200);
  assert.ok(pushBytes < 200, `${pushBytes} bytes a scan`);
  assert.equal(tableBytes, 0);
});
