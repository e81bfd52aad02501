import assert from "node:assert/strict";
import { test } from "node:test";
import { FeedClock } from "../../dist/session/feed-clock.js";

const WALL = 1_700_000_000;

/** `hear` lets half a second pass, gives a report's time, and returns the tracker's time. */
function listen(t) {
  let passed = 0;
  let shift = WALL;
  t.mock.method(Date, "now", () => 1000 * (WALL + passed));
  const clock = {
    followsWall: true,
    loopTime: () => passed,
    now: () => passed + shift,
    watchWall() {},
    set(time, followsWall) {
      shift = time - passed;
      this.followsWall = followsWall;
    },
  };
  const feedClock = new FeedClock(clock, 5, () => {});
  const hear = (epoch, source = "feed") => {
    passed += 0.5;
    feedClock.observe(epoch + passed, source);
    return Math.round(clock.now() - passed);
  };
  return { hear, clock };
}

test("a feed that counts from its own start sets the tracker's clock at once", (t) => {
  const { hear, clock } = listen(t);
  assert.deepEqual([hear(100), clock.followsWall], [100, false]);
});

test("one wild time moves nothing, and a feed that has restarted is followed", (t) => {
  const { hear } = listen(t);
  assert.deepEqual(
    [500, 9000, 500, 7, 7, 7].map((epoch) => hear(epoch)),
    [500, 500, 500, 500, 500, 7],
  );
});

test("a feed with a wrong clock does not move the tracker off one that agrees", (t) => {
  const { hear } = listen(t);
  hear(WALL, "right");
  for (let report = 0; report < 20; report++) assert.equal(hear(WALL - 3600, "wrong"), WALL);
});

test("the wall clock wins, whichever feed is heard first", (t) => {
  const { hear, clock } = listen(t);
  hear(100, "wrong");
  assert.deepEqual(
    [hear(WALL, "right"), hear(100, "wrong"), clock.followsWall],
    [WALL, WALL, true],
  );
});
