import assert from "node:assert/strict";
import { test } from "node:test";
import { createWriter } from "../../dist/formats/csv/writer.js";
import { OwnShip } from "../../dist/formats/own-ship.js";
import { startTracker, Tracker } from "../../dist/index.js";
import { trackOf, watchOf } from "./support.js";

const near = (value, wanted, within) =>
  assert.ok(Math.abs(value - wanted) <= within, `${value} is not within ${within} of ${wanted}`);

function randomOf(seed) {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}

const AT_REST = { place: [0, 0], velocity: [0, 0] };

test("the risk agrees with Monte Carlo runs, for fast, slow, near and far targets", (context) => {
  const { uniform, normal } = randomOf(20);
  const RUNS = 10000;
  const errors = [];
  while (errors.length < 40) {
    const pace = 6 * uniform() ** 2;
    const [x, y, vx, vy] = [1500 * normal(), 1500 * normal(), pace * normal(), pace * normal()];
    const [a, b, c, d] = [0, 0, 0, 0].map(() => 150 * normal());
    const [e, f, g, h] = [0, 0, 0, 0].map(() => normal());
    const track = trackOf({
      ...{ x, y, covXX: a * a + b * b, covXY: a * c + b * d, covYY: c * c + d * d },
      ...{ vx, vy, covVxVx: e * e + f * f, covVxVy: e * g + f * h, covVyVy: g * g + h * h },
    });
    if (track.speed < 0.5) continue;
    watchOf().assess(0, [track], AT_REST);
    let hits = 0;
    for (let run = 0; run < RUNS; run++) {
      const [p, q, r, s] = [normal(), normal(), normal(), normal()];
      const [east, north] = [x + a * p + b * q, y + c * p + d * q];
      const [u, v] = [vx + e * r + f * s, vy + g * r + h * s];
      let t = 0;
      while (t <= 720 && (east + u * t) ** 2 + (north + v * t) ** 2 > 926 ** 2) t += 8;
      if (t <= 720 && east * u + north * v <= -0.1 * Math.hypot(east, north)) hits++;
    }
    near(track.risk, hits / RUNS, 0.03);
    if (hits > 0.02 * RUNS && hits < 0.98 * RUNS) errors.push(Math.abs(track.risk - hits / RUNS));
  }
  context.diagnostic(`worst error ${Math.max(...errors)}`);
});

/** Own ship goes north at 4 m/s, and meets a ship that passes `miss` metres off at t = 1000. */
function meet(miss, seed) {
  const { normal } = randomOf(seed);
  const tracker = new Tracker({
    learn: false,
    capacity: { tracks: 8, reportsPerCycle: 16 },
    motion: { maxSpeed: 20, maxAcceleration: 0.5 },
    sensors: { gps: { kind: "pose" }, radar: { period: 2.5, sigma: { position: 30 } } },
  });
  const seen = { changes: [], plainChanges: 0 };
  let [warned, plain] = [false, false];
  for (let t = 0; t <= 1300; t += 2.5) {
    tracker.push({ sensor: "gps", t, x: 0, y: 4 * t, vx: 0, vy: 4 });
    tracker.push({ sensor: "radar", t, x: miss + 30 * normal(), y: 1e4 - 6 * t + 30 * normal() });
    tracker.step(t);
    const [track] = tracker.tracks();
    if (track === undefined) continue;
    if (track.warning !== warned) seen.changes.push(t);
    warned = track.warning;
    const isClose = track.range < 926 || (track.cpa < 926 && track.tcpa > 0 && track.tcpa < 720);
    if (isClose !== plain) seen.plainChanges++;
    plain = isClose;
  }
  return seen;
}

test("on noisy tracks, a close pass is warned of once, in time, and until it is over", () => {
  for (const miss of [0, 500, 850]) {
    const inside = Math.sqrt(926 ** 2 - miss ** 2) / 10;
    const runs = [1, 2, 3].map((seed) => meet(miss, 7919 * seed));
    const due = 1000 - inside - 720;
    for (const { changes, plainChanges } of runs) {
      assert.ok(plainChanges > 2, "a bare limit on the CPA flaps on this track");
      assert.equal(changes.length, 2);
      assert.ok(changes[0] <= due + 10);
      near(changes[1], 1000 + 30, 15);
    }
  }
});

test("a ship that passes well clear raises no warning", () => {
  for (const seed of [1, 2, 3]) assert.deepEqual(meet(1800, 7919 * seed).changes, []);
});

test("a warning outlasts the thinning of a coasting track's probability", () => {
  const watch = watchOf();
  const at = (t, variance) =>
    watch.assess(
      t,
      [trackOf({ t, y: 5000, vx: 0, vy: -8, covVxVx: variance, covVyVy: variance })],
      AT_REST,
    );
  assert.equal(at(0, 0.01)[0].warning, true);
  for (let t = 5; t < 100; t += 5) {
    const [{ risk, warning }] = at(t, 1e6);
    assert.ok(warning && risk < 0.1);
  }
});

test("ranges are true metres far from the origin and across 180°, and own ship has none", () => {
  const ownShip = new OwnShip();
  ownShip.identity = "1";
  ownShip.setFix(0, { lat: 0, lon: 179.5, speed: 4, course: 90 });
  const own = trackOf({ identity: "1", lat: 0, lon: 179.5, vx: 4, vy: 0 });
  const other = trackOf({ track: 2, lat: 0, lon: -179.5, vx: -6, vy: 0 });
  watchOf({}, { origin: { lat: 50, lon: 0 } }, { ownShip }).assess(0, [own, other]);
  const degree = (6378137 * Math.PI) / 180;
  near(other.range, degree, 0.1);
  near(other.bearing, 90, 1e-6);
  near(other.cpa, 0, 0.01);
  near(other.tcpa, degree / 10, 0.1);
  const csv = createWriter({});
  assert.match(csv.header, /,height,range,bearing,cpa,tcpa,risk,warning,lost,/);
  const rows = csv.encode(0, [own, other]);
  assert.match(rows[0], /,{10}\n$/);
  assert.match(rows[1], /,111319\.\d+,90,0,11131\.\d+,0,false,{4}\n$/);
});

test("a live tracker measures from its pose sensor", async () => {
  const sensors = { gps: { kind: "pose" }, radar: { period: 0.1 } };
  const tracker = await startTracker({ outputHz: 10, sensors }, { priority: false });
  const feeding = setInterval(() => {
    tracker.push({ sensor: "gps", x: 100, y: 0, vx: 3, vy: 4 });
    tracker.push({ sensor: "radar", x: 400, y: 400 });
  }, 100);
  const track = await new Promise((resolve) => {
    tracker.on("tracks", ([first]) => first?.warning && resolve(first));
  });
  clearInterval(feeding);
  await tracker.stop();
  near(track.range, 500, 5);
  assert.ok(track.cpa < 93);
});
