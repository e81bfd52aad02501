import assert from "node:assert/strict";
import { test } from "node:test";
import { Tracker } from "../../dist/index.js";
import { parseProfile, parseSensor } from "../../dist/intake/parse-profile.js";
import { Random } from "../../dist/lab/random.js";
import { distance, line, nearestTo, range, testDraws } from "../tracker/support.js";

/** Pushes each look's reports and steps after it. Returns the tracks of every look. */
function follow(tracker, times, look) {
  return times.map((t) => {
    for (const report of look(t)) tracker.push({ t, ...report });
    tracker.step(t);
    return tracker.tracks();
  });
}

const looks = (count, period, start = 0) => range(count).map((k) => start + k * period);
const numbersIn = (frames) => new Set(frames.flat().map(({ track }) => track)).size;
const near = (random, { x, y }, sigma) => ({
  x: random.normal(x, sigma),
  y: random.normal(y, sigma),
});

function assertHeld(frames, paths, within) {
  // Two misses in a row may hide a track for a look.
  const whole = frames.filter(({ length }) => length === paths.length);
  assert.ok(whole.length > 0.9 * frames.length, frames.map(({ length }) => length).join(""));
  for (const tracks of whole) {
    for (const path of paths) {
      const truth = path(tracks[0].t);
      assert.ok(distance(nearestTo(truth, tracks), truth) < within);
    }
  }
  assert.equal(numbersIn(frames), paths.length);
}

testDraws("with no profile, targets of any speed, rate and noise are found", 16, (random) => {
  const period = random.logUniform(0.03, 60);
  const speed = random.logUniform(0.5, Math.min(500, 3000 / period));
  const step = speed * period;
  const sigma = step * random.logUniform(0.02, 0.7);
  const paths = range(random.pick([1, 3, 8])).map((i) =>
    line(
      7 * step * i,
      60 * step * i,
      speed * random.uniform(0.5, 1),
      speed * random.uniform(0, 0.1),
    ),
  );
  const frames = follow(new Tracker(), looks(100, period), (t) =>
    paths.filter(() => random.chance(0.97)).map((path) => near(random, path(t), sigma)),
  );
  assertHeld(frames.slice(60), paths, 5 * sigma + step);
});

const jets = range(5).map((i) => line(0, 8000 * i, 230 - 15 * i, 10 * i));
const jetsAt =
  (random, sensor, lag = 0) =>
  (t) =>
    jets.map((path) => ({ sensor, ...near(random, path(t - lag), 10) }));

test("what a profile states is held, and `learn: false` holds the defaults too", () => {
  const run = (profile) =>
    follow(new Tracker(profile), looks(40, 10), jetsAt(new Random(1))).at(-1);
  assert.equal(run({}).length, 5);
  const defaults = { ...parseProfile(), sensors: { sensor: parseSensor({}, "sensor") } };
  assert.deepEqual(run({ learn: false }), run(defaults));
  const [{ covXX }] = run({ sensors: { radar: { sigma: { position: 2000 } } } });
  assert.ok(covXX > 100 ** 2, `${covXX}`);
});

test("the same calls give the same tracks, even if the caller uses one object for all reports", () => {
  const run = (wrap) => {
    const tracker = new Tracker();
    const look = jetsAt(new Random(1));
    for (const t of looks(40, 10)) {
      for (const report of look(t)) tracker.push(wrap({ t, ...report }));
      tracker.step(t);
    }
    return tracker.tracks();
  };
  const reused = {};
  assert.deepEqual(
    run((report) => Object.assign(reused, report)),
    run((report) => report),
  );
});

test("a sensor that changes its rate is followed", () => {
  for (const [before, after] of [
    [1, 12],
    [12, 1],
  ]) {
    const tracker = new Tracker();
    const look = jetsAt(new Random(1));
    follow(tracker, looks(300, before), look);
    assertHeld(follow(tracker, looks(120, after, 300 * before), look).slice(80), jets, 300);
  }
});

test("a sensor that begins late is learnt like the first", () => {
  const random = new Random(1);
  const tracker = new Tracker();
  const boats = range(3).map((i) => line(-50_000, 500 * i, 0, 5));
  const harbour = (t) => boats.map((path) => ({ sensor: "harbour", ...near(random, path(t), 5) }));
  follow(tracker, looks(600, 1), harbour);
  const frames = follow(tracker, looks(400, 1, 600), (t) => [
    ...harbour(t),
    ...(t % 8 === 0 ? jetsAt(random, "radar")(t) : []),
  ]);
  assertHeld(frames.slice(300), [...boats, ...jets], 500);
});

for (const ahead of [0.2, 0.5, -2, 3, 20]) {
  test(`a clock that is ${ahead} s ahead is learnt, although the profile states all else`, () => {
    const random = new Random(1);
    const sensor = { period: 1, pd: 0.95, clutterPerScan: 0, sigma: { position: 10 } };
    const tracker = new Tracker({
      area: [-1e5, -1e5, 1e5, 1e5],
      motion: { maxSpeed: 350, maxAcceleration: 8 },
      sensors: { a: sensor, b: sensor },
    });
    const frames = follow(tracker, looks(200, 1), (t) => [
      ...jetsAt(random, "a")(t),
      ...jetsAt(random, "b", ahead)(t),
    ]);
    assert.equal(numbersIn(frames.slice(140)), 5);
    assert.ok(frames.slice(140).every(({ length }) => length === 5));
  });
}

test("one wild position teaches nothing", () => {
  const random = new Random(1);
  const ships = range(4).map((i) => line(0, 2000 * i, 6, 0));
  const frames = follow(new Tracker(), looks(80, 10), (t) =>
    ships.map((path, identity) => ({
      identity,
      ...near(random, t === 50 && identity === 1 ? { x: 9e6, y: 0 } : path(t), 5),
    })),
  );
  for (const { vx } of frames.slice(20).flat()) assert.ok(Math.abs(vx - 6) < 1.5, `${vx}`);
});

test("five typed rows give a track, which no study takes away", () => {
  const frames = follow(new Tracker(), looks(30, 1), (t) => [{ x: 10 * t, y: 0 }]);
  assertHeld(frames.slice(2), [line(0, 0, 10, 0)], 10);
  assert.ok(frames.slice(2).every(({ length }) => length === 1));
});

test("a boat that has held its course for long keeps its track through a hard turn", () => {
  const random = new Random(1);
  let [x, y, course] = [0, 0, 0];
  const frames = follow(new Tracker(), looks(260, 2.5), (t) => {
    if (t > 500 && t % 60 < 12) course += 0.5;
    [x, y] = [x + 37 * Math.sin(course), y + 37 * Math.cos(course)];
    return [near(random, { x, y }, 8)];
  });
  assert.equal(numbersIn(frames.slice(100)), 1);
});
