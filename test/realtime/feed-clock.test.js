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
    set(time, followsWall, hasPassed) {
      this.hasPassed = hasPassed;
      shift = time - passed;
      this.followsWall = followsWall;
    },
  };
  const notes = [];
  const feedClock = new FeedClock(clock, 5, (message) => notes.push(message));
  const hear = (epoch, source = "feed") => {
    passed += 0.5;
    feedClock.observe(epoch + passed, source);
    return Math.round(clock.now() - passed);
  };
  const wait = (seconds) => {
    passed += seconds;
  };
  return { hear, wait, clock, notes };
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

test("a link that falls behind is no new clock, and is named once", (t) => {
  const { hear, wait, notes } = listen(t);
  hear(WALL);
  wait(10);
  for (let report = 0; report < 100; report++) assert.equal(hear(WALL - 10), WALL);
  assert.equal(hear(WALL), WALL);
  assert.deepEqual(notes, ["feed: running 10.0 s behind; its tracks are predicted to the present"]);
});

test("a clock that is set back as far is followed", (t) => {
  const { hear } = listen(t);
  const epochs = [WALL, WALL - 10, WALL - 10, WALL - 10];
  assert.deepEqual(
    epochs.map((epoch) => hear(epoch)),
    [WALL, WALL, WALL, WALL - 10],
  );
});

test("a feed on its own clock that was paused is followed again after a minute", (t) => {
  const { hear, wait } = listen(t);
  hear(500);
  wait(20);
  const epochs = Array.from({ length: 130 }, () => hear(480));
  assert.deepEqual([epochs[110], epochs[129]], [500, 480]);
});

test("when a link that lagged from the start catches up, that time has passed for the targets", (t) => {
  for (const [lags, hasPassed] of [
    [[18, 14, 10, 6, 2], true],
    [[0], false],
  ]) {
    const { hear, clock } = listen(t);
    for (const lag of [20, 20, 20, ...lags.slice(0, -1)]) hear(WALL - lag);
    assert.deepEqual([hear(WALL - lags.at(-1)), clock.hasPassed], [WALL, hasPassed]);
  }
});
