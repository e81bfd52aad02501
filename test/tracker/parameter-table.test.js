import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PARAMETERS } from "../../dist/tracker/parameters.js";

test("the manual's tables give every parameter, with its value", () => {
  const manual = readFileSync(
    new URL("../../docs/explanation/tracking.md", import.meta.url),
    "utf8",
  );
  const rows = [...manual.matchAll(/^\| `(\w+)` +\| ([\d.e-]+) +\|/gm)];
  assert.deepEqual(
    Object.fromEntries(rows.map(([, name, value]) => [name, Number(value)])),
    PARAMETERS,
  );
});
