import assert from "node:assert/strict";
import { Blobs } from "../../dist/tracker/models/blobs.js";
import { cloud, sweep, wallsThrough } from "./extent-scenes.js";
import { assertNear, distance, line, nearestTo, only, Rig, range, testDraws } from "./support.js";

const PERSON = { length: 0.5, points: 20, sigma: 0.03 };
const room = (sensor, seed) =>
  new Rig(
    {
      area: [-15, -15, 15, 15],
      motion: { maxSpeed: 2.5, maxAcceleration: 2.5 },
      sensors: { sensor: { period: 0.1, points: 20, minPoints: 3, extent: 0.5, ...sensor } },
    },
    seed,
  );
const RADAR = { sigma: { position: 0.03, rangeRate: 0.2 } };
const LIDAR = { kind: "polar", sigma: { range: 0.03, azimuth: 0.3 } };

testDraws(
  "blobs lie between those of single linkage at half the gap and at twice it",
  20,
  (random) => {
    const [count, gap] = [150, random.logUniform(2, 12)];
    const points = range(count).map(() => ({
      x: random.uniform(-50, 50),
      y: random.uniform(-50, 50),
    }));
    const linked = (reach) => {
      const of = range(count);
      for (const a of range(count))
        for (const b of range(a))
          if (distance(points[a], points[b]) <= reach) {
            const [from, to] = [of[a], of[b]];
            for (const k of range(count)) if (of[k] === from) of[k] = to;
          }
      return of;
    };
    const blobs = new Blobs(count);
    blobs.places.set(points.flatMap(({ x, y }) => [x, y]));
    blobs.find(count, gap);
    const [fine, coarse] = [linked(gap / 4), linked(2 * gap)];
    for (const a of range(count))
      for (const b of range(a)) {
        if (fine[a] === fine[b]) assert.equal(blobs.of[a], blobs.of[b]);
        if (coarse[a] !== coarse[b]) assert.notEqual(blobs.of[a], blobs.of[b]);
      }
  },
);

testDraws(
  "a cloud of any size has one track, with its outline, fed by all its points",
  12,
  (random, seed) => {
    const length = random.logUniform(0.5, 300);
    const angle = random.uniform(0, 2 * Math.PI);
    const shape = {
      length,
      breadth: length / 3,
      angle,
      points: random.logUniform(10, 80),
      sigma: length / 40,
    };
    const rig = new Rig(
      {
        area: [-1, -1, 1, 1].map((side) => 50 * side * length),
        motion: { maxSpeed: length / 2, maxAcceleration: length / 30 },
        sensors: {
          radar: { sigma: { position: shape.sigma }, points: shape.points, extent: length },
        },
      },
      seed,
    );
    const path = line(0, 0, (length * Math.sin(angle)) / 5, (length * Math.cos(angle)) / 5);
    let pushed = 0;
    const scan = (t) => {
      const points = cloud(random, path(t), shape);
      pushed += points.length;
      return points;
    };
    const track = only(rig.run(0, 60, scan));
    assert.equal(rig.shown.size, 1);
    assert.ok(distance(track, path(60)) < length / 5);
    assertNear(track.length / length, 1, 0.15);
    assertNear(track.breadth / length, 1 / 3, 0.1);
    assertNear(Math.cos((track.heading * Math.PI) / 180 - angle), 1, 0.01);
    assert.ok([...rig.links.values()].filter((fed) => fed === track.track).length > 0.97 * pushed);
  },
);

testDraws("two people who brush past each other keep their numbers", 12, (random, seed) => {
  const rig = room(RADAR, seed);
  const [speed, apart] = [random.uniform(0.7, 1.5), random.uniform(0.45, 0.7)];
  const paths = [line(-4 * speed, 5, speed), line(4 * speed, 5 + apart, -speed)];
  const scan = (t) => paths.flatMap((path) => cloud(random, path(t), PERSON));
  const before = rig.run(0, 2, scan, 0.1);
  const after = rig.run(2.1, 8, scan, 0.1);
  assert.equal(rig.shown.size, 2);
  for (const path of paths)
    assert.equal(nearestTo(path(8), after).track, nearestTo(path(2), before).track);
});

testDraws(
  "two who come to walk abreast stay two, and two who part become two",
  8,
  (random, seed) => {
    for (const apart of [(t) => Math.max(0.65, 3 - 0.8 * t), (t) => Math.max(0.5, 0.6 * t - 2)]) {
      const rig = room(RADAR, seed);
      const places = (t) => [0, apart(t)].map((side) => ({ x: t - 5, y: 3 + side }));
      const tracks = rig.run(
        0,
        10,
        (t) => places(t).flatMap((at) => cloud(random, at, PERSON)),
        0.1,
      );
      assert.equal(tracks.length, 2);
      for (const place of places(10)) assert.ok(distance(nearestTo(place, tracks), place) < 0.2);
    }
  },
);

testDraws("a vehicle that is half hidden does not jump", 8, (random, seed) => {
  const rig = room({ ...RADAR, points: 60, extent: 4.5, gap: 1 }, seed);
  const shape = { length: 4.5, breadth: 1.8, points: 60, sigma: 0.03 };
  const path = line(3, 0, 0, random.pick([0, 1]));
  const scan = (t) => cloud(random, path(t), shape).filter(({ y }) => t < 5 || y > path(t).y);
  rig.run(0, 4.9, scan, 0.1);
  for (let t = 5; t < 7; t += 0.1)
    assert.ok(distance(only(rig.run(t, t, scan)), path(t)) < 0.55, `at ${t} s`);
  assert.equal(rig.shown.size, 1);
});

testDraws(
  "walls make no tracks, from a lidar at rest or on the move, and one who stops by them stays",
  6,
  (random, seed) => {
    const rig = room(LIDAR, seed);
    const walls = wallsThrough([-6, -3], [-6, 3], [9, 3], [9, -3], [-6, -3]);
    const site = line(0, random.uniform(-1, 1), seed % 2 ? 0.3 : 0);
    const walker = (t) => ({ x: 4, y: Math.min(t - 2, 2.6) });
    const bystander = { x: -2, y: 1.5 };
    const scan = (t) => sweep(random, site(t), walls, [walker(t), bystander]);
    const tracks = rig.run(0, 12, scan, 0.1);
    assert.equal(tracks.length, 2);
    assert.equal(rig.shown.size, 2);
    for (const place of [walker(12), bystander])
      assert.ok(distance(nearestTo(place, tracks), place) < 0.3);
  },
);

testDraws(
  "a ship that states its outline is at its centre, and takes the echoes along its hull",
  8,
  (random, seed) => {
    const [length, course] = [random.uniform(150, 330), random.uniform(0, 2 * Math.PI)];
    const [east, north] = [Math.sin(course), Math.cos(course)];
    const rig = new Rig(
      {
        motion: { maxSpeed: 15, maxAcceleration: 0.3 },
        sensors: {
          ais: { period: 10, clutterPerScan: 0, sigma: { position: 5, velocity: 0.2 } },
          radar: { period: 2.5, sigma: { position: 15 } },
        },
      },
      seed,
    );
    const at = (t, ahead) => ({ x: (6 * t + ahead) * east, y: (6 * t + ahead) * north });
    const outline = { length, breadth: length / 7, antennaForward: -0.4 * length };
    const scan = (t) => [
      ...range(3).map(() => ({
        sensor: "radar",
        ...rig.near(at(t, random.uniform(-0.5, 0.5) * length), 15),
      })),
      ...range(t % 10 === 0 ? 1 : 0).map(() => ({
        sensor: "ais",
        identity: 211000001,
        ...{ ...rig.near(at(t, -0.4 * length), 3), vx: 6 * east, vy: 6 * north },
        // A ship states its size only now and then.
        ...(t >= 60 && outline),
      })),
    ];
    const track = only(rig.run(0, 240, scan, 2.5));
    assert.ok(distance(track, at(240, 0)) < 20, `${distance(track, at(240, 0))} m off`);
    assert.deepEqual([track.identity, track.length], ["211000001", length]);
    assertNear(track.heading, (course * 180) / Math.PI, 0.01);
  },
);
