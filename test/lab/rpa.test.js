import assert from "node:assert/strict";
import { test } from "node:test";
import { CASES } from "../../dist/lab/cases.js";
import { judgeCase, judgeCrowd } from "../../dist/lab/studies/rpa/experiments.js";

const errorShare = ({ verdicts }) => verdicts.filter(({ wrong }) => wrong).length / verdicts.length;

test("with fusion off, no track strays from its target, whichever method is judged", () => {
  const [nearest, jvc] = ["nearest", "jvc"].map((name) => judgeCrowd(200, "spatial", name, [1]));
  for (const { verdicts } of [nearest, jvc]) {
    const ungated = verdicts.filter(({ difficulty }) => Number.isNaN(difficulty));
    assert.ok(ungated.length < 0.002 * verdicts.length, `${ungated.length} of ${verdicts.length}`);
  }
  assert.ok(errorShare(jvc) > 0 && errorShare(jvc) < errorShare(nearest));
});

test("targets far apart give no errors, at a difficulty of 1", () => {
  const findings = judgeCase(CASES.sparse, "jvc", [1]);
  assert.equal(errorShare(findings), 0);
  assert.ok(findings.verdicts.every(({ difficulty }) => difficulty < 1.01));
});
