import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertNear,
  DEGREES,
  distance,
  line,
  nearestTo,
  Rig,
  range,
  testDraws,
} from "./support.js";

const boat = line(100, 200, 10, -5);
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
const none = { x: 0, y: 0, range: 0, azimuth: 0, pitch: 0, roll: 0 };

test("a radar's are learnt, taken off and reported, and the other sensor is not blamed", () => {
  const { tracks, sensors: stats } = learn({ sensors }, contacts);
  assertNear(stats.radar.bias.range, 20, 3);
  assertNear(stats.radar.bias.azimuth, 0.3, 0.08);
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

const polar = ({ x, y }) => ({
  range: Math.hypot(x, y),
  azimuth: (Math.atan2(x, y) * DEGREES + 360) % 360,
});

testDraws(
  "an offset learnt in one form is not taken off reports of the other",
  6,
  (random, seed) => {
    const [period, sigma] = [random.pick([1, 2]), random.uniform(5, 12)];
    const errors = { position: sigma, range: sigma, azimuth: (sigma / 3000) * DEGREES };
    const sensor = { period, clutterPerScan: 0, sigma: errors };
    const rig = new Rig({ sensors: { ais: sensor, radar: { ...sensor, kind: "track" } } }, seed);
    const offset = sigma * random.uniform(2.5, 4);
    const [biased, exact] =
      seed % 2
        ? [({ x, y }) => ({ x, y: y + offset }), polar]
        : [(place) => ({ ...polar(place), range: polar(place).range + offset }), (place) => place];
    const scan = (form) => (t) =>
      fleet.flatMap((at, i) => [
        { sensor: "ais", identity: `S${i}`, ...rig.near(at(t), sigma) },
        { sensor: "radar", trackId: i, ...form(rig.near(at(t), sigma)) },
      ]);
    rig.run(0, 100, scan(biased), period);
    const { bias } = rig.stats().sensors.radar;
    assertNear(seed % 2 ? bias.y : bias.range, offset, 0.3 * offset);
    assert.deepEqual(seed % 2 ? [bias.range, bias.azimuth] : [bias.x, bias.y], [0, 0]);
    const tracks = rig.run(100 + period, 130, scan(exact), period);
    assert.equal(tracks.length, fleet.length);
    for (const at of fleet) assertNear(distance(nearestTo(at(130), tracks), at(130)), 0, 3 * sigma);
  },
);

testDraws("parked targets, whose errors stand still, do not drive an offset", 4, (random, seed) => {
  const sensor = { clutterPerScan: 0, sigma: { position: 10 } };
  const rig = new Rig({ sensors: { beacon: sensor, radar: sensor } }, seed);
  const offset = random.uniform(10, 16);
  const parked = range(20 + random.integer(15)).map((i) =>
    line(200 * (i % 6), 200 * Math.floor(i / 6)),
  );
  const sightings = (paths, shift, name, t) =>
    paths.flatMap((at, i) => [
      { sensor: "beacon", identity: name + i, ...rig.near(at(t), 5) },
      { sensor: "radar", ...rig.near({ x: at(t).x + shift, y: at(t).y }, 5) },
    ]);
  rig.run(0, 90, (t) => [
    ...sightings(fleet.slice(0, 8), offset, "M", t),
    ...sightings(parked, 2.5 * offset, "P", t),
  ]);
  const { beacon, radar } = rig.stats().sensors;
  assertNear(radar.bias.x - beacon.bias.x, offset, 0.3 * offset);
});

test("one that is mended is given up in far less time than it lasted", () => {
  const rig = new Rig({
    sensors: { a: { sigma: { position: 5 } }, b: { sigma: { position: 5 } } },
  });
  const boats = range(3).map((i) => (t) => ({
    x: 900 * Math.sin(t / 60 + 2 * i),
    y: 900 * Math.cos(t / 60 + 2 * i),
  }));
  const scan = (offset) => (t) =>
    boats.flatMap((at) => [
      { sensor: "a", ...rig.near(at(t), 5) },
      { sensor: "b", ...rig.near({ ...at(t), x: at(t).x + offset }, 5) },
    ]);
  const gap = () => rig.stats().sensors.b.bias.x - rig.stats().sensors.a.bias.x;
  rig.run(0, 10_000, scan(20));
  assertNear(gap(), 20, 2);
  rig.run(10_001, 11_500, scan(0));
  assertNear(gap(), 0, 3);
});
