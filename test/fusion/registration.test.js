// A centre that learns its boards' offsets from the targets that they share.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Random } from "../../dist/lab/random.js";
import { board, centre, range, track } from "./support.js";

const SIGMA = 5;

const scattered = (random, count, { speed = 10, side = 2000, x = 0 } = {}) =>
  range(count).map(() => ({
    ...{ x: x + random.uniform(0, side), y: random.uniform(0, side) },
    ...{ vx: random.normal(0, speed), vy: random.normal(0, speed) },
  }));
const row = (count, spacing, { x = 0, y = 0, vx = 15 } = {}) =>
  range(count).map((k) => ({ x: x + spacing * k, y, vx, vy: 0 }));

/** Each board is { targets, offset, from, until }, and `scale` multiplies every length. */
function run(boards, { seconds = 10, scale = 1, ...options } = {}) {
  const random = new Random(1);
  const station = centre(options);
  const senders = Object.entries(boards).map(([key, each]) => ({
    ...each,
    publisher: board(key[0]),
  }));
  const pictures = range(seconds).map((t) => {
    for (const { publisher, targets, offset = [0, 0], from = 0, until = Infinity } of senders) {
      if (t < from || t >= until) continue;
      const noisy = (value, sigma) => scale * random.normal(value, sigma);
      const tracks = targets.map(({ x, y, vx, vy }, k) =>
        track(k, noisy(x + vx * t + offset[0], SIGMA), noisy(y + vy * t + offset[1], SIGMA), {
          ...{ vx: noisy(vx, 1), vy: noisy(vy, 1), covVxVx: scale ** 2, covVyVy: scale ** 2 },
          ...{ covXX: (scale * SIGMA) ** 2, covYY: (scale * SIGMA) ** 2 },
        }),
      );
      station.hear(publisher.encode(t, tracks));
    }
    return station.picture(t);
  });
  const notes = station.notes.filter((note) => !/^hearing|silent$/.test(note));
  return { pictures, last: pictures.at(-1), offsets: station.offsets.latest(), notes };
}

function assertOffsets({ offsets }, expected, tolerance = 3) {
  assert.deepEqual(Object.keys(offsets), Object.keys(expected));
  for (const [name, [x, y]] of Object.entries(expected)) {
    const miss = Math.hypot(offsets[name].x - x, offsets[name].y - y);
    assert.ok(miss < tolerance, `${name}: ${JSON.stringify(offsets[name])}`);
  }
}

/** The mean over the tracks, from the nearest target at `t`. */
const meanSquaredError = (tracks, targets, t) =>
  tracks
    .map(({ x, y }) =>
      Math.min(...targets.map((a) => (a.x + a.vx * t - x) ** 2 + (a.y + a.vy * t - y) ** 2)),
    )
    .reduce((a, b) => a + b) / tracks.length;

const targets = scattered(new Random(2), 12);

test("a board that is off is named and corrected, near or far and at any scale", () => {
  for (const [offset, scale] of [
    [[50, 0], 1],
    [[-9, 12], 1],
    [[4000, -30_000], 1],
    [[50, 0], 0.01],
    [[0, 50], 1000],
  ]) {
    const result = run({ a: { targets, offset }, b: { targets }, c: { targets } }, { scale });
    assertOffsets(result, { a: offset.map((each) => each * scale) }, 3 * scale);
    assert.deepEqual(
      result.last.map((each) => each.sensors.join("")),
      range(12).map(() => "abc"),
    );
    assert.equal(result.notes.length, 1);
    assert.match(
      result.notes[0],
      /^"a" puts targets [\d.]+ m (east|west) and .* check its position/,
    );
    if (scale === 1) assert.ok(meanSquaredError(result.last, targets, 9) < SIGMA ** 2);
  }
});

test("targets at rest, and a convoy, show an offset too", () => {
  for (const own of [scattered(new Random(3), 30, { speed: 0 }), row(12, 300)]) {
    const result = run({
      a: { targets: own },
      b: { targets: own },
      c: { targets: own, offset: [40, 30] },
    });
    assertOffsets(result, { c: [40, 30] });
    assert.equal(result.last.length, own.length);
  }
});

test("an offset is carried along a chain of boards that each share a few targets", () => {
  const all = scattered(new Random(4), 30);
  const part = (k, offset) => ({ targets: all.slice(5 * k, 5 * k + 10), offset });
  const result = run({
    a: part(0),
    b: part(1),
    c: part(2),
    d: part(3, [0, 80]),
    e: part(4, [0, 80]),
  });
  assertOffsets(result, { d: [0, 80], e: [0, 80] }, 5);
  assert.equal(result.last.length, 30);
});

test("two boards meet half-way and own to the doubt, unless one is the reference", () => {
  const boards = { a: { targets }, b: { targets, offset: [50, 0] } };
  const halved = run(boards);
  assertOffsets(halved, { a: [-25, 0], b: [25, 0] });
  assert.equal(halved.last.length, 12);
  assert.ok(halved.last[0].covXX + halved.last[0].covYY > 0.9 * 25 ** 2);
  assert.match(halved.notes[0], /--reference/);
  assertOffsets(run(boards, { reference: "a" }), { b: [50, 0] });
  assertOffsets(run({ ...boards, c: { targets } }, { reference: "b" }), {
    a: [-50, 0],
    c: [-50, 0],
  });
  assert.match(run(boards, { reference: "z" }).notes[1], /no board named "z"/);
  assert.equal(run(boards, { estimateBias: false }).last.length, 24);
});

test("no offset is invented for boards that agree, or that share no target", () => {
  const random = new Random(5);
  const moorings = (x) => range(4).flatMap((k) => row(4, 60, { x, y: 60 * k, vx: 0 }));
  for (const [a, b] of [
    [targets, targets],
    [row(12, 60), row(12, 60, { x: 240 })],
    [row(2, 80), row(2, 80, { y: 70 })],
    [row(8, 60), row(8, 60, { x: 3000 })],
    [moorings(0), moorings(240)],
    [0, 0].map(() => scattered(random, 40, { speed: 2 })),
    ...range(12).map(() => [0, 0].map(() => scattered(random, 6, { speed: 0, side: 200 }))),
    [0, 1000].map((x) => scattered(random, 40, { speed: 0, side: 1000, x })),
  ]) {
    const { offsets, notes } = run({ a: { targets: a }, b: { targets: b } }, { seconds: 8 });
    assert.deepEqual([offsets, notes], [{}, []]);
  }
});

test("a board that is mended loses its offset, and another's restart moves nothing", () => {
  const off = { targets, offset: [50, 0] };
  const mended = run(
    { a: { targets }, b: { targets }, c1: { ...off, until: 6 }, c2: { targets, from: 7 } },
    { seconds: 15 },
  );
  assert.deepEqual([mended.offsets, mended.last.length], [{}, 12]);
  assert.match(mended.notes.at(-1), /"c" is no longer corrected/);
  const restarted = run(
    { a1: { targets, until: 6 }, a2: { targets, from: 7 }, b: { targets }, c: off },
    { seconds: 15 },
  );
  assertOffsets(restarted, { c: [50, 0] });
  assert.equal(restarted.notes.length, 1);
});
