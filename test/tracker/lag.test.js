import assert from "node:assert/strict";
import { test } from "node:test";
import { distance, line, nearestTo, Rig, range } from "./support.js";

const fleet = (y) => range(5).map((k) => line(500 * k, y, 8, 3));
const FLEETS = { prompt: fleet(0), slow: fleet(2000) };

for (const names of [["slow"], ["prompt", "slow"]]) {
  test(`a link that runs far past maxDelay keeps its tracks, with ${names.length} sensors`, () => {
    const rig = new Rig({ maxDelay: 0.5, sensors: { prompt: {}, slow: {} } });
    const scans = range(60).flatMap((t) =>
      names.map((sensor) => ({
        sensor,
        t,
        arrival: sensor === "slow" && t >= 20 && t < 40 ? Math.min(t + 4, 40) : t,
      })),
    );
    const arriving = (now) =>
      scans
        .filter(({ arrival }) => arrival === now)
        .flatMap((scan) =>
          FLEETS[scan.sensor].map((path) => ({ ...scan, ...rig.near(path(scan.t), 5) })),
        );
    const lagging = rig.run(0, 38, arriving);
    for (const path of FLEETS.slow)
      assert.ok(distance(nearestTo(path(38), lagging), path(38)) < 50);
    rig.run(39, 59, arriving);
    assert.deepEqual([rig.shown.size, rig.stats().reports.late], [5 * names.length, 0]);
  });
}

test("an overdue report that is older than its sensor's tracks is still late", () => {
  const rig = new Rig({ maxDelay: 0.5 });
  rig.run(0, 9, (t) => FLEETS.slow.map((path) => rig.near(path(t))));
  rig.run(10, 10, () => [{ t: 8, arrival: 10, ...FLEETS.slow[0](8) }]);
  assert.equal(rig.stats().reports.late, 1);
});

test("a backlog that overfills a cycle loses its older scans whole, and no track", () => {
  const rig = new Rig({ capacity: { reportsPerCycle: 16 }, maxDelay: 20 });
  const scan = (t) => FLEETS.slow.map((path) => ({ t, ...rig.near(path(t)) }));
  rig.run(0, 9, scan);
  const tracks = rig.run(17, 17, () => range(8).flatMap((k) => scan(10 + k)));
  assert.deepEqual([rig.stats().reports.shed, rig.shown.size], [25, 5]);
  assert.ok(tracks.every(({ lastSeen }) => lastSeen === 17));
});
