import assert from "node:assert/strict";
import { test } from "node:test";
import { PARAMETERS } from "../../dist/tracker/parameters.js";
import { DECISIONS, LABELS } from "./parameter-decisions.js";
import { DETECTORS } from "./parameter-detectors.js";
import { EXISTENCE, NEWCOMERS } from "./parameter-existence.js";
import { ERRORS, MOTION } from "./parameter-motion.js";
import { measure } from "./parameter-support.js";

/**
 * For each parameter: what it is there for, a scene that measures that, the bound on the measure, and
 * the value that switches the term off, or a far-off one where there is none.
 */
const CASES = {
  ...MOTION,
  ...ERRORS,
  ...NEWCOMERS,
  ...EXISTENCE,
  ...LABELS,
  ...DECISIONS,
  ...DETECTORS,
};

test("every parameter has a case", () => {
  assert.deepEqual(Object.keys(CASES).sort(), Object.keys(PARAMETERS).sort());
});

for (const [key, { so, scene, atLeast = -Infinity, atMost = Infinity, off }] of Object.entries(
  CASES,
)) {
  test(`${key}: ${so}`, () => {
    const bounds = `from ${atLeast} to ${atMost}`;
    const on = measure(scene, {});
    assert.ok(on >= atLeast && on <= atMost, `the model gives ${on}, which is not ${bounds}`);
    // A NaN passes neither comparison, so a value that merely breaks the arithmetic proves nothing.
    const without = measure(scene, { [key]: off });
    assert.ok(
      without < atLeast || without > atMost,
      `${off} gives ${without}, which is not outside ${bounds}`,
    );
  });
}
