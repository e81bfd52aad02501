import assert from "node:assert/strict";
import { test } from "node:test";
import { distance, line, nearestTo, only, Rig } from "./support.js";

const ais = { clutterPerScan: 0, period: 10, sigma: { position: 10 } };
const radar = { kind: "polar", period: 2, sigma: { range: 5, azimuth: 0.1 } };
const marine = { motion: { maxSpeed: 20, maxAcceleration: 0.5 } };
const ferry = line(1000, 2000, 6, 0);

test("a transponder's first report confirms a track", () => {
  const track = only(
    new Rig({ sensors: { ais } }).run(0, 0, () => [
      { x: 0, y: 0, identity: 235000001, name: "ANNA" },
    ]),
  );
  assert.deepEqual([track.identity, track.name], ["235000001", "ANNA"]);
});

test("a radar echo and a transponder are one track, with the identity", () => {
  const rig = new Rig({ ...marine, sensors: { radar, ais } });
  const scan = (t) => [
    { sensor: "radar", ...rig.plot(ferry(t)) },
    ...(t % 10 === 8 ? [{ sensor: "ais", identity: "F", ...rig.near(ferry(t)) }] : []),
  ];
  const track = only(rig.run(0, 120, scan, 2));
  assert.deepEqual([track.identity, track.sensors, rig.shown.size], ["F", ["radar", "ais"], 1]);
});

test("a moored vessel that reports every three minutes keeps its number", () => {
  const rig = new Rig({ ...marine, sensors: { ais } });
  const scan = (t) => [
    { identity: "F", ...ferry(t) },
    ...(t % 180 === 0 ? [{ identity: "M", speed: 0, ...rig.near({ x: 0, y: 0 }, 5) }] : []),
  ];
  assert.equal(rig.run(0, 1790, scan, 10).length, 2);
  assert.equal(rig.shown.size, 2);
});

test("a moving vessel that reports seldom is shown from its first report to its second", () => {
  for (const [period, every] of [
    [10, 30],
    [10, 40],
    [1, 5],
    [60, 300],
  ]) {
    const rig = new Rig({ ...marine, sensors: { ais: { ...ais, period, pd: 0.95 } } });
    const scan = (t) => [
      { identity: "F", ...ferry(t) },
      ...(t % every === 0 && t > 0 ? [{ identity: "B", x: 3 * t, y: 5000, vx: 3, vy: 0 }] : []),
    ];
    rig.run(0, every - period, scan, period);
    for (let t = every; t <= 3 * every; t += period)
      assert.equal(rig.run(t, t, scan).length, 2, `at ${t} s, heard every ${every} s`);
  }
});

test("an identity joins reports across a long gap, whatever its letter case", () => {
  const rig = new Rig({ ...marine, sensors: { ais } });
  rig.run(0, 60, (t) => [{ identity: "4ca1fb", ...ferry(t) }], 10);
  assert.deepEqual(
    rig.run(70, 600, () => [], 10),
    [],
  );
  const back = only(rig.run(610, 640, (t) => [{ identity: "4CA1FB", x: 0, y: 5 * t }], 10));
  assert.equal(back.track, 1);
});

test("one wild position does not move a track, or make another", () => {
  const rig = new Rig({ ...marine, sensors: { ais } });
  const scan = (t) => [{ identity: "F", ...(t === 100 ? { x: 3e6, y: 0 } : ferry(t)) }];
  assert.ok(distance(only(rig.run(0, 100, scan, 10)), ferry(100)) < 5);
  rig.run(110, 200, scan, 10);
  assert.equal(rig.shown.size, 1);
});

test("one wrong identity or class does not break a track", () => {
  const rig = new Rig({ ...marine, sensors: { ais } });
  const scan = (t) => [
    { ...ferry(t), identity: t === 100 ? "X" : "F", class: t === 150 ? "tug" : "ferry" },
  ];
  const track = only(rig.run(0, 150, scan, 10));
  assert.deepEqual([track.track, track.identity, track.class], [1, "F", "ferry"]);
  assert.ok(track.classes[0].probability > 0.99);
  assert.equal(rig.shown.size, 1);
});

test("two craft that send one identity stay two", () => {
  const rig = new Rig({ ...marine, sensors: { ais } });
  const other = line(-3000, 0, 0, 4);
  const tracks = rig.run(
    0,
    200,
    (t) => [ferry(t), other(t)].map((place) => ({ ...place, identity: "0" })),
    10,
  );
  for (const path of [ferry, other])
    assert.ok(distance(nearestTo(path(200), tracks), path(200)) < 5);
  assert.equal(rig.shown.size, 2);
});

test("class probabilities are those of Bayes's rule", () => {
  const rig = new Rig({
    association: { method: "jvc" },
    sensors: { camera: { classAccuracy: 0.7 } },
  });
  rig.run(0, 0, () =>
    ["bus", "van", "car"].map((label, i) => ({ x: 1000 * (i + 1), y: 0, class: label })),
  );
  const labels = ["van", "bus", "van", "car", "van"];
  const track = only(rig.run(1, 5, (t) => [{ x: 0, y: 0, class: labels[t - 1] }]));
  const likelihood = (truth) =>
    labels.reduce((product, label) => product * (label === truth ? 0.7 : 0.15), 1);
  const total = likelihood("van") + likelihood("bus") + likelihood("car");
  assert.equal(track.classes.length, 3);
  for (const { class: label, probability } of track.classes) {
    assert.ok(Math.abs(probability - likelihood(label) / total) < 1e-9);
  }
});
