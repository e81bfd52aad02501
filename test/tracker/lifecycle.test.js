import assert from "node:assert/strict";
import { test } from "node:test";
import { InputError, Tracker } from "../../dist/index.js";
import { assertNear, distance, line, only, Rig, range } from "./support.js";

const EMPTY_SCAN = [{}];
const boat = line(100, 200, 10, -5);

test("a track is confirmed by its second or third report, coasts, and ends", () => {
  const rig = new Rig({ sensors: { camera: { pd: 0.8 } } });
  assert.deepEqual(
    rig.run(0, 0, (t) => [boat(t)]),
    [],
  );
  assert.equal(only(rig.run(1, 2, (t) => [boat(t)])).status, "confirmed");
  rig.run(3, 20, (t) => [boat(t)]);
  const coasting = only(rig.run(21, 22, () => EMPTY_SCAN));
  assert.equal(coasting.status, "coasting");
  assert.ok(distance(coasting, boat(22)) < 3);
  assert.deepEqual(
    rig.run(23, 27, () => EMPTY_SCAN),
    [],
  );
  rig.run(28, 200, () => EMPTY_SCAN);
  assert.equal(rig.stats().tracks.held, 0);
});

test("where clutter is rare, a newcomer that two sensors see is shown at once", () => {
  const sensor = { clutterPerScan: 10 };
  const rig = new Rig({ area: [-1e5, -1e5, 1e5, 1e5], sensors: { a: sensor, b: sensor } });
  const sightings = (x) => [
    { sensor: "a", x, y: 0 },
    { sensor: "b", x: x + 30, y: 0 },
  ];
  only(rig.run(0, 20, () => sightings(0)));
  assert.equal(rig.run(21, 21, () => [...sightings(0), ...sightings(5000)]).length, 2);
});

test("clutter alone confirms next to nothing", () => {
  const rig = new Rig({ sensors: { camera: { clutterPerScan: 30 } } });
  const anywhere = () => ({
    x: rig.random.uniform(-5000, 5000),
    y: rig.random.uniform(-5000, 5000),
  });
  rig.run(0, 200, () => range(30).map(anywhere));
  assert.ok(rig.shown.size <= 3, `${rig.shown.size} false tracks`);
});

test("a patch of clutter that the profile does not know of is learnt", () => {
  const rig = new Rig({ sensors: { camera: { clutterPerScan: 1 } } });
  const scan = (t) => [
    rig.near(boat(t)),
    ...range(8).map(() => rig.near({ x: -3000, y: 3000 }, 300)),
  ];
  rig.run(0, 60, scan);
  const early = rig.shown.size;
  const tracks = rig.run(61, 180, scan);
  assert.ok(rig.shown.size - early <= 2, `${rig.shown.size - early} false tracks`);
  assert.ok(distance(only(tracks), boat(180)) < 30);
});

test("a newcomer some way from where a target went gets a number of its own", () => {
  const rig = new Rig({ area: [-1e5, -1e5, 1e5, 1e5], maxDelay: 0, sensors: { a: {}, b: {} } });
  const seen = (place) => () => ["a", "b"].map((sensor) => ({ sensor, ...place }));
  const first = only(rig.run(0, 20, seen({ x: 0, y: 0 })));
  rig.run(21, 30, seen({}));
  assert.notEqual(only(rig.run(31, 35, seen({ x: 600, y: 0 }))).track, first.track);
});

test("thousands of tracks pass through a small table, and no number is used twice", () => {
  const rig = new Rig({ capacity: { tracks: 32 }, maxDelay: 0 });
  const places = new Map();
  for (let t = 0; t < 4000; t++) {
    const targets = range(4).map((i) => ({ x: 1000 * i, y: 1000 * Math.floor(t / 8) }));
    for (const { track, x, y } of rig.run(t, t, () => targets)) {
      assert.ok(distance(places.get(track) ?? { x, y }, { x, y }) < 1);
      places.set(track, { x, y });
    }
  }
  assert.equal(places.size, 2000);
  assert.equal(rig.stats().reports.shed, 0);
});

test("epoch seconds give the tracks that small times do", () => {
  const at = (start) => only(new Rig().run(start, start + 20, (t) => [boat(t - start)]));
  const [small, epoch] = [at(0), at(1.8e9)];
  for (const name of ["x", "vy", "covXX"]) assertNear(epoch[name], small[name], 1e-3);
});

test("a track crosses north of a radar", () => {
  const rig = new Rig({ sensors: { radar: { kind: "polar", sigma: { range: 5, azimuth: 0.1 } } } });
  const path = line(-300, 2000, 15, 0);
  assert.ok(distance(only(rig.run(0, 40, (t) => [rig.plot(path(t))])), path(40)) < 10);
  assert.equal(rig.shown.size, 1);
});

test("a track crosses longitude 180", () => {
  const rig = new Rig();
  const lon = (t) => ((179.998 + t * 1e-4 + 180) % 360) - 180;
  const track = only(rig.run(0, 40, (t) => [{ lat: -17, lon: lon(t) }]));
  assertNear(track.lon, -179.998, 1e-5);
  assertNear(track.course, 90, 0.1);
  assert.equal(rig.shown.size, 1);
});

test("two trackers share nothing, and a bad report harms neither", () => {
  const [alone, first, second] = range(3).map(() => new Tracker());
  for (let t = 0; t <= 10; t++) {
    for (const tracker of [alone, first]) tracker.push({ t, ...boat(t) });
    second.push({ t, x: -t, y: 0, class: "bus" });
    assert.throws(() => first.push({ t, x: Number.NaN, y: 0 }), InputError);
    for (const tracker of [first, second, alone]) tracker.step(t);
  }
  assert.deepEqual(first.tracks(), alone.tracks());
  assert.deepEqual([only(first.tracks()).track, only(second.tracks()).track], [1, 1]);
  assert.deepEqual(first.stats().reports, { read: 22, used: 11, rejected: 11, late: 0, shed: 0 });
  assert.throws(() => first.step(9), /no earlier than the last step's/);
});

test("a second track that a source's number keeps alive on one target is merged", () => {
  const fast = { period: 0.1, pd: 0.98, clutterPerScan: 0 };
  const rig = new Rig({
    estimateBias: false,
    sensors: { a: fast, b: fast, link: { ...fast, kind: "track" } },
  });
  const scan = (t) => [
    ...["a", "b"].map((sensor) => ({ sensor, ...rig.near(boat(t)) })),
    {
      sensor: "link",
      trackId: 1,
      ...rig.near(t < 3 ? { x: boat(t).x + 300 - 100 * t, y: boat(t).y } : boat(t)),
    },
  ];
  assert.equal(rig.run(0, 1, scan, 0.1).length, 2);
  assert.ok(distance(only(rig.run(1.1, 10, scan, 0.1)), boat(10)) < 10);
});
