import assert from "node:assert/strict";
import { test } from "node:test";
import { CASES } from "../../dist/lab/cases.js";
import { Random } from "../../dist/lab/random.js";
import { Simulation } from "../../dist/lab/simulator.js";
import { Cluster } from "../../dist/tracker/stages/cluster.js";
import { Grid } from "../../dist/tracker/tables/grid.js";
import { assertNear, mean, nearestTo, Rig, range } from "./support.js";

test("the grid finds every point in a square, once, however far out it is", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 200; trial++) {
    const centre = random.pick([0, -1e8, 1e8]);
    const spread = random.logUniform(0.01, 1e4);
    const points = range(300).map(() => [random.normal(centre, spread), random.normal(0, spread)]);
    const square = (least, most) =>
      Float64Array.of(...random.pick(points), spread * random.logUniform(least, most));
    const grid = new Grid(points.length);
    grid.clear(points.length, square(0.01, 1));
    for (const [i, point] of points.entries()) grid.add(i, Float64Array.from(point), 0);
    const [x, y, half] = square(0.01, 1);
    const found = new Int32Array(points.length);
    const count = grid.search(Float64Array.of(x, y, half), found, points.length);
    assert.deepEqual(
      [...found.subarray(0, count).sort()],
      range(300).filter(
        (i) => Math.abs(points[i][0] - x) <= half && Math.abs(points[i][1] - y) <= half,
      ),
    );
  }
});

test("clusters are the connected parts of the gating graph, small ones first", () => {
  const { tables, random } = new Rig({ capacity: { tracks: 40, reportsPerCycle: 60 } });
  const { pairs, clusters, scan } = tables;
  const stage = new Cluster(tables);
  scan.count = 60;
  for (let trial = 0; trial < 300; trial++) {
    pairs.clear(scan.count);
    let parts = [];
    for (const track of range(40)) {
      const reports = new Set(range(random.integer(3)).map(() => random.integer(60)));
      pairs.open(track);
      for (const report of reports) pairs.add(track, report);
      if (reports.size === 0) continue;
      const met = parts.filter((part) => part.reports.some((report) => reports.has(report)));
      const joined = {
        tracks: [...met.flatMap((part) => part.tracks), track],
        reports: [...met.flatMap((part) => part.reports), ...reports],
      };
      parts = [...parts.filter((part) => !met.includes(part)), joined];
    }
    stage.run();
    const found = range(clusters.count).map((i) => [
      ...clusters.members.subarray(clusters.start[i], clusters.start[i + 1]),
    ]);
    const canonical = (groups) => groups.map((group) => group.toSorted().join()).sort();
    assert.deepEqual(canonical(found), canonical(parts.map((part) => part.tracks)));
    assert.equal(clusters.firstContested, found.filter((group) => group.length === 1).length);
    assert.ok(found.slice(0, clusters.firstContested).every((group) => group.length === 1));
  }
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

test("in dense traffic, the methods with a window err least and nearest neighbour most", () => {
  const [multiscan, flow, jvc, belief, nearest] = [
    "multiscan",
    "flow",
    "jvc",
    "belief",
    "nearest",
  ].map((method) => mean([1, 2].map((seed) => switchRate(method, seed))));
  assert.ok(multiscan < 0.9 * jvc, `${multiscan} against ${jvc}`);
  assert.ok(flow < 0.9 * jvc, `${flow} against ${jvc}`);
  assert.ok(Math.max(jvc, belief) < nearest, `${jvc} and ${belief} against ${nearest}`);
});

test("the flow costs what the cheapest of all ways through its graph does", () => {
  const rig = new Rig({ association: { method: "flow" }, sensors: { camera: { pd: 0.8 } } });
  const { flow } = rig.cycle.nScan;
  const { solver } = flow;
  const { solve, offsets, heads, costs, next } = solver;
  const arcsOf = (node) => range(offsets[node + 1] - offsets[node]).map((k) => offsets[node] + k);
  let windows = 0;
  solver.solve = (sources, nodes) => {
    const cheapest = (source, node, taken) => {
      if (node === nodes - 1)
        return source + 1 < sources ? cheapest(source + 1, source + 1, taken) : 0;
      const free = arcsOf(node).filter(
        (arc) => heads[arc] === nodes - 1 || !taken.includes(heads[arc]),
      );
      return Math.min(
        ...[...new Set(free.map((arc) => heads[arc]))].map(
          (head) => costOf(node, head) + cheapest(source, head, [...taken, head]),
        ),
      );
    };
    const costOf = (tail, head) =>
      Math.min(
        ...arcsOf(tail)
          .filter((arc) => heads[arc] === head)
          .map((arc) => costs[arc]),
      );
    assert.ok(solve(sources, nodes));
    if (sources > 3) return true;
    let found = 0;
    for (const source of range(sources))
      for (let node = source; node !== nodes - 1; node = next[node])
        found += costOf(node, next[node]);
    assertNear(found, cheapest(0, 0, []), 1e-9);
    if (nodes > 3 * sources) windows++;
    return true;
  };
  rig.run(0, 40, (t) => [-1, 1].map((side) => rig.near({ x: 15 * t, y: side * 8 })));
  assert.ok(windows > 20, `${windows} windows`);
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
  assert.deepEqual(["multiscan", "flow", "jvc"].map(feeds), [true, true, false]);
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
