import assert from "node:assert/strict";
import { test } from "node:test";
import { Rung } from "../../dist/model/gauges.js";
import { distance, line, nearestTo, Rig, range } from "./support.js";

const fleet = range(10).map((i) => line(1000 + 300 * i, 0, 0, 10));
const capacity = { tracks: 64, reportsPerCycle: 128 };
const fleetScan = (rig, t, sensor) => fleet.map((path) => ({ sensor, ...rig.near(path(t)) }));
const flood = (rig, count, sigma, sensor) =>
  range(count).map(() => ({ sensor, ...rig.near({ x: -3000, y: 0 }, sigma) }));
const numbers = (tracks, t) =>
  fleet.map((path) => {
    const track = nearestTo(path(t), tracks);
    assert.ok(distance(track, path(t)) < 30);
    assert.equal(track.status, "confirmed");
    return track.track;
  });

for (const [name, sigma, noisy] of [
  ["in one place", 30, "a"],
  ["over a wide area", 700, "a"],
  ["from another sensor", 3000, "b"],
]) {
  test(`a flood ${name} starves no confirmed track, is counted, and passes`, () => {
    const rig = new Rig({ capacity, sensors: { a: {}, b: {} } });
    const before = numbers(
      rig.run(0, 9, (t) => fleetScan(rig, t, "a")),
      9,
    );
    const during = rig.run(10, 19, (t) =>
      rig.random.shuffle([...fleetScan(rig, t, "a"), ...flood(rig, 1000, sigma, noisy)]),
    );
    assert.deepEqual(numbers(during, 19), before);
    const { reports, rung, degradedCycles } = rig.stats();
    assert.deepEqual([reports.read, rung, degradedCycles], [10200, "shedding", 10]);
    assert.ok(reports.shed > 8000);
    rig.run(20, 40, (t) => fleetScan(rig, t, "a"));
    assert.equal(rig.stats().rung, "exact");
  });
}

test("a full table gives up tentative tracks for a new target", () => {
  const rig = new Rig({
    capacity: { tracks: 16 },
    sensors: { radar: { clutterPerScan: 40 }, ais: { clutterPerScan: 0 } },
  });
  rig.run(0, 9, (t) => [
    ...fleetScan(rig, t, "radar"),
    ...(t > 5 ? flood(rig, 40, 1000, "radar") : []),
  ]);
  const tracks = rig.run(10, 10, () => [{ sensor: "ais", x: 0, y: 4000, identity: "NEW" }]);
  assert.deepEqual([tracks.length, tracks.at(-1).identity], [11, "NEW"]);
  assert.ok(rig.stats().tracks.evicted > 0);
});

for (const [rung, name] of [
  [Rung.SingleScan, "single-scan"],
  [Rung.Greedy, "greedy"],
  [Rung.Shedding, "greedy"],
]) {
  test(`a convoy is still tracked on rung ${rung}`, () => {
    const rig = new Rig();
    rig.cycle.rung = rung;
    const tracks = rig.run(0, 30, (t) =>
      range(12).map((i) => rig.near({ x: 45 * i, y: 10 * t }, 8)),
    );
    assert.deepEqual([tracks.length, rig.stats().rung], [12, name]);
  });
}
