import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { startTracker, Tracker } from "../../dist/index.js";

const PROFILE = { sensors: { ais: { period: 1 } } };
const BEACON = { sensor: "ais", identity: "972000001", x: 100, y: 200 };
const distressIn = (alarms) => alarms.find(({ kind }) => kind === "distress");

test("a Tracker keeps a beacon's alarm, and its place, until it is cleared", () => {
  const tracker = new Tracker(PROFILE);
  assert.deepEqual([tracker.tracks(), tracker.alarms()], [[], []]);
  for (let t = 0; t < 5; t++) {
    tracker.push({ ...BEACON, t });
    tracker.step(t);
  }
  const [{ id, ...alarm }, ...others] = tracker.alarms();
  assert.deepEqual([alarm.message, alarm.state, others], ["Man overboard 972000001", "active", []]);
  assert.deepEqual([tracker.acknowledge(id), tracker.acknowledge("none")], [true, false]);
  for (let t = 10; t <= 3600; t += 10) tracker.step(t);
  assert.equal(distressIn(tracker.alarms()).state, "acknowledged");
  assert.deepEqual(
    tracker.tracks().map(({ x, y, lost }) => [Math.round(x), Math.round(y), lost]),
    [[100, 200, true]],
  );
  assert.equal(tracker.clear(id), true);
  assert.deepEqual([distressIn(tracker.alarms()), tracker.tracks()], [undefined, []]);
});

test("a live tracker tells of each change of its alarms, and of no other", async (t) => {
  const live = await startTracker(PROFILE, { priority: false });
  t.after(() => live.stop());
  const states = [];
  live.on("alarms", (alarms) => states.push(distressIn(alarms)?.state));
  live.on("tracks", () => live.push(BEACON));
  const [[{ id }]] = await once(live, "alarms");
  await once(live, "tracks");
  assert.equal(live.acknowledge(id), true);
  await once(live, "alarms");
  assert.equal(distressIn(live.alarms()).state, "acknowledged");
  assert.equal(live.clear(id), true);
  await once(live, "alarms");
  assert.deepEqual(states, ["active", "acknowledged", undefined]);
});

/** The kinds of alarm that were ever raised for a craft that goes north at `speed`. */
function alarmsOn(seconds, speed, reportsAt, hasPose = () => true) {
  const tracker = new Tracker({ sensors: { ins: { kind: "pose" }, transponder: {} } });
  const kinds = new Set();
  for (let t = 0; t < seconds; t++) {
    if (hasPose(t)) tracker.push({ t, sensor: "ins", x: 0, y: speed * t, alt: 100, yaw: 0 });
    for (const report of reportsAt(t))
      tracker.push({ t, sensor: "transponder", identity: "A", ...report });
    tracker.step(t);
    for (const { kind } of tracker.alarms()) kinds.add(kind);
  }
  return [...kinds];
}

test("a boat in company is no danger, until it edges in", () => {
  const abeam = (vx) => (t) => (t % 30 ? [] : [{ x: 400 + vx * t, y: 2.5 * t, vx, vy: 2.5 }]);
  assert.deepEqual(alarmsOn(900, 2.5, abeam(0)), []);
  assert.deepEqual(alarmsOn(900, 2.5, abeam(-0.2)), ["collision"]);
});

test("a gap in height holds while own position is lost", () => {
  const overhead = (t) => [{ x: 50 * (t - 80), y: 960, vx: 50, vy: 0, alt: 600, climb: 0 }];
  assert.deepEqual(
    alarmsOn(100, 12, overhead, (t) => t < 40 || t > 60),
    ["no-position"],
  );
});
