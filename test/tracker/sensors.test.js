import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { assertNear, distance, line, only, Rig, range } from "./support.js";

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

  test("what one sensor sees and another misses from the start must last before it is shown", {
    todo: "it is never shown",
  }, () => {
    const rig = new Rig({ sensors: { radar: {}, lidar: {} } });
    const scan = (t) => [{ sensor: "radar", ...boat(t) }, { sensor: "lidar" }];
    assert.deepEqual(rig.run(0, 25, scan), []);
    assert.equal(rig.run(26, 32, scan).length, 1);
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

describe("offsets", () => {
  const radar = { kind: "polar", sigma: { range: 5, azimuth: 0.1 } };
  const fleet = range(12).map((i) => line(3000 * Math.sin(i), 3000 * Math.cos(i), 5, 2));
  const learn = (profile, others, targets = fleet) => {
    const rig = new Rig(profile);
    const plots = (t) =>
      targets.map((path) => {
        const { range, azimuth } = rig.plot(path(t));
        return { sensor: "radar", range: range + 20, azimuth: azimuth + 0.3 };
      });
    const tracks = rig.run(0, 90, (t) => [...plots(t), ...others(rig, t)]);
    return { tracks, sensors: rig.stats().sensors };
  };
  const contacts = (rig, t) => fleet.map((path) => ({ sensor: "camera", ...rig.near(path(t), 5) }));
  const sensors = { radar, camera: { sigma: { position: 5 } } };
  const none = { x: 0, y: 0, range: 0, azimuth: 0 };

  test("a radar's are learnt, taken off and reported, and the other sensor is not blamed", () => {
    const { tracks, sensors: stats } = learn({ sensors }, contacts);
    assertNear(stats.radar.bias.range, 20, 3);
    assertNear(stats.radar.bias.azimuth, 0.3, 0.05);
    assert.deepEqual(stats.camera.bias, none);
    assert.equal(tracks.length, fleet.length);
  });

  test("they stay at zero where nothing shows them, or where the profile says so", () => {
    assert.deepEqual(learn({ sensors }, () => []).sensors.radar.bias, none);
    assert.deepEqual(learn({ sensors, estimateBias: false }, contacts).sensors.radar.bias, none);
  });

  test("two sensors that see different ends of one hull have none", () => {
    const rig = new Rig({ sensors: { bow: {}, stern: {} } });
    rig.run(0, 120, (t) => [
      { sensor: "bow", ...rig.near(boat(t + 1)) },
      { sensor: "stern", ...rig.near(boat(t)) },
    ]);
    for (const { bias } of Object.values(rig.stats().sensors)) assert.deepEqual(bias, none);
  });
});
