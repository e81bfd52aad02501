import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { mixedScene } from "./scenes.js";
import { assertNear, distance, line, only, Rig, range, testDraws } from "./support.js";

const boat = line(100, 200, 10, -5);

describe("late and missing reports", () => {
  test("a late report is used as of its own time, and one past maxDelay is counted", () => {
    const rig = new Rig({
      maxDelay: 3,
      estimateBias: false,
      sensors: { rough: { sigma: { position: 50 } }, late: { sigma: { position: 2 } } },
    });
    const scan = (t) => [
      { sensor: "rough", ...rig.near(boat(t), 50) },
      { sensor: "late", t: t - 2, arrival: t, ...boat(t - 2) },
    ];
    assert.ok(distance(only(rig.run(2, 60, scan)), boat(60)) < 8);
    rig.run(61, 61, () => [{ sensor: "late", t: 57.9, arrival: 61, ...boat(57.9) }]);
    assert.deepEqual(rig.stats().reports, { read: 119, used: 118, rejected: 0, late: 1, shed: 0 });
  });

  test("the late reports of a target that has gone start no track", () => {
    const fast = { period: 0.1, pd: 0.98 };
    const rig = new Rig({
      maxDelay: 2,
      sensors: { a: fast, b: fast, link: { period: 0.1, clutterPerScan: 0 } },
    });
    const scan = (t) => [
      ...["a", "b"].map((sensor) => ({ sensor, ...(t < 5 && boat(t)) })),
      ...(t < 6.5
        ? [{ sensor: "link", t: t - 1.5, arrival: t, identity: "B", ...boat(t - 1.5) }]
        : []),
    ];
    assert.deepEqual(rig.run(2, 12, scan, 0.1), []);
    assert.equal(rig.shown.size, 1);
  });

  test("a sensor that falls silent is no evidence, and is taken back", () => {
    const rig = new Rig();
    rig.run(0, 10, (t) => [boat(t)]);
    assert.equal(only(rig.run(11, 25, () => [])).status, "coasting");
    const track = only(rig.run(26, 27, (t) => [boat(t)]));
    assert.deepEqual([track.track, track.status], [1, "confirmed"]);
  });

  for (const coverage of [
    { area: [-500, -500, 300, 500] },
    { range: [0, 320] },
    { azimuth: [300, 70] },
  ]) {
    test(`a sensor's misses outside ${JSON.stringify(coverage)} do not count`, () => {
      const rig = new Rig({ sensors: { camera: { coverage } } });
      rig.run(0, 20, (t) => [boat(t)]);
      assert.equal(only(rig.run(21, 35, () => [{}])).status, "coasting");
    });
  }

  test("a target that one sensor cannot see is kept by another", () => {
    const rig = new Rig({ sensors: { radar: {}, lidar: {} } });
    const scan = (t) => [
      { sensor: "radar", ...boat(t) },
      { sensor: "lidar", ...(t < 10 && boat(t)) },
    ];
    assert.deepEqual(only(rig.run(0, 100, scan)).sensors, ["radar"]);
    assert.equal(rig.shown.size, 1);
  });

  test("what one sensor sees and another misses from the start is held back for a few scans", () => {
    const rig = new Rig({ sensors: { radar: {}, lidar: {} } });
    const scan = (t) => [{ sensor: "radar", ...boat(t) }, { sensor: "lidar" }];
    assert.deepEqual(rig.run(0, 10, scan), []);
    assert.equal(rig.run(11, 24, scan).length, 1);
  });

  test("one report from a clock far ahead ages nothing", () => {
    const rig = new Rig();
    rig.run(0, 10, (t) => [boat(t)]);
    rig.push({ t: 1e6, x: 0, y: 0 });
    assert.equal(only(rig.run(11, 20, (t) => [boat(t)])).status, "confirmed");
    rig.cycle.finish();
    assert.equal(rig.stats().reports.rejected, 1);
  });
});

testDraws("a sensor that is declared and never reports changes nothing", 8, (random, seed) => {
  const { profile, steps } = mixedScene(200 + seed, {}, 15);
  const silent = {
    kind: random.pick(["position", "polar", "track", "bearing", "group"]),
    period: random.logUniform(0.03, 60),
    clutterPerScan: random.pick([0, 50]),
    sigma: { position: random.logUniform(0.1, 500) },
  };
  const follow = (sensors) => {
    const rig = new Rig({ ...profile, sensors });
    return steps.map(({ t, reports }) => rig.run(t, t, () => reports));
  };
  const { sensors } = profile;
  assert.deepEqual(
    follow(seed % 2 ? { silent, ...sensors } : { ...sensors, silent }),
    follow(sensors),
  );
});

test("a sensor's innovations show whether its stated errors are right", () => {
  const sensor = { clutterPerScan: 0, sigma: { position: 10 } };
  const rig = new Rig({
    sensors: { right: sensor, rough: sensor, cluttered: { ...sensor, clutterPerScan: 4 } },
  });
  const fleet = range(4).map((i) => line(1000 * i, 0, 0, 10));
  rig.run(0, 100, (t) =>
    fleet.flatMap((at) => [
      { sensor: "right", ...rig.near(at(t)) },
      { sensor: "rough", ...rig.near(at(t), 20) },
      { sensor: "cluttered", ...rig.near(at(t)) },
      { sensor: "cluttered", ...rig.near({ x: 0, y: 0 }, 3000) },
    ]),
  );
  const { right, rough, cluttered } = rig.stats().sensors;
  assertNear(right.innovations.meanNis, 1, 0.25);
  assert.ok(rough.innovations.meanNis > 2, `${rough.innovations.meanNis}`);
  assertNear(right.innovations.gatedShare, 1, 0.05);
  assertNear(cluttered.innovations.gatedShare, 0.5, 0.05);
});
