import assert from "node:assert/strict";
import { test } from "node:test";
import { Rung } from "../../dist/model/gauges.js";
import { ASSOCIATION_METHODS, SENSOR_KINDS } from "../../dist/model/profile.js";
import { Mode } from "../../dist/tracker/generated/layouts.js";
import { Plane } from "../../dist/tracker/generated/plane.js";
import { Stage } from "../../dist/tracker/probe.js";
import { Belief, View } from "../../dist/tracker/tables/beliefs.js";
import { Estimate, modeAt } from "../../dist/tracker/tables/estimates.js";
import { Slot } from "../../dist/tracker/tables/rows.js";
import { Source } from "../../dist/tracker/tables/sources.js";
import { Status } from "../../dist/tracker/tables/tracks.js";
import { mixedScene } from "./scenes.js";
import { assertNear, Rig, range } from "./support.js";

const ROUNDING = 1e-9;
const inUse = ({ list, count }) => [...list.subarray(0, count)];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const assertDistinct = (values, name) =>
  assert.equal(new Set(values).size, values.length, `${name} repeat`);

function assertProbability(value, name) {
  if (!(value >= -ROUNDING && value <= 1 + ROUNDING)) assert.fail(`${name} is ${value}`);
}

function assertDistribution(values, name) {
  for (const value of values) assertProbability(value, name);
  assertNear(sum(values), 1, 1e-6);
}

function assertCovariance(xx, xy, yy) {
  if (!(xx >= 0 && yy >= 0 && xy * xy <= xx * yy * (1 + ROUNDING)))
    assert.fail(`${[xx, xy, yy]} is no covariance`);
}

function checkEstimate(row, now) {
  assert.ok(row[Estimate.Time] <= now + 1e-6, "an estimate is of the future");
  assert.ok(row.subarray(Estimate.Modes).every(Number.isFinite), "an estimate is not finite");
  assertDistribution(
    row.subarray(Estimate.Weights, Estimate.Weights + Mode.Count),
    "a mode's weight",
  );
  for (const mode of range(Mode.Count)) {
    const gaussian = row.subarray(modeAt(0, mode));
    assertCovariance(gaussian[Plane.XX], gaussian[Plane.XY], gaussian[Plane.YY]);
    assertCovariance(gaussian[Plane.VxVx], gaussian[Plane.VxVy], gaussian[Plane.VyVy]);
    assertCovariance(gaussian[Plane.XX], gaussian[Plane.XVx], gaussian[Plane.VxVx]);
  }
}

function checkBelief({ beliefs, sensors, sources }, track) {
  const row = beliefs.rows.subarray(track * Belief.Width, (track + 1) * Belief.Width);
  assert.ok(row.every(Number.isFinite), `a belief is ${row}`);
  for (const name of ["Existence", "Gone", "Artefact", "Presence"])
    assertProbability(row[Belief[name]], name);
  assertProbability(row[Belief.Existence] + row[Belief.Gone], "Existence + Gone");
  const views = range(sensors.count).map((sensor) =>
    beliefs.views.subarray(beliefs.view(track, sensor)),
  );
  for (const view of views) assertProbability(view[View.Visibility], "Visibility");
  for (const sensor of range(sensors.count))
    assert.ok(sources.rows[sources.at(track, sensor) + Source.NoiseScale] > 0);
}

/** What holds between steps. */
function checkTracks(tables) {
  const { tracks, estimates, hypotheses, scan, calibration } = tables;
  const live = inUse(tracks.slots);
  assertDistinct(tracks.slots.list, "track slots");
  assertDistinct(
    live.map((track) => tracks.number[track]),
    "numbers",
  );
  const held = live.flatMap((track) =>
    range(estimates.held[track]).map((i) => estimates.slot[hypotheses.of(track) + i]),
  );
  assert.deepEqual(
    held.sort(),
    inUse(estimates.slots).sort(),
    "an estimate is shared or has leaked",
  );
  assert.ok(calibration.biases.every(Number.isFinite));
  for (const track of live) {
    assert.ok(tracks.number[track] < tracks.numbers[0]);
    assert.ok(!tracks.isShown[track] || tracks.status[track] !== Status.Tentative);
    const count = hypotheses.count[track];
    assert.ok(
      count >= 1 && count <= estimates.held[track] && estimates.held[track] <= hypotheses.perTrack,
    );
    assertDistribution(
      hypotheses.probability.subarray(hypotheses.of(track)).subarray(0, count),
      "a hypothesis",
    );
    for (const i of range(count))
      checkEstimate(estimates.rows.subarray(estimates.at(track, i)), scan.now[0]);
    checkBelief(tables, track);
  }
}

/** What holds once a scan is assigned. */
function checkScan({ tracks, pairs, clusters, assignment, scan, gates }) {
  const gated = [...pairs.gated.subarray(0, pairs.gatedCount)];
  assert.deepEqual([...clusters.members.subarray(0, gated.length)].sort(), gated.toSorted());
  const suitors = range(scan.count).fill(0);
  for (const track of gated) {
    const [first, end, chosen] = [pairs.first[track], pairs.end[track], assignment.chosen[track]];
    assert.ok(tracks.slots.has(track));
    assertProbability(gates.existence[track], "predicted existence");
    assertProbability(gates.detection[track], "detection");
    assertDistinct(pairs.report.subarray(first, end), "a track's reports");
    for (const report of pairs.report.subarray(first, end)) suitors[report]++;
    for (const odds of [...assignment.odds.subarray(first, end), assignment.likelihood[track]])
      if (!(odds >= 0 && odds < Infinity)) assert.fail(`odds of ${odds}`);
    if (chosen === Slot.None) continue;
    assert.ok(chosen >= first && chosen < end);
    assert.ok(assignment.owner[pairs.report[chosen]] === track || assignment.isShared[track]);
  }
  assert.deepEqual([...pairs.suitors.subarray(0, scan.count)], suitors);
  for (const [report, owner] of assignment.owner.subarray(0, scan.count).entries())
    if (owner !== Slot.None) assert.equal(pairs.report[assignment.chosen[owner]], report);
}

function checkOutput(tracks) {
  assertDistinct(
    tracks.map(({ track }) => track),
    "published numbers",
  );
  for (const track of tracks) {
    for (const [name, value] of Object.entries(track))
      if (typeof value === "number" && !Number.isFinite(value)) assert.fail(`${name} is ${value}`);
    assertCovariance(track.covXX, track.covXY, track.covYY);
    assertProbability(sum(track.classes.map(({ probability }) => probability)), "the classes' sum");
  }
}

/** Plays a scene with every check. An overloaded one has small tables, floods and a changing rung. */
function play(seed, method, isOverloaded) {
  const capacity = isOverloaded ? { capacity: { tracks: 12, reportsPerCycle: 24 } } : {};
  const { profile, steps } = mixedScene(seed, { association: { method }, ...capacity }, 15);
  const enter = (stage) => stage === Stage.Update && checkScan(rig.tables);
  const rig = new Rig(profile, seed, { probe: { enter } });
  let pushed = 0;
  for (const { t, reports } of steps) {
    const copies = isOverloaded && rig.random.chance(0.1) ? 20 : 1;
    if (isOverloaded)
      rig.cycle.rung = rig.random.pick([Rung.Exact, Rung.SingleScan, Rung.Greedy, Rung.Shedding]);
    for (const report of range(copies).flatMap(() => reports)) pushed = rig.push(report);
    try {
      rig.step(t);
      checkTracks(rig.tables);
      checkOutput(rig.tracks());
    } catch (cause) {
      assert.fail(new Error(`seed ${seed}, at ${t} s: ${cause.message}`, { cause }));
    }
  }
  rig.cycle.finish();
  const { reports, tracks } = rig.stats();
  assert.equal(reports.used + reports.rejected + reports.late + reports.shed, pushed);
  return { kinds: Object.values(profile.sensors).map(({ kind }) => kind), ...reports, ...tracks };
}

for (const [m, method] of ASSOCIATION_METHODS.entries()) {
  test(`with ${method}, the tables are sound after every scan and step of random scenes`, () => {
    const runs = range(8).map((k) => play(10 * m + k, method, k % 2 === 1));
    assert.deepEqual(
      new Set(runs.flatMap(({ kinds }) => kinds)),
      new Set(SENSOR_KINDS.filter((kind) => !["box", "pose", "camera"].includes(kind))),
    );
    for (const count of ["confirmed", "late", "shed"])
      assert.ok(
        runs.some((run) => run[count] > 0),
        `no scene had any ${count}`,
      );
  });
}

test("a track's count of sensors holds through a merge", () => {
  const sensor = { period: 0.1, pd: 0.98, clutterPerScan: 0 };
  const rig = new Rig({
    estimateBias: false,
    sensors: { camera: sensor, link: { ...sensor, kind: "track" } },
  });
  const { beliefs, tracks } = rig.tables;
  const scan = (t) => [
    { sensor: "camera", ...rig.near({ x: 10 * t, y: 0 }) },
    { sensor: "link", trackId: 1, ...rig.near({ x: 10 * t, y: Math.max(300 - 20 * t, 0) }) },
  ];
  for (const k of range(300)) {
    rig.run(k / 10, k / 10, scan);
    for (const track of inUse(tracks.slots)) {
      const seenBy = range(2).filter(
        (index) => beliefs.views[beliefs.view(track, index) + View.Hits] > 0,
      );
      assert.equal(beliefs.sensorCount[track], seenBy.length);
    }
  }
  assert.ok(rig.stats().tracks.merged > 0);
});
