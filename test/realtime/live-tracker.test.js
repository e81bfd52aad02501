import assert from "node:assert/strict";
import { test } from "node:test";
import { InputError, startTracker } from "../../dist/index.js";
import { lonerNumbers, loners, PROFILE, scanner, scratch, until } from "./support.js";

const path = scratch();

test("a bad profile or an unusable file is refused before any thread starts", async () => {
  await assert.rejects(startTracker({ rateHz: 0 }), /rateHz: expected a number/);
  await assert.rejects(startTracker({}, { record: path("none/flight") }), /cannot be written/);
  await assert.rejects(startTracker({}, { state: path("none/state") }), /as a state file/);
});

test("a misspelt or mistyped option is refused by name", async () => {
  await assert.rejects(startTracker({}, { recording: "a" }), /there is no option "recording"/);
  await assert.rejects(startTracker({}, { state: true }), /state must be a path/);
  await assert.rejects(startTracker({}, { core: "1" }), /core must be a whole number/);
  await assert.rejects(startTracker({}, { priority: "no" }), /priority must be true or false/);
});

test("two live trackers share nothing, and account for every report", async (t) => {
  const latest = new Map();
  const warnings = [];
  const begin = async (options, onWarning) => {
    const live = await startTracker(PROFILE, options);
    t.after(() => live.stop());
    live.on("tracks", (tracks, time) => latest.set(live, { tracks, time }));
    return live.on("warning", onWarning);
  };
  const [busy, idle] = await Promise.all([
    begin({}, () => {}),
    begin({ core: 1023, priority: false }, (message) => warnings.push(message)),
  ]);
  const scan = scanner();
  let pushed = 0;
  const pushScan = () => {
    for (const report of scan(Date.now() / 1000, loners(0))) busy.push(report);
    pushed += 3;
  };
  busy.on("tracks", pushScan);
  assert.throws(() => busy.push({ x: Number.NaN, y: 0 }), InputError);
  assert.throws(() => busy.push(null), InputError);
  await until(() => lonerNumbers(latest.get(busy)?.tracks ?? []) && latest.has(idle));
  assert.ok(Math.abs(latest.get(busy).time - Date.now() / 1000) < 100);
  assert.deepEqual(latest.get(idle).tracks, []);

  busy.off("tracks", pushScan);
  // A report with no time is of now, and one that is pushed just before the stop is still used.
  busy.push({ x: 0, y: 0 });
  await Promise.all([busy.stop(), idle.stop(), busy.stop()]);
  const { reports, dataAgeMs } = busy.stats();
  assert.deepEqual(reports, { read: pushed + 3, used: pushed + 1, rejected: 2, late: 0, shed: 0 });
  assert.ok(dataAgeMs.count > 0);
  assert.throws(() => busy.push({ x: 0, y: 0 }), /has stopped/);

  assert.deepEqual(idle.stats().threads, { pinned: false, priority: false });
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /^pinning was refused/);
});

test("scans go in as arrays, and each output comes out as a table of the same tracks", async (t) => {
  const live = await startTracker(PROFILE);
  t.after(() => live.stop());
  assert.equal(live.trackTable().length, 0);
  assert.throws(() => live.pushScan(null), InputError);
  assert.throws(() => live.pushScan({ x: [Infinity, 0], y: [0, -4000] }), /1 of 2 .* index 0/);
  const scan = { x: Float32Array.from(loners(0), ({ x }) => x), y: 1000 };
  let pushed = 0;
  let seen;
  live.on("tracks", (tracks) => {
    const table = live.trackTable();
    const pick = (read) => ["track", "x", "vy", "lastSeen"].map(read);
    if (lonerNumbers(tracks)) {
      seen ??= {
        objects: pick((key) => tracks.map((track) => track[key])),
        arrays: pick((key) => [...table[key].subarray(0, table.length)]),
      };
      return;
    }
    live.pushScan(scan);
    pushed += 3;
  });
  await until(() => seen);
  live.removeAllListeners("tracks");
  await live.stop();
  assert.deepEqual(seen.arrays, seen.objects);
  const { used, rejected } = live.stats().reports;
  assert.deepEqual([used, rejected], [pushed + 1, 2]);
  assert.throws(() => live.pushScan(scan), /has stopped/);
});
