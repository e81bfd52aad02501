import assert from "node:assert/strict";
import { test } from "node:test";
import { inTime } from "../../dist/session/reading-time.js";

const KILOBYTE = Buffer.alloc(1024);
const many = (count, type, peer) =>
  Array.from({ length: count }, () => ({ type, peer, bytes: KILOBYTE }));

/** Which of a batch are decoded, if each takes so long. */
function decoded(batch, eachMs) {
  let nowMs = 0;
  const taken = [];
  for (const delivery of inTime(batch, () => nowMs)) {
    taken.push(delivery !== undefined);
    if (delivery !== undefined) nowMs += eachMs;
  }
  return taken;
}

test("datagrams that there is no time for are left undecoded, but for each sender's newest", () => {
  const batch = [
    ...many(300, "datagram", "flood"),
    ...many(5, "datagram", "quiet"),
    ...many(300, "datagram", "flood"),
  ];
  const kept = decoded(batch, 10).flatMap((isDecoded, index) => (isDecoded ? index : []));
  const from = (first, length) => Array.from({ length }, (_, k) => first + k);
  assert.deepEqual(kept, [...from(0, 11), ...from(300, 5), ...from(540, 65)]);
  assert.ok(decoded(batch, 0.1).every(Boolean));
});

test("a stream, which can be made to wait, loses nothing", () => {
  assert.ok(decoded(many(300, "chunk", ""), 10).every(Boolean));
});
