import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { startTracker, Tracker } from "../../dist/index.js";
import { Encoder } from "../../dist/intake/encoder.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const aircraft = { identity: "A", lat: 50, lon: 1, speed: 200 };
const moored = { identity: "B", lat: 50.1, lon: 1, speed: 0 };
/** The third is stale, and the fifth is a copy. */
const REPORTS = [
  { t: 0, ...aircraft },
  { t: 0, ...moored },
  { t: 10, ...aircraft },
  { t: 10, ...moored },
  { t: 10, ...moored },
];
const COUNTS = { read: 5, used: 3, rejected: 2, late: 0, shed: 0 };

function countsOf(push) {
  const tracker = new Tracker({ maxDelay: 60 });
  push(tracker);
  tracker.step(20);
  return tracker.stats().reports;
}
const countsOfPushing = (reports) =>
  countsOf((tracker) => {
    for (const report of reports) tracker.push(report);
  });

test("push counts a stale position and a copy, but uses a moored vessel's report", () => {
  assert.deepEqual(countsOfPushing(REPORTS), COUNTS);
});

test("a boat's frozen position is stale once it should have gone 30 m, however often it is sent", () => {
  const frozen = [0, 1, 2, 3, 4, 5].map((t) => ({ t, ...aircraft, speed: 12 }));
  assert.equal(countsOfPushing(frozen).rejected, 3);
});

test("pushScan counts the same, and does not throw", () => {
  const columns = Object.keys(REPORTS[0]).map((key) => [key, REPORTS.map((each) => each[key])]);
  assert.deepEqual(
    countsOf((tracker) => tracker.pushScan(Object.fromEntries(columns))),
    COUNTS,
  );
});

test("a file's stale rows are named by their lines", () => {
  const input = [Object.keys(REPORTS[0]), ...REPORTS.map(Object.values)].join("\n");
  const args = [MAIN, "track", "-"];
  const { stderr } = spawnSync(process.execPath, args, { input: `${input}\n`, encoding: "utf8" });
  assert.deepEqual(stderr.match(/\d+(?=: it repeats a stale position)/g), ["4", "6"]);
});

test("with no speed given, only what was too fast to stop is stale", () => {
  const stopping = (metresASecond) =>
    [0, 1, 1].map((step, t) => ({ t, identity: "A", lat: (step * metresASecond) / 111e3, lon: 0 }));
  assert.equal(countsOfPushing(stopping(200)).rejected, 1);
  assert.equal(countsOfPushing(stopping(35)).rejected, 0);
});

test("another sensor's report, or one with no identity, is never stale", () => {
  const twice = (first, second) => countsOfPushing([first, second].map((r) => ({ t: 0, ...r })));
  assert.equal(twice({ ...aircraft, sensor: "a" }, { ...aircraft, sensor: "b" }).used, 2);
  assert.equal(twice({ lat: 50, lon: 1, name: "A" }, { lat: 50, lon: 1, name: "A" }).used, 2);
});

test("copies that are timed by their receipt need only be close in time", () => {
  const encoder = new Encoder(parseProfile(), () => {});
  const fresh = [0, 0.2, 0.4].map((t) => encoder.encode({ t, ...moored }, 0, true));
  assert.deepEqual(fresh, [true, false, true]);
});

test("a live tracker counts a stale position, and does not throw", async () => {
  const tracker = await startTracker({}, { priority: false });
  const now = Date.now() / 1000;
  for (const t of [now - 1, now]) tracker.push({ t, ...aircraft });
  await tracker.stop();
  assert.deepEqual(tracker.stats().reports, { read: 2, used: 1, rejected: 1, late: 0, shed: 0 });
});
