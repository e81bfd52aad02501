import assert from "node:assert/strict";
import { test } from "node:test";
import { CASES } from "../../dist/lab/cases.js";
import { Random } from "../../dist/lab/random.js";
import { Simulation } from "../../dist/lab/simulator.js";
import { Clusters } from "../../dist/tracker/association/clusters.js";
import { Stage } from "../../dist/tracker/probe.js";
import { Grid } from "../../dist/tracker/tables/grid.js";
import { assertNear, line, mean, nearestTo, Rig, range } from "./support.js";

test("the grid finds every point in a box, once, however far out it is", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 200; trial++) {
    const centre = random.pick([0, -1e8, 1e8]);
    const spread = random.logUniform(0.01, 1e4);
    const points = range(300).map(() => [random.normal(centre, spread), random.normal(0, spread)]);
    const grid = new Grid(points.length);
    grid.cellSize = spread * random.logUniform(0.02, 2);
    grid.clear(points.length);
    points.forEach((point, i) => {
      [grid.x, grid.y] = point;
      grid.add(i);
    });
    [grid.halfWidth, grid.halfHeight] = range(2).map(() => spread * random.logUniform(0.01, 1));
    const found = [...grid.found.subarray(0, grid.search(points.length))];
    const isInside = ([x, y]) =>
      Math.abs(x - grid.x) < grid.halfWidth && Math.abs(y - grid.y) < grid.halfHeight;
    assert.equal(new Set(found).size, found.length);
    assert.deepEqual(
      range(300).filter((i) => isInside(points[i]) && !found.includes(i)),
      [],
    );
  }
});

test("clusters are the connected parts of the gating graph, small ones first", () => {
  const { scene, random } = new Rig({ capacity: { tracks: 40, reportsPerCycle: 60 } });
  const { pairs, tracks, scan } = scene;
  const clusters = new Clusters(scene);
  scan.count = 60;
  for (let trial = 0; trial < 300; trial++) {
    pairs.clear(scan.count);
    let parts = [];
    for (const track of range(40)) {
      const reports = new Set(range(random.integer(3)).map(() => random.integer(60)));
      tracks.confirmed[track] = tracks.pooled[track] = random.integer(2);
      pairs.openTrack(track);
      for (const report of reports) pairs.ratio[pairs.add(track, report)] = 1e6;
      if (reports.size === 0) continue;
      const met = parts.filter((part) => part.reports.some((report) => reports.has(report)));
      const joined = {
        tracks: [...met.flatMap((part) => part.tracks), track],
        reports: [...met.flatMap((part) => part.reports), ...reports],
      };
      parts = [...parts.filter((part) => !met.includes(part)), joined];
    }
    clusters.find();
    const found = range(clusters.count).map((i) => [
      ...clusters.members.subarray(clusters.start[i], clusters.start[i + 1]),
    ]);
    const canonical = (groups) => groups.map((group) => group.toSorted().join()).sort();
    assert.deepEqual(canonical(found), canonical(parts.map((part) => part.tracks)));
    assert.equal(clusters.firstContested, found.filter((group) => group.length === 1).length);
    assert.ok(found.slice(0, clusters.firstContested).every((group) => group.length === 1));
  }
});

test("jvc takes the likeliest assignment of each scan, as brute force finds it", () => {
  const rig = new Rig({
    association: { method: "jvc" },
    sensors: { camera: { clutterPerScan: 2 } },
  });
  const { pairs, tracks } = rig.scene;
  const odds = (track, pair) => {
    const seen = tracks.existence[track] * pairs.detection[track];
    return (1 - tracks.existence[track] + seen * pairs.ratio[pair]) / (1 - seen);
  };
  const likeliest = ([track, ...rest], taken) => {
    if (track === undefined) return 0;
    let best = likeliest(rest, taken);
    for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
      const report = pairs.report[pair];
      if (!taken.includes(report))
        best = Math.max(best, Math.log(odds(track, pair)) + likeliest(rest, [...taken, report]));
    }
    return best;
  };
  let compared = 0;
  let stage;
  rig.scene.probe = {
    enter(next) {
      const gated = [...pairs.gated.subarray(0, pairs.gatedCount)];
      if (stage === Stage.Solve && gated.length > 1 && gated.length <= 7) {
        const chosen = gated.filter((track) => pairs.chosen[track] >= 0);
        const total = chosen.reduce(
          (sum, track) => sum + Math.log(odds(track, pairs.chosen[track])),
          0,
        );
        assertNear(total, likeliest(gated, []), 1e-6);
        compared++;
      }
      stage = next;
    },
  };
  rig.run(0, 100, (t) =>
    range(5)
      .filter(() => rig.random.chance(0.9))
      .map((i) => rig.near(line(20 * i, 0, 5, 5)(t))),
  );
  assert.ok(compared > 80);
});

/** The share of reports that went to another track than the last report of their target did. */
function switchRate(method, seed) {
  const { profile, options } = CASES.crossing;
  const camera = { period: 1, pd: 0.8, clutterPerScan: 5, sigma: { position: 8 } };
  const rig = new Rig({
    ...profile,
    area: [-700, -700, 700, 700],
    sensors: { camera },
    association: { method },
  });
  const simulation = new Simulation(rig.profile, {
    ...options,
    seed,
    targets: 60,
    quirks: { camera: { classifies: false } },
  });
  const origins = new Map();
  for (let t = 0; t <= 60; t++) {
    for (const { report, origin } of simulation.advance(t)) origins.set(rig.push(report), origin);
    rig.step(t);
  }
  rig.cycle.finish();
  const last = new Map();
  const switches = [];
  for (const [report, origin] of origins) {
    if (!origin || !rig.links.has(report)) continue;
    if (last.has(origin)) switches.push(last.get(origin) === rig.links.get(report) ? 0 : 1);
    last.set(origin, rig.links.get(report));
  }
  return mean(switches);
}

test("in dense traffic, multiscan errs least and nearest neighbour most", () => {
  const [multiscan, jvc, belief, nearest] = ["multiscan", "jvc", "belief", "nearest"].map(
    (method) => mean([1, 2].map((seed) => switchRate(method, seed))),
  );
  assert.ok(multiscan < 0.9 * jvc, `${multiscan} against ${jvc}`);
  assert.ok(Math.max(jvc, belief) < nearest, `${jvc} and ${belief} against ${nearest}`);
});

test("a later scan revises which report fed a track, and single-scan association cannot", () => {
  const feeds = (method) => {
    const rig = new Rig({
      association: { method },
      sensors: { camera: { clutterPerScan: 300, sigma: { position: 5 } } },
    });
    const [{ track }] = rig.run(0, 20, (t) => [{ x: 20 * t, y: 0 }]);
    const turn = (t) => ({ x: 20 * t, y: 14 * (t - 20) });
    const own = rig.push({ t: 21, ...turn(21) });
    rig.push({ t: 21, x: 420, y: -12 });
    rig.run(21, 26, (t) => (t > 21 ? [turn(t)] : []));
    return rig.links.get(own) === track;
  };
  assert.deepEqual([feeds("multiscan"), feeds("jvc")], [true, false]);
});

test("class tells apart two targets that part after running together", () => {
  for (const seed of range(10)) {
    const rig = new Rig({ sensors: { camera: { classAccuracy: 0.95 } } }, seed);
    const at = (side, t) => ({ x: 15 * t, y: side * 4 * Math.max(Math.abs(t - 25) - 5, 0) });
    const scan = (t) => [
      { ...rig.near(at(1, t)), class: "bus" },
      { ...rig.near(at(-1, t)), class: "van" },
    ];
    const before = nearestTo(at(1, 5), rig.run(0, 5, scan));
    const after = nearestTo(at(1, 50), rig.run(6, 50, scan));
    assert.deepEqual([after.track, after.class], [before.track, "bus"]);
  }
});

test("difficulty is 1 for a track alone, and about 2 or more for one with a close rival", () => {
  const rig = new Rig({ association: { method: "jvc" } });
  const tracks = rig.run(0, 9, () => [
    { x: 0, y: 0 },
    { x: 900, y: 0 },
  ]);
  assert.deepEqual(
    tracks.map(({ difficulty }) => difficulty),
    [1, 1],
  );
  const [contested] = rig.run(10, 10, () => [
    { x: 5, y: 0 },
    { x: -5, y: 0 },
    { x: 900, y: 0 },
  ]);
  assertNear(contested.difficulty, 2, 0.01);
  assertNear(rig.stats().difficulty.cycle, 1.5, 0.01);
});
