export interface Sample<Value> {
  t: number;
  value: Value;
}

/** Two samples that give a value for times between or near them. They may be the same one. */
export type Span<Value> = readonly [Sample<Value>, Sample<Value>];

/** The most seconds between two samples that are interpolated. It allows for one lost at 1 Hz. */
export const MAX_GAP = 2.5;

/** A bounded record of one quantity, in order of time. Samples may come in any order. */
export class History<Value> {
  private readonly samples: Sample<Value>[] = [];

  /** It keeps at least `limit` samples and at most twice as many, and one for each `slotOf` a time. */
  constructor(
    private readonly limit: number,
    private readonly slotOf = (t: number): number => t,
  ) {}

  get isEmpty(): boolean {
    return this.samples.length === 0;
  }

  add(t: number, value: Value): void {
    const { samples, limit } = this;
    const index = this.countUpTo(t);
    const rival = [index - 1, index].find(
      (k) => samples[k] !== undefined && this.slotOf(samples[k].t) === this.slotOf(t),
    );
    samples.splice(rival ?? index, rival === undefined ? 0 : 1, { t, value });
    if (samples.length <= 2 * limit) return;
    // The end that goes is the far one, since a clock may have been set back.
    if (t - samples[0].t > samples[2 * limit].t - t) samples.splice(0, Math.min(index, limit));
    else samples.length = Math.max(index, limit) + 1;
  }

  /** The last sample at or before `t`, if it is no more than `life` seconds old. */
  latest(t: number, life: number): Sample<Value> | undefined {
    const sample = this.samples[this.countUpTo(t) - 1];
    return sample !== undefined && t - sample.t <= life ? sample : undefined;
  }

  /** The samples on either side of `t`, unless there is a gap there. */
  around(t: number): Span<Value> | undefined {
    const index = this.countUpTo(t);
    const [before, after] = [this.samples[index - 1], this.samples[index]];
    return before && after && after.t - before.t <= MAX_GAP ? [before, after] : undefined;
  }

  /** The samples around `t`, or else two from which it is at most `reach` seconds on. */
  span(t: number, reach: number): Span<Value> | undefined {
    const around = this.around(t);
    const last = this.latest(t, reach);
    if (around !== undefined || last === undefined) return around;
    // A rate taken over less than the reach would magnify the samples' noise.
    const earlier = this.latest(last.t - reach, MAX_GAP);
    if (earlier !== undefined) return [earlier, last];
    return last.t === t ? [last, last] : undefined;
  }

  private countUpTo(t: number): number {
    let [low, high] = [0, this.samples.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.samples[middle].t <= t) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** How far `t` is along a span: 0 at its first sample, and 1 at its second. */
export const shareOf = ([from, to]: Span<unknown>, t: number): number =>
  from === to ? 0 : (t - from.t) / (to.t - from.t);

export const between = (from: number, to: number, share: number): number =>
  from + share * (to - from);
