// What a user sees of one or two targets: one track each, shown steadily and under one number.
import assert from "node:assert/strict";
import { test } from "node:test";
import { distance, line, mean, Rig, range } from "./support.js";

const MARINE = { maxSpeed: 20, maxAcceleration: 0.5 };
const CAPACITY = { tracks: 128, reportsPerCycle: 128, sensors: 4 };
const target = line(0, 0, 10, 0);
const berth = { x: 0, y: 0 };
const cluttered = { clutterPerScan: 5 };
const clean = (settings) => ({ clutterPerScan: 0, sigma: { position: 10 }, ...settings });

/** One look of a sensor. It sees the reports that are not `false`, and may see nothing. */
function look(sensor, ...reports) {
  const seen = reports.filter(Boolean);
  return seen.length === 0 ? [{ sensor }] : seen.map((report) => ({ sensor, ...report }));
}

/** The frames of four seeds together, each with its time and its tracks. */
function play({ until, every = 1, ...profile }, reports) {
  return range(4).flatMap((seed) => {
    const rig = new Rig({ capacity: CAPACITY, ...profile }, seed);
    return range(until / every + 1).map((step) => {
      const t = step * every;
      return { t, seed, tracks: rig.run(t, t, () => reports(t, rig)) };
    });
  });
}

function assertMean(frames, from, measure, [least, most]) {
  const value = mean(frames.filter(({ t }) => t >= from).map(({ tracks }) => measure(tracks)));
  assert.ok(value >= least && value <= most, `${value} is not from ${least} to ${most}`);
}

const assertShown = (frames, from, bounds) =>
  assertMean(frames, from, (tracks) => tracks.length, bounds);

function assertOneNumber(frames) {
  for (const seed of new Set(frames.map((frame) => frame.seed))) {
    const rows = frames.flatMap((frame) => (frame.seed === seed ? frame.tracks : []));
    assert.equal(new Set(rows.map(({ track }) => track)).size, 1, `seed ${seed}`);
  }
}

test("a lone report is no track, even from a sensor that states no clutter", () => {
  const frames = play({ sensors: { a: clean() }, until: 20 }, (t, rig) =>
    look("a", t === 10 && rig.near(target(t))),
  );
  assertShown(frames, 0, [0, 0]);
});

test("one miss does not end a track, even if the sensor states that it never misses", () => {
  const frames = play({ sensors: { a: clean({ pd: 1 }) }, until: 40 }, (t, rig) =>
    look("a", t !== 30 && rig.near(target(t))),
  );
  assertShown(frames, 10, [1, 1]);
});

for (const [names, seconds] of [
  [["a"], 10],
  [["a", "b", "c"], 3],
]) {
  test(`a target that is hidden from ${names} for ${seconds} s comes out under its number`, () => {
    const sensors = Object.fromEntries(names.map((name) => [name, clean()]));
    const frames = play({ sensors, until: 50 + seconds }, (t, rig) =>
      names.flatMap((name) => look(name, (t < 40 || t >= 40 + seconds) && rig.near(target(t)))),
    );
    assertOneNumber(frames);
  });
}

test("a track that has been shown stays when a sensor that cannot see it begins", () => {
  const frames = play({ sensors: { radar: cluttered, camera: clean() }, until: 25 }, (t, rig) => [
    ...look("radar", rig.near(target(t))),
    ...(t > 4 ? look("camera") : []),
  ]);
  assertShown(frames, 4, [1, 1]);
});

test("a sensor that has long been blind to a target stops counting against it", () => {
  const sensors = { slow: clean({ period: 120 }), fast: clean() };
  const motion = { maxSpeed: 12, maxAcceleration: 6 };
  const frames = play({ sensors, motion, until: 900 }, (t, rig) => [
    ...(t % 120 === 0 ? look("slow", rig.near(berth)) : []),
    ...look("fast", t < 125 && rig.near(berth)),
  ]);
  assertShown(frames, 300, [0.95, 1]);
});

test("a vessel that keeps a slow and inexact rhythm is shown between its reports", () => {
  const sensors = { a: clean({ period: 10 }) };
  const frames = play({ sensors, motion: MARINE, until: 1200, every: 2 }, (t, rig) => {
    if ([0, 60, 122].includes(t % 186)) return [rig.near(berth)];
    return t % 10 === 0 ? look("a") : [];
  });
  assertShown(frames, 600, [0.9, 1]);
});

test("a moored vessel that sends its identity every three minutes is mostly shown from the first", () => {
  const sensors = { a: clean({ period: 10 }) };
  const frames = play({ sensors, motion: MARINE, until: 360, every: 10 }, (t, rig) =>
    look("a", t % 180 === 0 && { ...rig.near(berth), vx: 0, vy: 0, identity: "barge" }),
  );
  assertShown(frames, 0, [0.75, 1]);
});

test("a report that comes long before it is due starts no second track", () => {
  const frames = play(
    { sensors: { a: clean({ period: 10 }) }, until: 100, every: 0.5 },
    (t, rig) => (t % 10 === 0 || (t > 30 && t % 10 === 0.5) ? [rig.near(target(t))] : []),
  );
  assertOneNumber(frames);
});

test("two sensors' tracks of one target become one", () => {
  const sensors = { a: clean(), b: clean() };
  const frames = play({ sensors, estimateBias: false, until: 100 }, (t, rig) => [
    ...look("a", rig.near(target(t))),
    ...look("b", rig.near({ ...target(t), y: Math.max(200 - 5 * t, 0) })),
  ]);
  assertShown(frames, 45, [1, 1.2]);
});

test("two targets that travel side by side keep their tracks", () => {
  const frames = play({ sensors: { a: clean() }, until: 100 }, (t, rig) =>
    look("a", ...[0, 25].map((y) => rig.random.chance(0.9) && rig.near({ ...target(t), y }))),
  );
  assertShown(frames, 10, [1.8, 2.1]);
});

test("a radar's second echo beside a target that a camera also sees is not shown", () => {
  const sensors = { radar: cluttered, camera: clean({ period: 4 }) };
  const frames = play({ sensors, until: 60 }, (t, rig) => [
    ...look("radar", rig.near(target(t)), t >= 20 && rig.near({ ...target(t), y: 20 })),
    ...(t % 4 === 0 ? look("camera", rig.near(target(t))) : []),
  ]);
  assertShown(frames, 20, [1, 1.1]);
});

test("a track moves to a fine sensor's first report, however many a biased one has given", () => {
  const sensors = {
    coarse: clean({ sigma: { position: 60 } }),
    fine: clean({ sigma: { position: 5 }, period: 10 }),
  };
  const ferry = line(0, 0, 8, 0);
  const motion = { maxSpeed: 20, maxAcceleration: 0.2 };
  const frames = play({ sensors, motion, until: 100 }, (t, rig) => [
    ...look("coarse", rig.near({ ...ferry(t), y: 90 }, 60)),
    ...(t === 100 ? look("fine", { ...rig.near(ferry(t), 5), identity: "ferry" }) : []),
  ]);
  assertMean(frames, 100, ([track]) => distance(track, ferry(100)), [0, 10]);
});

test("a moored vessel reads no speed", () => {
  const frames = play({ sensors: { a: clean() }, until: 100 }, (_, rig) => [rig.near(berth)]);
  assertMean(frames, 30, ([{ speed }]) => speed, [0, 0.5]);
});

test("the ellipse widens when a target's reports grow worse", () => {
  const frames = play({ sensors: { a: clean() }, until: 400 }, (t, rig) => [
    { ...rig.near(target(t), t < 280 ? 10 : 25), identity: "ferry" },
  ]);
  const squaredError = ([track]) =>
    distance(track, target(track.t)) ** 2 / (track.covXX + track.covYY);
  assertMean(frames, 360, squaredError, [0, 1.5 ** 2]);
});
