import assert from "node:assert/strict";
import { test } from "node:test";
import { Tracker } from "../../dist/index.js";
import { ASSOCIATION_METHODS } from "../../dist/model/profile.js";
import { mixedScene } from "./scenes.js";
import { assertNear, line, Rig, range, testDraws } from "./support.js";

/** The powers of length and of time in each field that has a unit, by its name or its path's end. */
const DIMENSIONS = [
  [/\b(x|y|alt|altitude|sensorX|sensorY|position|range|radius|sigma|area)(\.\d)?$/, 1, 0],
  [/\b(vx|vy|speed|sensorVx|sensorVy|velocity|rangeRate|maxSpeed)$/, 1, -1],
  [/\b(t|arrival|period|maxDelay|maxCoast)$/, 0, 1],
  [/\b(rateHz|outputHz)$/, 0, -1],
  [/\bmaxAcceleration$/, 1, -2],
  [/\bcov[XY]{2}$/, 2, 0],
];

function rescale(value, length, time, path = "") {
  if (typeof value === "number") {
    const [, lengths = 0, times = 0] = DIMENSIONS.find(([field]) => field.test(path)) ?? [];
    return value * length ** lengths * time ** times;
  }
  if (typeof value !== "object") return value;
  const entries = Object.entries(value).map(([key, part]) => [
    key,
    rescale(part, length, time, `${path}.${key}`),
  ]);
  return Array.isArray(value) ? entries.map(([, part]) => part) : Object.fromEntries(entries);
}

function play({ profile, steps }) {
  const rig = new Rig(profile);
  const shown = steps.map(({ t, reports }) =>
    rig
      .run(t, t, () => reports)
      .map(({ track, status }) => `${track} ${status}`)
      .join(),
  );
  rig.cycle.finish();
  return { links: rig.links, shown, tracks: rig.tracks() };
}

for (const [m, method] of ASSOCIATION_METHODS.entries()) {
  test(`with ${method}, lengths times 1,000 and times times 60 give the same tracks from the same reports`, () => {
    for (const seed of range(4).map((k) => 100 + 10 * m + k)) {
      const scene = mixedScene(seed, { association: { method } }, 30);
      const [plain, scaled] = [scene, rescale(scene, 1000, 60)].map(play);
      const reports = new Set([...plain.links.keys(), ...scaled.links.keys()]);
      const differing = [...reports].filter(
        (report) => plain.links.get(report) !== scaled.links.get(report),
      );
      assert.ok(reports.size > 50);
      assert.equal(
        differing.length,
        0,
        `seed ${seed}: ${differing.length} of ${reports.size} reports, from ${differing[0]}`,
      );
      assert.deepEqual(scaled.shown, plain.shown);
      for (const [i, track] of rescale(scaled.tracks, 1 / 1000, 1 / 60).entries())
        for (const name of ["x", "y", "vx", "vy"])
          assertNear(track[name], plain.tracks[i][name], 1e-3);
    }
  });
}

testDraws(
  "with no profile, lengths times 0.001 or 1,000 give as many tracks, as near",
  6,
  (random) => {
    const paths = range(5).map((i) =>
      line(0, 300 * i, random.uniform(2, 6), random.uniform(-1, 1)),
    );
    const scans = range(120).map((t) => [
      ...paths.map((at) => ({ x: random.normal(at(t).x, 3), y: random.normal(at(t).y, 3) })),
      { x: random.uniform(-500, 1500), y: random.uniform(-500, 1500) },
    ]);
    for (const length of [0.001, 1, 1000]) {
      const tracker = new Tracker();
      for (const [t, scan] of scans.entries()) {
        for (const report of rescale(scan, length, 1)) tracker.push({ t, ...report });
        tracker.step(t);
      }
      const tracks = tracker.tracks().sort((a, b) => a.y - b.y);
      assert.equal(tracks.length, 5, `at ${length}`);
      for (const [i, { x }] of tracks.entries()) assertNear(x / length, paths[i](119).x, 8);
    }
  },
);
