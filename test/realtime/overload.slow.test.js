import assert from "node:assert/strict";
import { test } from "node:test";
import { Encoder } from "../../dist/intake/encoder.js";
import { Simulation } from "../../dist/lab/simulator.js";
import { ReportField } from "../../dist/model/records.js";
import { Horizons } from "../../dist/realtime/horizons.js";
import { Inbox } from "../../dist/realtime/inbox.js";
import { Quota } from "../../dist/realtime/quota.js";
import { Ring, ringMemory } from "../../dist/realtime/ring.js";
import { namedProfile } from "../../dist/session/profiles.js";
import { decitrack, path, read, reportsCsv, write } from "../cli/support.js";
import { distance, nearestTo, Rig } from "../tracker/support.js";
import { PROFILE } from "./support.js";

test("whatever a run gives up for lack of time, it counts, and its recording replays the same", async () => {
  const field = () => Array.from({ length: 2500 }, (_, k) => ({ x: 150 * (k % 50), y: 3 * k }));
  const capacity = { tracks: 4096, reportsPerCycle: 4096, sensors: 1 };
  // A budget of 2 ms overloads most computers, and what follows holds whether it does or not.
  const profile = write("rushed.json", { ...PROFILE, rateHz: 500, outputHz: 2, capacity });
  const reports = write("field.csv", reportsCsv(2, field));
  const files = ["--record", path("flight"), "--stats", path("stats.json"), "--no-priority"];
  const live = await decitrack(["run", "--in", reports, "--profile", profile, ...files]);
  assert.equal(JSON.parse(read("stats.json")).reports.read, 21 * 2500);
  const again = await decitrack(["track", path("flight")]);
  assert.deepEqual([live.code, again.code], [0, 0]);
  assert.ok(again.out === live.out);
});

test("nine sensors that a board has time for a third of hold that third well, and all again later", () => {
  const profile = namedProfile("rpa");
  const { capacity } = profile;
  const rig = new Rig(profile);
  const [quota, horizons] = [
    new Quota(100_000, capacity.reportsPerCycle),
    new Horizons(capacity.sensors),
  ];
  const ring = new Ring(ringMemory(ReportField.Width, 4 * capacity.reportsPerCycle));
  const inbox = new Inbox(ring, [], horizons);
  const encoder = new Encoder(profile, (record) => inbox.put(record, 0));
  const simulation = new Simulation(profile);
  const run = (from, to, costUs) => {
    for (let cycle = 10 * from; cycle < 10 * to; cycle++) {
      for (const { report } of simulation.advance(cycle / 10)) encoder.encode(report, 1);
      inbox.retire(ring.head, (records, at) => rig.cycle.admit(records, at));
      Object.assign(rig.cycle, { quota: quota.reports, isQuotaFirm: quota.isFirm });
      rig.step(cycle / 10);
      const { cycleCount, isOverQuota } = rig.tables.scan;
      const workUs = costUs * (cycleCount + 2 * rig.tables.tracks.slots.count);
      quota.observe(workUs, cycleCount, workUs > 80_000, isOverQuota);
      horizons.follow(rig.cycle.gauges, quota.headroom[0]);
    }
    const truth = simulation.truth();
    const tracks = rig.tracks();
    const right = tracks.filter((track) => distance(nearestTo(track, truth), track) < 50).length;
    assert.ok(right > 0.9 * tracks.length && rig.stats().tracks.held < 1.25 * right);
    return right;
  };
  assert.ok(run(0, 5, 10) > 190);
  assert.ok(run(5, 20, 100) > 50 && horizons.nearest > 0);
  assert.ok(run(20, 28, 10) > 190);
});
