import assert from "node:assert/strict";
import { test } from "node:test";
import { tileOf } from "../../dist/formats/centre/tiles.js";
import { PictureClock } from "../../dist/session/centre/picture-clock.js";
import { assertClose, range } from "./support.js";

const WALL = 1e9;

/** How far the picture's time is from the steady clock's, after 30 s of sources with these offsets. */
function settled(offsetsAt) {
  const clock = new PictureClock(5, () => {});
  for (const now of range(30)) {
    for (const [source, offset] of offsetsAt(now).entries())
      clock.observe(`${source}`, now + offset, now);
    clock.adjust(now, WALL + now);
  }
  return clock.timeAt(30) - 30;
}

test("the picture follows the median source, whatever the time of day", () => {
  assertClose(
    settled(() => [100.9, 100.2, 100]),
    100.2,
  );
});

test("a board with a wrong clock is outvoted, even if it is heard first", () => {
  assertClose(
    settled(() => [5000, 100, 100]),
    100,
  );
  assertClose(
    settled(() => [0, WALL]),
    WALL,
  );
  assertClose(
    settled(() => [WALL, 0]),
    WALL,
  );
});

test("a step of every source's clock is followed, and one stray message is not", () => {
  assertClose(
    settled((now) => [now < 10 ? 100 : -700]),
    -700,
  );
  assertClose(
    settled((now) => (now < 5 ? [100] : now === 15 ? [-700] : [])),
    100,
  );
});

test("tiles have their quadkeys", () => {
  // Column 3 and row 5 of 8.
  assert.equal(tileOf(-50, -20, 3), "213");
  assert.deepEqual(
    [tileOf(90, -180, 2), tileOf(-90, 179.9, 2), tileOf(0.1, 180, 2)],
    ["00", "33", "02"],
  );
});
