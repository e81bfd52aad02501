import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, only, Rig, range, testDraws } from "./support.js";

const FRAME = 1 / 30;
const camera = (seed) => new Rig({ area: undefined, sensors: { camera: { kind: "box" } } }, seed);

/** A person who walks at so many of their own heights a second. */
const walker = (x, y, height, pace) => (t) => ({
  left: x + pace * height * t,
  top: y,
  width: 0.4 * height,
  height,
});

function detect({ random }, { left, top, width, height }, confidence = 0.9) {
  const noisy = (value) => random.normal(value, 0.02 * height);
  return {
    left: noisy(left),
    top: noisy(top),
    width: noisy(width),
    height: noisy(height),
    confidence,
  };
}

testDraws(
  "a box of any size is followed, and has its number after an occlusion",
  10,
  (random, seed) => {
    const rig = camera(seed);
    const height = random.logUniform(20, 600);
    const person = walker(100, 200, height, random.uniform(0.2, 0.8));
    const track = only(
      rig.run(0, 4, (t) => (t > 2 && t < 2.7 ? [{}] : [detect(rig, person(t))]), FRAME),
    );
    assert.equal(rig.shown.size, 1);
    for (const [key, value] of Object.entries(person(4)))
      assertNear(track[key], value, 0.07 * height);
    assert.equal(track.alt, undefined);
  },
);

test("a near person and a far one who cross keep their numbers", () => {
  const rig = camera(1);
  const people = [walker(400, 300, 200, 0.4), walker(620, 350, 100, -0.4)];
  const look = (t) => people.map((at) => detect(rig, at(t)));
  const tallest = (tracks) =>
    tracks.toSorted((a, b) => b.height - a.height).map(({ track }) => track);
  const before = tallest(rig.run(0, 0.5, look, FRAME));
  assert.deepEqual(tallest(rig.run(0.5 + FRAME, 4, look, FRAME)), before);
});

for (const [kind, report] of [
  ["box", (t) => walker(100, 200, 150, 0.5)(t)],
  ["position", (t) => ({ x: 3 * t, y: 0 })],
  ["polar", (t) => ({ range: 500 + 3 * t, azimuth: 40 })],
]) {
  test(`weak ${kind} reports continue a track, and start none`, () => {
    const sensors = { a: { kind, period: 0.1, minConfidence: 0.6 } };
    const [strong, weak] = range(2).map(() => new Rig({ sensors }));
    assert.deepEqual(
      weak.run(0, 3, (t) => [{ ...report(t), confidence: 0.5 }], 0.1),
      [],
    );
    assert.equal(weak.stats().tracks.started, 0);
    const track = only(
      strong.run(0, 3, (t) => [{ ...report(t), confidence: t < 2 ? 0.9 : 0.5 }], 0.1),
    );
    assert.equal(track.status, "confirmed");
    assertNear(track.lastSeen, 3, 1e-6);
  });

  test(`a ${kind} detector that scores its objects low is believed, if the profile says so`, () => {
    const shown = (minConfidence) =>
      new Rig({ sensors: { a: { kind, period: 0.1, minConfidence } } }).run(
        0,
        20,
        (t) => [{ ...report(t), confidence: 0.3 }],
        0.1,
      ).length;
    assert.deepEqual([0.2, 0.4].map(shown), [1, 0]);
  });
}

testDraws("a wide object that is boxed as two classes is one track", 8, (random, seed) => {
  const rig = camera(seed);
  const van = (t) => ({ left: 100 + 60 * t, top: 300, width: 300, height: 110 });
  const box = (t, name) => ({
    ...detect(rig, van(t), random.uniform(0.7, 0.95)),
    left: random.normal(van(t).left, 4),
    class: name,
  });
  const look = (t) => [box(t, "car"), ...(random.chance(0.7) ? [box(t, "truck")] : [])];
  assertNear(only(rig.run(0, 8, look, FRAME)).left, van(8).left, 10);
});
