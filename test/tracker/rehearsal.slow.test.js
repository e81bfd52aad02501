import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { test } from "node:test";

// V8 counts blocks only in code that it loads after this.
const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
const { parseProfile } = await import("../../dist/model/parse-profile.js");
const { warmUp } = await import("../../dist/tracker/warm-up.js");

/** A jump or a bare value needs no notes on types. A call, an access or an operator does. */
const NEEDS_NOTES = /[[(.<>=+*]/;
const isConstructor = (name) => /^[A-Z]/.test(name);

/** The blocks that did not run, within the functions that did. */
function missedBlocks({ url, functions }) {
  const source = readFileSync(new URL(url), "utf8");
  return functions
    .filter(({ functionName, ranges }) => ranges[0].count > 0 && !isConstructor(functionName))
    .flatMap(({ functionName, ranges }) =>
      ranges
        .filter(({ count }) => count === 0)
        .map(({ startOffset, endOffset }) => source.slice(startOffset, endOffset))
        .filter((block) => NEEDS_NOTES.test(block.replace(/\/\*.*?\*\//g, "")))
        .map((block) => `${url.split("/dist/").at(-1)}, ${functionName}: ${block}`),
    );
}

for (const [method, path] of [
  ["multiscan", "/dist/tracker/"],
  ["flow", "/flow.js"],
  ["belief", "/associate/belief.js"],
  ["nearest", "/associate/nearest.js"],
]) {
  test(`the rehearsal takes every branch of ${method}, so that V8 never has to start again`, async () => {
    warmUp(parseProfile({ association: { method } }), { link() {}, probe: { enter() {} } });
    const { result } = await session.post("Profiler.takePreciseCoverage");
    const scripts = result.filter(({ url }) => url.includes(path) && !url.endsWith("/warm-up.js"));
    assert.ok(scripts.length > 0);
    assert.deepEqual(scripts.flatMap(missedBlocks), []);
  });
}
