import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Latencies } from "../../dist/realtime/latencies.js";
import { budgetMsOf, Schedule } from "../../dist/realtime/schedule.js";

const whole = (min, max) => fc.integer({ min, max });

test("cycles fall on the multiples of both periods, from zero or in epoch seconds", () => {
  const starts = fc.constantFrom(-5, 0, 1_700_000_000);
  const property = fc.property(whole(1, 25), whole(1, 25), starts, (rateHz, outputHz, start) => {
    const schedule = new Schedule({ rateHz, outputHz });
    schedule.time[0] = start;
    schedule.seek();
    // In units of 1 / (rateHz * outputHz), every cycle's time is a whole number.
    for (let unit = 0; unit < 2 * rateHz * outputHz; unit++) {
      if (unit % rateHz !== 0 && unit % outputHz !== 0) continue;
      assert.ok(Math.abs(schedule.time[0] - start - unit / (rateHz * outputHz)) < 1e-6);
      assert.equal(schedule.isOutput, unit % rateHz === 0);
      schedule.advance();
    }
  });
  fc.assert(property, { seed: 1 });
});

test("a time on the beat is its own cycle, and a day of cycles adds up no error", () => {
  const schedule = new Schedule({ rateHz: 10, outputHz: 1 });
  for (let tenths = 1; tenths < 1000; tenths++) {
    schedule.time[0] = tenths / 10;
    schedule.seek();
    assert.equal(schedule.time[0], tenths / 10);
  }
  for (let cycle = 0; cycle < 864_001; cycle++) schedule.advance();
  assert.equal(schedule.time[0], 86_500);
});

test("the budget is the shorter period", () => {
  assert.equal(budgetMsOf({ rateHz: 10, outputHz: 1 }), 100);
  assert.equal(budgetMsOf({ rateHz: 10, outputHz: 20 }), 50);
});

test("latencies have the percentiles of the sorted values, to three figures", () => {
  const latencies = new Latencies();
  assert.deepEqual([latencies.summary().p99, latencies.summary().mean], [0, 0]);
  for (let k = 0; k < 10_000; k++) latencies.add(10 * (1 + ((k * 7919) % 10_000)));
  const { p50, p99, p999, max, count, histogram } = latencies.summary();
  assert.deepEqual(
    [p50, p99, p999].map((ms) => Math.round(10 * ms)),
    [500, 990, 999],
  );
  assert.deepEqual([max, count], [100, 10_000]);
  assert.equal(histogram.find(({ upToMs }) => upToMs === 70).count, 2000);
});
