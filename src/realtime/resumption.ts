import { Gauge } from "../model/gauges.js";
import type { Cycle } from "../tracker/cycle.js";

/** What a new cycle takes over from an earlier one, after a restart or from a state file. */
export interface Resumption {
  /** No track of the new cycle gets a number below this. */
  nextNumber: number;
  /** A checkpoint of the tracks. */
  state?: Float64Array;
  /** The newest record of each sensor, and of the world. */
  sensors: Float64Array[];
  /** The counts so far, where the run goes on. */
  gauges?: Float64Array;
}

export function resume(cycle: Cycle, { nextNumber, state, sensors, gauges }: Resumption): void {
  for (const record of sensors) cycle.admit(record, 0);
  const leftOut = state === undefined ? 0 : cycle.checkpoints.restore(state);
  cycle.numbers[0] = Math.max(cycle.numbers[0], nextNumber);
  // Another release may have counted other things.
  if (gauges?.length === cycle.gauges.length) cycle.gauges.set(gauges);
  cycle.gauges[Gauge.TracksEvicted] += leftOut;
  cycle.gauges[Gauge.TracksDisplaced] += leftOut;
}
