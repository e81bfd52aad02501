import type { FullProfile } from "../model/profile.js";

export type Rates = Pick<FullProfile, "rateHz" | "outputHz">;

/** A tick this close to an output is the same instant, rounded differently. */
const SAME_INSTANT = 1e-6;

/** The time that a cycle has, from its scheduled start to its deadline. */
export function budgetMsOf(rates: Rates): number {
  return 1000 / Math.max(rates.rateHz, rates.outputHz);
}

/**
 * The times of the cycles: the whole multiples of 1 / rateHz and of 1 / outputHz. Each is worked
 * out from its count, so that no error adds up. Allocates nothing.
 */
export class Schedule {
  /** The time of the current cycle. */
  readonly time = new Float64Array(1);
  isOutput = false;
  /** The rates and the counts, of ticks and then of outputs. Counts outgrow small integers. */
  private readonly rates: Float64Array;
  private readonly counts = new Float64Array(2);
  private isTick = false;

  constructor(rates: Rates) {
    this.rates = Float64Array.of(rates.rateHz, rates.outputHz);
  }

  /** Moves to the first cycle at or after the time that was written to `time`. */
  seek(): void {
    for (let series = 0; series < 2; series++) {
      const rate = this.rates[series];
      // The product may have rounded across a whole number, either way.
      const nearest = Math.round(this.time[0] * rate);
      this.counts[series] = nearest + (nearest / rate < this.time[0] ? 1 : 0);
    }
    this.settle();
  }

  advance(): void {
    this.counts[0] += this.isTick ? 1 : 0;
    this.counts[1] += this.isOutput ? 1 : 0;
    this.settle();
  }

  /** Leaves out the ticks before a time, or before the next output, but for the last of them. */
  skipToward(time: number): void {
    const { counts, rates } = this;
    const until = Math.min(time, counts[1] / rates[1]);
    const nearest = Math.round(until * rates[0]);
    counts[0] = Math.max(counts[0], nearest - (nearest / rates[0] < until ? 0 : 1));
    this.settle();
  }

  private settle(): void {
    const tick = this.counts[0] / this.rates[0];
    const output = this.counts[1] / this.rates[1];
    this.isTick = tick - output < SAME_INSTANT;
    this.isOutput = output - tick < SAME_INSTANT;
    this.time[0] = this.isOutput ? output : tick;
  }
}
