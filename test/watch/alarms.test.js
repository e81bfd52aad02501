import assert from "node:assert/strict";
import { test } from "node:test";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { trackOf, watchOf } from "./support.js";

const NORTHBOUND = { place: [0, 0], velocity: [0, 5] };
const AT_REST = { place: [0, 0], velocity: [0, 0] };
const alarmsOf = (watch) => watch.alarms.filter(({ kind }) => kind !== "silent-sensor");
const kinds = (watch) => alarmsOf(watch).map(({ kind, state }) => `${kind} ${state}`);

/** Whether a track that stays as it is gets a warning. */
function isWarned(fields, own = NORTHBOUND, profile = {}) {
  const watch = watchOf(profile);
  const at = (t) => watch.assess(t, [trackOf({ t, vx: 0, vy: 0, ...fields })], own)[0].warning;
  return [0, 30, 60].map(at).at(-1);
}

test("only what closes is warned of, and what is at rest at a smaller distance", () => {
  assert.equal(isWarned({ x: 500, y: 1000, vy: -2 }), true);
  assert.equal(isWarned({ x: 500, y: -100, vy: -2 }), false);
  assert.equal(isWarned({ x: 200, y: 100, vy: 5 }), false);
  assert.equal(isWarned({ x: 200, y: 1000 }), false);
  assert.equal(isWarned({ x: 80, y: 1000 }), true);
  assert.equal(isWarned({ y: 20, vy: -0.2 }, AT_REST), false);
});

test("the limits of a robot scale what counts as rest", () => {
  const closestApproach = { distance: 1, time: 5 };
  assert.equal(
    isWarned({ y: 1.5, vy: -0.3, covXX: 1e-4, covYY: 1e-4 }, AT_REST, { closestApproach }),
    true,
  );
});

test("the waters have names, and a wrong one is refused", () => {
  const passing = { x: 1500, y: 9000, vy: -3 };
  assert.equal(isWarned(passing), false);
  assert.equal(isWarned(passing, NORTHBOUND, { closestApproach: "offshore" }), true);
  assert.equal(
    isWarned({ x: 300, y: 500, vy: -3 }, NORTHBOUND, { closestApproach: "harbour" }),
    false,
  );
  assert.throws(
    () => parseProfile({ closestApproach: "lake" }),
    /closestApproach: expected harbour, or coastal/,
  );
});

test("a gap in height clears a target, if it is known and will last", () => {
  const own = { ...NORTHBOUND, alt: 0 };
  const overhead = { y: 20000, vy: -100, alt: 2000, climb: 0 };
  assert.equal(isWarned(overhead, own), false);
  assert.equal(isWarned({ ...overhead, climb: -10 }, own), true);
  assert.equal(isWarned({ ...overhead, alt: 250, climb: 10 }, own), true);
  assert.equal(isWarned(overhead, NORTHBOUND), true);
});

test("a stated velocity raises a warning, whatever the track makes of it", () => {
  const doubtful = { x: 3000, vx: 3, vy: 3, covVxVx: 100, covVyVy: 100 };
  assert.equal(isWarned(doubtful), false);
  assert.equal(isWarned({ ...doubtful, statedVx: -6, statedVy: 5 }), true);
});

const ship = (t, more) =>
  trackOf({ t, identity: "211000000", y: 3000 - 10 * t, vx: 0, vy: -10, ...more });

test("a lost danger goes on until it has passed, under one alarm", () => {
  const watch = watchOf();
  watch.assess(0, [ship(0)], AT_REST);
  const [{ id }] = watch.alarms;
  assert.equal(watch.acknowledge(id), true);
  for (let t = 1; t <= 300; t++) {
    const [{ y, lost, warning }] = watch.assess(t, [], AT_REST);
    assert.deepEqual([y, lost, warning], [3000 - 10 * t, true, true]);
  }
  assert.deepEqual(kinds(watch), ["collision acknowledged", "lost-target active"]);
  assert.equal(watch.alarms[0].id, id);
  assert.deepEqual(watch.assess(330, [], AT_REST), []);
  assert.deepEqual(kinds(watch), []);
});

test("a new track of a lost target takes its alarm over", () => {
  for (const identity of ["211000000", undefined]) {
    const watch = watchOf();
    const radar = { identity, statedVx: 0, statedVy: -10, covVxVx: 0.1, covVyVy: 0.1 };
    watch.assess(0, [ship(0, radar)], AT_REST);
    const [{ id }] = watch.alarms;
    watch.assess(30, [], AT_REST);
    const tracks = watch.assess(60, [ship(60, { ...radar, track: 7, x: 20 })], AT_REST);
    assert.deepEqual(
      tracks.map(({ track, warning }) => [track, warning]),
      [[7, true]],
    );
    assert.deepEqual(
      watch.alarms.map((alarm) => [alarm.id, alarm.track]),
      [[id, 7]],
    );
  }
});

test("a transponder that falls silent before it is a danger is still warned of", () => {
  const watch = watchOf();
  assert.equal(watch.assess(0, [ship(0, { y: 12000 })], AT_REST)[0].warning, false);
  assert.deepEqual(watch.assess(100, [], AT_REST), []);
  const [{ lost, warning, tcpa }] = watch.assess(400, [], AT_REST);
  assert.deepEqual([lost, warning, tcpa], [true, true, 800]);
});

test("with own position lost, a warning stays, and nothing is said to be clear", () => {
  const watch = watchOf();
  const tracks = (t) => [ship(t), trackOf({ t, track: 2, x: 5000, vx: 1, vy: 0 })];
  watch.assess(0, tracks(0), AT_REST);
  const warnings = watch
    .assess(60, tracks(60), { ...AT_REST, isLost: true })
    .map(({ warning }) => warning);
  assert.deepEqual(warnings, [true, undefined]);
  assert.deepEqual(kinds(watch), ["no-position active", "collision active"]);
});

test("a beacon rings again while it is heard, and stays until it is cleared, through a restart", () => {
  const beacon = (t) => trackOf({ t, identity: "972000001", x: 100 + t, vx: 1, vy: 0 });
  const watch = watchOf();
  watch.assess(0, [beacon(0)]);
  watch.acknowledge(watch.alarms[0].id);
  watch.assess(240, [beacon(240)]);
  assert.deepEqual(kinds(watch), ["distress acknowledged"]);
  watch.assess(360, [beacon(360)]);
  assert.deepEqual(kinds(watch), ["distress active"]);

  const next = watchOf();
  next.resume(JSON.parse(JSON.stringify(watch.beacons)));
  const [{ x, lost }] = next.assess(90000, []);
  assert.deepEqual([x, lost], [460, true]);
  assert.equal(next.clear(next.alarms[0].id), true);
  assert.deepEqual(next.assess(90001, []), []);
  next.assess(90002, [{ ...beacon(90002), track: 2 }]);
  assert.equal(next.alarms[0].kind, "distress");
});
