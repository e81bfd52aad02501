// Whether a sensor's targets are points or clouds is learnt, in the library as it runs.
import assert from "node:assert/strict";
import { Tracker } from "../../dist/index.js";
import { cloud, sweep, wallsThrough } from "../tracker/extent-scenes.js";
import { distance, line, nearestTo, range, testDraws } from "../tracker/support.js";

/** Each place has a track of its own in the end, and there are no others. */
function assertLearnt(looks, period, scan, placesAt, tolerance) {
  const tracker = new Tracker();
  for (const t of range(looks + 1).map((look) => look * period)) {
    for (const report of scan(t)) tracker.push({ t, ...report });
    tracker.step(t);
  }
  const [tracks, places] = [tracker.tracks(), placesAt(looks * period)];
  assert.equal(tracks.length, places.length);
  for (const place of places) assert.ok(distance(nearestTo(place, tracks), place) < tolerance);
}

testDraws("clouds of any size are learnt as clouds, and a formation as points", 6, (random) => {
  const [length, period] = [random.logUniform(0.5, 200), random.logUniform(0.1, 2)];
  const speed = (random.uniform(0.1, 0.3) * length) / period;
  const paths = [line(0, 0, speed), line(0, 12 * length, 0.6 * speed, 0.8 * speed)];
  const shape = {
    length,
    breadth: length / 2,
    points: random.logUniform(5, 40),
    sigma: length / 30,
  };
  const centres = (t) => paths.map((path) => path(t));
  assertLearnt(
    200,
    period,
    (t) => centres(t).flatMap((at) => cloud(random, at, shape)),
    centres,
    length / 2,
  );

  const abreast = (t) =>
    centres(t).flatMap(({ x, y }) => [-1, 0, 1].map((k) => ({ x, y: y + (k * length) / 2 })));
  const noisy = ({ x, y }) => ({
    x: random.normal(x, shape.sigma),
    y: random.normal(y, shape.sigma),
  });
  assertLearnt(200, period, (t) => abreast(t).map(noisy), abreast, length / 5);
});

testDraws(
  "a lidar's walls are learnt as scenery, whether or not anyone is there at first",
  4,
  (random, seed) => {
    const walls = wallsThrough([-5, -3], [-5, 4], [6, 4], [6, -3], [-5, -3]);
    const people = (t) =>
      t < (seed % 2) * 10 ? [] : [{ x: 2.5 * Math.sin(t / 3), y: 2.5 * Math.cos(t / 3) }];
    const site = { x: random.uniform(-0.5, 0.5), y: random.uniform(-0.5, 0.5) };
    assertLearnt(300, 0.1, (t) => sweep(random, site, walls, people(t)), people, 0.4);
  },
);
