import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { FastPackets } from "../../dist/formats/nmea2000/fast-packets.js";

const LENGTH = 28;
const INDICES = [0, 1, 2, 3, 4];
const SEEDED = { seed: 1, numRuns: 300 };
const permutation = fc.shuffledSubarray(INDICES, { minLength: INDICES.length });

/** Every byte of message `n` is `n`, so a mixture shows. */
function frame(n, sequence, index) {
  const data = Buffer.alloc(8, n);
  data[0] = ((sequence % 8) << 5) | index;
  if (index === 0) data[1] = LENGTH;
  return { pgn: 129038, source: 43, data };
}

/** Takes frames, each with its time. Gives the messages' numbers, and how many were lost. */
function receive(frames) {
  let lost = 0;
  const packets = new FastPackets(() => lost++);
  const whole = frames.flatMap(([each, t], line) => packets.add(each, t, line) ?? []);
  packets.end();
  for (const message of whole) assert.deepEqual(message, Buffer.alloc(LENGTH, message[0]));
  return { numbers: whole.map(([n]) => n), lost };
}

test("frames come in any order, and a loss costs only its own message", () => {
  const frames = fc.oneof(permutation, fc.shuffledSubarray(INDICES, { minLength: 1 }));
  const property = fc.property(fc.array(frames, { minLength: 20, maxLength: 40 }), (messages) => {
    const numbers = [...messages.keys()].filter((n) => messages[n].length === INDICES.length);
    const sent = messages.flatMap((indices, n) => indices.map((index) => [frame(n, n, index)]));
    assert.deepEqual(receive(sent), { numbers, lost: messages.length - numbers.length });
  });
  fc.assert(property, SEEDED);
});

test("a message's last frame may come among those of the next", () => {
  const [first, next] = [7, 8].map((n) => INDICES.map((index) => [frame(n, n, index)]));
  const sent = [...first.slice(0, 4), next[0], first[4], ...next.slice(1)];
  assert.deepEqual(receive(sent), { numbers: [7, 8], lost: 0 });
});

test("a counter that comes round again after a silence joins nothing", () => {
  const early = [1, 2, 3, 4].map((index) => [frame(1, 0, index), 0]);
  const late = INDICES.map((index) => [frame(2, 0, index), 5]);
  assert.deepEqual(receive([...early, ...late]), { numbers: [2], lost: 1 });
});

test("a sender whose counter stands still loses only the message that lacks a frame", () => {
  for (const missing of INDICES) {
    const sent = [1, 2, 3].flatMap((n) =>
      INDICES.filter((index) => n !== 2 || index !== missing).map((index) => [frame(n, 0, index)]),
    );
    assert.deepEqual(receive(sent), { numbers: [1, 3], lost: 1 });
  }
});
