import assert from "node:assert/strict";
import { test } from "node:test";
import { Random } from "../../dist/lab/random.js";
import { assertNear, Rig, range } from "./support.js";
import { anywhere, assertFollowed, fix, KNOT, MARINE, sight, travel, voyage } from "./voyages.js";

const ais = { period: 10, clutterPerScan: 0, sigma: { position: 3, velocity: 0.2 } };
const antipode = ({ lat, lon }) => ({ lat: -lat, lon: lon - 180 * Math.sign(lon || 1) });
const POLES = [90, -90].map((lat) => ({ lat, lon: 0 }));

/** A ship that passes a place after 155 s, so many metres off. */
function passing(random, place, off) {
  const closest = travel(place, random.uniform(0, 360), off);
  const path = voyage(closest, closest.course + 90, 15 * KNOT);
  return (t) => path(t - 155);
}

for (const [name, extra] of [
  ["positions alone", () => ({})],
  [
    "identities and stated velocities",
    ({ speed, course }, identity) => ({ speed, course, identity }),
  ],
]) {
  for (const off of [0, 300, 20000]) {
    test(`from ${name}, one run is true at 10,000 km, and ${off} m from the poles and the antipode`, () => {
      const random = new Random(off + 1);
      for (const origin of [{ lat: 50.8, lon: -1.1 }, { lat: 0, lon: 0 }, anywhere(random)]) {
        const far = [1e5, 2e6, 1e7, 1.8e7].map((metres) =>
          travel(origin, random.uniform(0, 360), metres),
        );
        const ships = [origin, ...far, ...POLES, antipode(origin)].map((place) =>
          passing(random, place, off),
        );
        const rig = new Rig({ ...MARINE, origin, sensors: { ais } });
        const scan = (t) =>
          ships.map((at, i) => ({ ...fix(random, at(t), 1), ...extra(at(t), `S${i}`) }));
        rig.run(0, 90, scan, 10);
        for (let t = 100; t <= 300; t += 10) {
          const tracks = rig.run(t, t, scan);
          // Beside a pole, a metre's error in place turns the north that the course is from.
          for (const at of ships)
            assertFollowed(tracks, at(t), { metres: 10, degrees: off === 0 ? 6 : 3 });
        }
        assert.equal(rig.shown.size, ships.length);
      }
    });
  }
}

test("a first report at 0, 0 changes no speed, course or place of the ships that follow", () => {
  for (const seed of range(8)) {
    const rig = new Rig({ ...MARINE, sensors: { ais } }, seed);
    const port = anywhere(rig.random);
    const ships = range(5).map((i) =>
      voyage(travel(port, 72 * i, 2000), 72 * i, rig.random.uniform(3, 15)),
    );
    rig.push({ t: 0, identity: "NO FIX", lat: 0, lon: 0 });
    const scan = (t) =>
      ships.map((at, i) => ({ ...at(t), ...fix(rig.random, at(t), 3), identity: `S${i}` }));
    const tracks = rig.run(0, 180, scan, 10);
    for (const at of ships) assertFollowed(tracks, at(180));
    assert.equal(rig.shown.size, ships.length + 1);
  }
});

test("a boat's radar and AIS agree, however far it has come from the origin", () => {
  for (const [seed, metres] of [0, 3e6, 1e7, 1.5e7, 1.9e7, 1.995e7].entries()) {
    const random = new Random(seed);
    const origin = anywhere(random);
    const radar = {
      kind: "polar",
      period: 2.5,
      clutterPerScan: 0,
      sigma: { range: 10, azimuth: 0.2 },
    };
    const rig = new Rig({ ...MARINE, origin, sensors: { radar, ais } });
    const own = voyage(travel(origin, random.uniform(0, 360), metres), random.uniform(0, 360), 3);
    const ships = range(3).map((i) =>
      voyage(travel(own(0), 120 * i, 3000), random.uniform(0, 360), 12 * KNOT),
    );
    const scan = (t) => [
      ...ships.map((at) => ({
        sensor: "radar",
        sensorLat: own(t).lat,
        sensorLon: own(t).lon,
        ...sight(own(t), fix(random, at(t), 2)),
      })),
      ...(t % 10 === 0 ? [{ sensor: "ais", identity: "A", ...ships[0](t) }] : []),
    ];
    const tracks = rig.run(0, 180, scan, 2.5);
    const [both] = ships.map((at) => assertFollowed(tracks, at(180)));
    assert.deepEqual([both.identity, both.sensors, rig.shown.size], ["A", ["radar", "ais"], 3]);
  }
});

test("an airliner keeps its track and its speed from the origin to the antipode, over a pole", () => {
  const origin = { lat: 40, lon: 10 };
  const rig = new Rig({
    origin,
    motion: { maxSpeed: 350, maxAcceleration: 8 },
    sensors: { adsb: { ...ais, period: 60, sigma: { position: 30 } } },
  });
  const at = voyage(origin, 0, 250);
  const scan = (t) => [{ identity: "A", ...fix(rig.random, at(t), 10) }];
  rig.run(0, 240, scan, 60);
  for (let t = 300; t < 84000; t += 60)
    assertNear(assertFollowed(rig.run(t, t, scan), at(t), { metres: 100 }).track, 1, 0);
});
