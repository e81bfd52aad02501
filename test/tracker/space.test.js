import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, DEGREES, mean, only, Rig, range, testDraws } from "./support.js";

const flight = (x, y, alt, vx, vy, climb) => (t) => ({
  x: x + vx * t,
  y: y + vy * t,
  alt: alt + climb * t,
});
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.alt - b.alt);
const errorOf = (tracks, truth) => Math.min(...tracks.map((track) => apart(track, truth)));
const GROUND = { x: 0, y: 0, alt: 0 };

function sight(random, target, site, { range, azimuth, elevation }) {
  const [x, y, up] = [target.x - site.x, target.y - site.y, target.alt - site.alt];
  return {
    range: range && random.normal(Math.hypot(x, y, up), range),
    azimuth: (random.normal(Math.atan2(x, y) * DEGREES, azimuth) + 360) % 360,
    elevation: random.normal(Math.atan2(up, Math.hypot(x, y)) * DEGREES, elevation),
  };
}

const world = { area: [-1500, -1500, 1500, 1500], motion: { maxSpeed: 25, maxAcceleration: 3 } };

testDraws("two drones, one above the other, are two tracks at any elevation", 8, (random, seed) => {
  const sigma = { range: 2, azimuth: 0.5, elevation: 0.5 };
  const rig = new Rig(
    { ...world, sensors: { radar: { kind: "polar", period: 0.2, sigma } } },
    seed,
  );
  const [out, up, climb] = [
    random.uniform(150, 900),
    random.uniform(50, 600),
    random.uniform(-1, 3),
  ];
  const drones = [0, 60].map((above) => flight(out, -100, up + above, 0, 8, climb));
  const tracks = rig.run(
    0,
    30,
    (t) => drones.map((at) => sight(random, at(t), GROUND, sigma)),
    0.2,
  );
  assert.deepEqual([tracks.length, rig.shown.size], [2, 2]);
  for (const at of drones)
    assert.ok(errorOf(tracks, at(30)) < 10, `${errorOf(tracks, at(30))} m off`);
  for (const track of tracks) assertNear(track.climb, climb, 1.5);
});

testDraws(
  "bearings with elevations from two sites start tracks, and no ghosts",
  6,
  (random, seed) => {
    const sigma = { azimuth: 0.2, elevation: 0.2 };
    const sites = { west: { x: -400, y: 0, alt: 10 }, east: { x: 400, y: 0, alt: 30 } };
    const finder = ({ x, y, alt }) => ({
      kind: "bearing",
      period: 0.2,
      clutterPerScan: 0,
      position: [x, y],
      altitude: alt,
      sigma,
    });
    const rig = new Rig(
      { ...world, sensors: { west: finder(sites.west), east: finder(sites.east) } },
      seed,
    );
    const drones = range(3).map((i) =>
      flight(200 * i - 200, random.uniform(600, 900), 60 + 120 * i, 5, -3, 1),
    );
    const tracks = rig.run(
      0,
      20,
      (t) =>
        Object.entries(sites).flatMap(([sensor, site]) =>
          drones.map((at) => ({ sensor, ...sight(random, at(t), site, sigma) })),
        ),
      0.2,
    );
    assert.equal(tracks.length, 3);
    for (const at of drones)
      assert.ok(errorOf(tracks, at(20)) < 12, `${errorOf(tracks, at(20))} m off`);
  },
);

testDraws("bearings with elevations from one site that moves start a track", 6, (random, seed) => {
  const sigma = { azimuth: 0.1, elevation: 0.1 };
  const rig = new Rig(
    {
      ...world,
      sensors: { eye: { kind: "bearing", period: 0.2, clutterPerScan: 0, altitude: 100, sigma } },
    },
    seed,
  );
  const mast = {
    x: random.uniform(-300, 300),
    y: random.uniform(500, 1100),
    alt: random.uniform(0, 250),
  };
  const look = (t) => {
    const site = { x: 150 * Math.sin(t / 6), y: 150 * Math.cos(t / 6), alt: 100 };
    const own = { sensorX: site.x, sensorY: site.y, sensorVx: site.y / 6, sensorVy: -site.x / 6 };
    return [{ ...own, ...sight(random, mast, site, sigma) }];
  };
  const track = only(rig.run(0, 60, look, 0.2));
  assert.ok(apart(track, mast) < 0.1 * mast.y, `${apart(track, mast)} m off`);
});

test("a sensor with no height and one with a height feed one track", () => {
  const sigma = { range: 3, azimuth: 1, elevation: 1 };
  const rig = new Rig({
    ...world,
    sensors: { radar: { kind: "polar", sigma }, flat: { sigma: { position: 3 } } },
  });
  const drone = flight(500, 0, 200, -3, 6, 0);
  const track = only(
    rig.run(0, 40, (t) => [
      { sensor: "flat", ...rig.near(drone(t), 3) },
      { sensor: "radar", ...sight(rig.random, drone(t), GROUND, sigma) },
    ]),
  );
  assert.deepEqual(track.sensors, ["radar", "flat"]);
  assert.ok(apart(track, drone(40)) < 12);
});

test("a stated climb is the track's at once, and an elevation with no azimuth is an altitude", () => {
  const rig = new Rig(world);
  const track = only(rig.run(0, 2, (t) => [{ x: 5 * t, y: 0, elevation: 300 + 4 * t, climb: 4 }]));
  assertNear(track.alt, 308, 2);
  assertNear(track.climb, 4, 0.6);
});

test("a sharp climb is followed", () => {
  const rig = new Rig({
    ...world,
    sensors: { a: { period: 0.2, sigma: { position: 1, altitude: 1 } } },
  });
  const alt = (t) => 100 + 1.5 * Math.min(Math.max(t - 20, 0), 4) ** 2 + 12 * Math.max(t - 24, 0);
  const errors = range(150).map((k) => {
    const [track] = rig.run(k / 5, k / 5, (t) => [
      { ...rig.near({ x: 0, y: 5 * t }, 1), alt: rig.random.normal(alt(t), 1) },
    ]);
    return Math.abs((track?.alt ?? 100) - alt(k / 5));
  });
  assert.equal(rig.shown.size, 1);
  assert.ok(mean(errors.slice(100)) < 2, `${mean(errors.slice(100))}`);
});

test("a flat radar's slant ranges feed the track of an aircraft whose height is known", () => {
  const radar = { kind: "polar", clutterPerScan: 0, sigma: { range: 10, azimuth: 0.1 } };
  const rig = new Rig({
    motion: { maxSpeed: 300, maxAcceleration: 8 },
    sensors: { adsb: { period: 5 }, radar },
  });
  const jet = flight(-6000, 9000, 6000, 200, 0, 0);
  const track = only(
    rig.run(0, 59, (t) => {
      const { range, azimuth } = sight(rig.random, jet(t), GROUND, radar.sigma);
      const told = t % 5 ? [] : [{ sensor: "adsb", identity: "A", ...jet(t) }];
      return [...told, ...(t > 10 ? [{ sensor: "radar", range, azimuth }] : [])];
    }),
  );
  assert.deepEqual([track.sensors, rig.shown.size], [["adsb", "radar"], 1]);
  assert.ok(apart(track, jet(59)) < 40);
});
