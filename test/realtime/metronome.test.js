import assert from "node:assert/strict";
import { test } from "node:test";
import { ClockField } from "../../dist/realtime/channel.js";
import { Metronome } from "../../dist/realtime/metronome.js";

function cyclesOfStart(after) {
  const clock = new Float64Array(ClockField.Length);
  const metronome = new Metronome({ rateHz: 10, outputHz: 1 }, clock, new Float64Array(1), after);
  metronome.align();
  let cycles = 0;
  for (; metronome.isAtStart; cycles++) metronome.advance(cycles % 2 === 0);
  return cycles;
}

test("the start is 3 s of cycles, run or skipped, and a replaced loop has none", () => {
  assert.deepEqual([cyclesOfStart(undefined), cyclesOfStart(12)], [30, 0]);
});
