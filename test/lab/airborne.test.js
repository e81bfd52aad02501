import assert from "node:assert/strict";
import { test } from "node:test";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { CASES } from "../../dist/lab/cases.js";
import { Simulation } from "../../dist/lab/simulator.js";
import { Platform, sightOf } from "../../dist/lab/world/platform.js";

const profile = parseProfile(CASES.airborne.profile);
const near = (found, expected, within = 1e-6) =>
  assert.ok(Math.abs(found - expected) <= within, `${found} is not ${expected} ± ${within}`);

/** A target's sight from a platform that stands at the origin. */
function sight([x, y, alt], attitude, mount) {
  const level = { yaw: 0, pitch: 0, roll: 0 };
  const platform = new Platform(profile);
  platform.poseAt = () => ({ x: 0, y: 0, alt: 0, vx: 0, vy: 0, climb: 0, ...level, ...attitude });
  const vantage = platform.vantageAt(0, { offset: [0, 0, 0], ...level, ...mount });
  const { range, azimuth, elevation } = sightOf({ x, y, alt, vx: 0, vy: 0 }, vantage);
  return [range, azimuth, elevation];
}

test("yaw is clockwise, pitch nose up and roll right side down, and a mount turns after its platform", () => {
  const cases = [
    [[100, 0, 0], { yaw: 30 }, {}, [100, 60, 0]],
    [[0, 100, 0], { pitch: 10 }, {}, [100, 0, -10]],
    [[100, 0, 0], { roll: 20 }, {}, [100, 90, 20]],
    [[0, -100, 0], { yaw: 90, pitch: 40, roll: 20 }, {}, [100, 90, 20]],
    [[100, 0, 0], { roll: 20 }, { yaw: 90 }, [100, 0, 20]],
    [[101, -2, -3], { yaw: 90 }, { offset: [1, 2, 3] }, [100, 0, 0]],
  ];
  for (const [target, attitude, mount, expected] of cases) {
    for (const [k, value] of sight(target, attitude, mount).entries()) near(value, expected[k]);
  }
});

test("the platform moves at its stated velocity, and banks into its turns both ways", () => {
  const platform = new Platform(profile);
  const rolls = [];
  for (let t = 1; t < 90; t++) {
    const [before, now, after] = [t - 0.001, t, t + 0.001].map((at) => platform.poseAt(at));
    for (const [place, rate] of Object.entries({ x: "vx", y: "vy", alt: "climb" })) {
      near((after[place] - before[place]) / 0.002, now[rate], 1e-4);
    }
    const turn = Math.sin(((after.yaw - before.yaw) * Math.PI) / 180) / 0.002;
    near(9.81 * Math.tan((now.roll * Math.PI) / 180), turn * Math.hypot(now.vx, now.vy), 1e-3);
    rolls.push(now.roll);
  }
  assert.ok(Math.min(...rolls) < -15 && Math.max(...rolls) > 15);
});

test("airborne targets climb as they say, and a fifth are 60 m above another", () => {
  const simulation = new Simulation(profile, CASES.airborne.options);
  const [before, after] = [5, 5.01].map((t) => simulation.advance(t) && simulation.truth());
  assert.equal(new Set(before.map(({ id }) => id)).size, 30);
  for (const [k, { alt, climb }] of before.entries())
    near((after[k].alt - alt) / 0.01, climb, 0.01);
  const isAbove = (a, b) => a.x === b.x && a.y === b.y && Math.abs(a.alt - b.alt - 60) < 1e-6;
  assert.equal(before.filter((a) => before.some((b) => isAbove(a, b))).length, 6);
});

test("a box is weak behind a nearer one, and missing when it is mostly hidden", () => {
  const sensors = { camera: { kind: "box", pd: 1, clutterPerScan: 0 } };
  const places = [
    [500, 500],
    [500, 499],
    [530, 499],
  ];
  const vehicles = places.map(([x, y], k) => ({ id: k + 1, x, y, vx: 0, vy: 0 }));
  const scene = { moveTo() {}, parties: [{ vehicles }] };
  const reports = new Simulation(parseProfile({ sensors }), { scene }).advance(5);
  const confidences = (id) =>
    reports.filter(({ origin }) => origin === id).map(({ report }) => report.confidence);
  const median = (values) => values.toSorted()[values.length >> 1];
  near(median(confidences(1)), 0.9, 0.05);
  assert.deepEqual(confidences(2), []);
  near(median(confidences(3)), 0.45, 0.05);
});
