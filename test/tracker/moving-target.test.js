import assert from "node:assert/strict";
import { test } from "node:test";
import { Random } from "../../dist/lab/random.js";
import { distance, Rig, range, testDraws } from "./support.js";

const SITE = { x: 0, y: 0 };
const NOTCH = 2;
const radar = {
  kind: "polar",
  period: 1,
  pd: 0.9,
  clutterPerScan: 1,
  sigma: { range: 5, azimuth: 0.1 },
};

/** The radar's plots of a vehicle whose velocity is `velocityAt`, until it leaves. */
function drive(rig, place, velocityAt, seconds, leaves = Infinity) {
  return rig.run(0, seconds, (t) => {
    const [vx, vy] = velocityAt(t);
    Object.assign(place, { x: place.x + vx, y: place.y + vy });
    const rate = (place.x * vx + place.y * vy) / distance(place, SITE);
    return [Math.abs(rate) > NOTCH && t < leaves && rig.random.chance(0.9) ? rig.plot(place) : {}];
  });
}

const rigOf = (seed) =>
  new Rig(
    {
      motion: { maxSpeed: 25, maxAcceleration: 3 },
      sensors: { radar: { ...radar, minRangeRate: NOTCH } },
    },
    seed,
  );

// One that brakes hard just as the radar misses it looks like one that has gone.
test("of the vehicles that stop, nearly all keep their track", (context) => {
  const kept = range(40).filter((seed) => {
    const random = new Random(seed);
    const [speed, wait] = [random.uniform(6, 15), random.uniform(20, 300)];
    const velocityAt = (t) => [
      0,
      Math.min(speed, Math.max(1.5 * (40 - t), 0, 1.5 * (t - 40 - wait))),
    ];
    const start = { x: random.uniform(-500, 500), y: 1500 };
    const [stopped, goneOn] = [40 + wait, 70 + wait].map((seconds) => {
      const [rig, place] = [rigOf(seed), { ...start }];
      const tracks = drive(rig, place, velocityAt, seconds);
      return tracks.filter((track) => distance(track, place) < 30).map(({ track }) => track);
    });
    assert.equal(goneOn.length, 1);
    return stopped[0] === goneOn[0];
  });
  context.diagnostic(`${kept.length} of 40`);
  assert.ok(kept.length >= 34);
});

testDraws("one that goes from view at speed is not taken to have stopped", 12, (random, seed) => {
  const speed = random.uniform(12, 20);
  assert.deepEqual(
    drive(rigOf(seed), { x: 0, y: 1500 }, () => [0, speed], 70, 40),
    [],
  );
});
