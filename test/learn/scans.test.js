import assert from "node:assert/strict";
import { test } from "node:test";
import { InputError, Tracker } from "../../dist/index.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { CASES } from "../../dist/lab/cases.js";
import { Simulation } from "../../dist/lab/simulator.js";

/** The runs of reports that have one sensor, each as a scan. */
function scansOf(reports) {
  const runs = [];
  for (const report of reports) {
    if (runs.at(-1)?.[0].sensor === report.sensor) runs.at(-1).push(report);
    else runs.push([report]);
  }
  return runs.map((run) => {
    const column = (key) =>
      run.some((report) => typeof report[key] === "string")
        ? run.map((report) => report[key])
        : Float64Array.from(run, (report) => report[key] ?? Number.NaN);
    const keys = new Set(run.flatMap(Object.keys));
    return {
      ...Object.fromEntries([...keys].map((key) => [key, column(key)])),
      sensor: run[0].sensor,
    };
  });
}

function assertTableHolds(table, tracks) {
  const { length, ...columns } = table;
  for (const [name, column] of Object.entries(columns)) {
    const wanted = (track) =>
      name === "coasting" ? Number(track.status === "coasting") : (track[name] ?? Number.NaN);
    assert.deepEqual([...column.subarray(0, length)], tracks.map(wanted), name);
  }
}

const hasKind = (kind) =>
  Object.keys(CASES).find((name) =>
    Object.values(CASES[name].profile.sensors).some((each) => each.kind === kind),
  );

for (const [name, every, learns] of [
  ["mixed", 0.5, false],
  [hasKind("pose"), 0.1, false],
  [hasKind("box"), 0.1, true],
]) {
  test(`scans and the table give what objects give, in the case "${name}"`, () => {
    const profile = parseProfile(CASES[name].profile);
    const simulation = new Simulation(profile, { ...CASES[name].options, targets: 8 });
    const [byObjects, byScans] = [0, 1].map(() => new Tracker(learns ? {} : profile));
    for (let cycle = 0; cycle < 40; cycle++) {
      const reports = simulation.advance(cycle * every).map(({ report }) => report);
      for (const report of reports) byObjects.push(report);
      for (const scan of scansOf(reports)) byScans.pushScan(scan);
      byObjects.step(cycle * every);
      byScans.step(cycle * every);
      assertTableHolds(byScans.trackTable(), byObjects.tracks());
      byScans.tracks();
    }
    assert.ok(byObjects.tracks().length > 2);
    assert.deepEqual(byScans.tracks(), byObjects.tracks());
    assert.deepEqual(byScans.stats(), byObjects.stats());
  });
}

const refusal = (message) => (error) => error instanceof InputError && message.test(error.message);

test("a bad report costs only itself, and the first is named by its index", () => {
  const tracker = new Tracker();
  const scan = { t: 0, x: [1, 1e9, 3, 4], y: Int16Array.of(1, 2, 3, 4), sigma: [1, 1, null, -1] };
  assert.throws(
    () => tracker.pushScan(scan),
    refusal(/^2 of 4 .* index 1: x: .* found 1000000000$/),
  );
  tracker.step(0);
  assert.deepEqual(tracker.stats().reports, { read: 4, used: 2, rejected: 2, late: 0, shed: 0 });
});

test("what is no scan is refused whole, and one of no reports saw nothing", () => {
  const tracker = new Tracker();
  const [x, y] = [new Float32Array(4), new Float32Array(4)];
  const faults = [
    [null, /^scan: expected an object/],
    [{ x, y }, /^t: /],
    [{ t: 0, x, y: [1, 2] }, /^y: expected 4 values, found 2/],
    [{ t: 0, x, y, length: 5 }, /^x: expected 5 values/],
    [{ t: 0, x, y, length: -1 }, /^length: /],
    [{ t: 0, x, y: [1, 2, "3", 4] }, /^y: expected numbers, found "3"/],
    [{ t: 0, x, y, score: x }, /"score" is no field/],
    [{ t: x, x, y, length: 0 }, /^t: /],
  ];
  for (const [scan, message] of faults)
    assert.throws(() => tracker.pushScan(scan), refusal(message));
  tracker.pushScan({ t: "1970-01-01T00:00:00Z", x, y, class: "car", length: 0 });
  tracker.step(0);
  assert.deepEqual(tracker.stats().reports, { read: 9, used: 1, rejected: 8, late: 0, shed: 0 });
  assert.equal(tracker.stats().tracks.held, 0);
});
