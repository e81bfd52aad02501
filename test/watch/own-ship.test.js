import assert from "node:assert/strict";
import { test } from "node:test";
import { OwnShip } from "../../dist/formats/own-ship.js";
import { History } from "../../dist/util/history.js";
import { reckon } from "../../dist/watch/reckoning.js";
import { assertNear, testDraws } from "../tracker/support.js";

/** A log of fixes a second apart, with errors of a metre, and the stated velocities. */
function logOf(random, seconds, velocityAt, stated = () => undefined, jump = () => 0) {
  const positions = new History(100);
  let [x, y] = [0, 0];
  for (let t = 0; t <= seconds; t++) {
    positions.add(t, [random.normal(x, 1) + jump(t), random.normal(y, 1)]);
    [x, y] = [x + velocityAt(t + 0.5)[0], y + velocityAt(t + 0.5)[1]];
  }
  return { positions, velocityAt: stated };
}

const missBy = ({ velocity }, [vx, vy]) => Math.hypot(velocity[0] - vx, velocity[1] - vy);

testDraws("fixes alone give a velocity, with an honest error, and follow a turn", 20, (random) => {
  const log = logOf(random, 80, (t) => (t < 60 ? [3, 4] : [-4, 3]));
  assert.equal(reckon(log, 5).velocity, undefined);
  const steady = reckon(log, 59);
  assert.ok(missBy(steady, [3, 4]) < Math.min(4 * steady.errors.velocity, 0.5));
  assert.ok(missBy(reckon(log, 69), [-4, 3]) < 1.2);
});

testDraws(
  "fixes correct a stated course that is wrong, and a jump in them does not",
  20,
  (random) => {
    const north = () => [0, 5];
    assert.ok(
      missBy(
        reckon(
          logOf(random, 40, north, () => [2, 4.6]),
          40,
        ),
        [0, 5],
      ) < 0.3,
    );
    const jumped = logOf(random, 80, north, north, (t) => (t > 40 ? 150 : 0));
    for (let t = 40; t <= 80; t++) assert.ok(missBy(reckon(jumped, t), [0, 5]) < 0.5, `at ${t}`);
  },
);

test("a position is lost by the rhythm of its source, and is then reckoned", () => {
  for (const [every, patience] of [
    [1, 10],
    [30, 90],
  ]) {
    const positions = new History(100);
    for (let t = -4 * every; t <= 0; t += every) positions.add(t, [0, 2 * t]);
    const log = { positions, velocityAt: (t) => (t <= 0 ? [0, 2] : undefined) };
    assert.equal(reckon(log, patience).isLost, undefined);
    const { isLost, place } = reckon(log, patience + 1);
    assert.deepEqual([isLost, place], [true, [0, 2 * patience + 2]]);
  }
});

test("a speed with no course is no velocity", () => {
  const ship = new OwnShip();
  ship.setFix(0, { lat: 50, lon: 0, speed: 5 });
  assert.equal(ship.motionForOutput(0).velocity, undefined);
});

test("with no variation stated, a compass is corrected by the model of the earth's field", () => {
  const ship = new OwnShip();
  const t = Date.UTC(2025, 0) / 1000;
  // The model's own test values give 1.28° east at 80° north on the prime meridian.
  ship.setFix(t, { lat: 80, lon: 0 });
  ship.setMagneticHeading(t, 90);
  assertNear(ship.heading(t), 91.28, 0.02);
});
