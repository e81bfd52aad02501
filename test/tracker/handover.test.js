import assert from "node:assert/strict";
import { test } from "node:test";
import { Encoder } from "../../dist/intake/encoder.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { Random } from "../../dist/lab/random.js";
import { decodeGauges } from "../../dist/model/gauges.js";
import { Replayer } from "../../dist/realtime/replayer.js";

function open() {
  const profile = parseProfile({ capacity: { sensors: 2 }, area: [-5e3, -5e3, 5e3, 5e3] });
  const dictionary = { sensors: [], classes: [] };
  const replayer = new Replayer(profile, dictionary, {});
  const { cycle } = replayer;
  const encoder = new Encoder(profile, (record) => cycle.admit(record, 0), dictionary);
  const random = new Random(1);
  /** Each sensor sees six boats, so many metres too far east, and one rock. */
  const run = (from, to, offsets) => {
    let tracks;
    for (let t = from; t < to; t++) {
      for (const [sensor, offset] of Object.entries(offsets)) {
        const see = (x, y) =>
          encoder.encode(
            {
              t,
              sensor,
              x: x + offset + random.uniform(-15, 15),
              y: y + random.uniform(-15, 15),
            },
            0,
          );
        for (let boat = 0; boat < 6; boat++) see(500 * boat, 15 * t);
        see(random.uniform(-900, -600), random.uniform(0, 300));
      }
      tracks = replayer.step(t, true);
    }
    return tracks.filter(({ x }) => x > -300);
  };
  return { cycle, encoder, run, stats: () => decodeGauges(cycle.gauges, dictionary) };
}

test("a slot's new sensor inherits nothing, and the tracks go on", () => {
  const { cycle, encoder, run, stats } = open();
  run(0, 150, { steady: 0, old: 25 });
  assert.ok(stats().sensors.old.bias.x > 15);
  const before = run(150, 220, { steady: 0 });
  encoder.encode({ t: 220, sensor: "new" }, 0);
  const { calibration, sources, sensors } = cycle.tables;
  const { clutter, clutterSensors } = calibration;
  assert.ok(clutter.counts.every((count, entry) => count === 0 || clutterSensors[entry] === 0));
  assert.deepEqual([sources.jitter[1], sensors.list[1].firstHeard], [Number.NaN, Number.NaN]);
  assert.deepEqual(stats().sensors.new, {
    reports: 0,
    lastHeard: undefined,
    bias: { x: 0, y: 0, range: 0, azimuth: 0, pitch: 0, roll: 0 },
    innovations: { count: 0, meanNis: 0, gatedShare: 0, aloneShare: 0 },
  });
  const seenBy = (tracks) => tracks.map(({ track, sensors }) => [track, sensors]);
  const expected = (...names) => before.map(({ track }) => [track, names]);
  assert.equal(before.length, 6);
  assert.deepEqual(seenBy(run(220, 221, { steady: 0 })), expected("steady"));
  assert.deepEqual(seenBy(run(221, 300, { steady: 0, new: 0 })), expected("steady", "new"));
  assert.deepEqual([stats().sensors.steady.bias.x, stats().sensors.new.bias.x], [0, 0]);
});

test("the waiting reports of a sensor that gives way are counted, and are not its successor's", () => {
  const { cycle, encoder, stats } = open();
  for (const [t, sensor] of ["a", "b", "c"].entries())
    encoder.encode({ t: 2 * t, sensor, x: 0, y: 0 }, t);
  cycle.time[0] = 4;
  cycle.step();
  const { reports, sensors } = stats();
  assert.deepEqual([reports.used, reports.rejected, sensors.c.reports], [2, 1, 1]);
});
