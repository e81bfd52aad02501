import { createHistogram } from "node:perf_hooks";

/** Upper edges, in milliseconds. */
const BUCKETS = [
  0.1, 0.2, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 500, 1000, 2000, 5000,
];
const MAX_US = 1e10;

/** Milliseconds, to three significant figures. */
export interface LatencySummary {
  count: number;
  mean: number;
  p50: number;
  p99: number;
  p999: number;
  max: number;
  /** How many fell in each bucket. What is over the last edge makes up the rest of `count`. */
  histogram: { upToMs: number; count: number }[];
}

/** The distribution of a duration over a run of any length, in constant memory. */
export class Latencies {
  private readonly histogram = createHistogram({ lowest: 1, highest: MAX_US, figures: 3 });
  private readonly buckets = new Float64Array(BUCKETS.length);
  private maxUs = 0;

  add(us: number, times = 1): void {
    const whole = Math.min(Math.max(Math.round(us), 1), MAX_US);
    for (let time = 0; time < times; time++) this.histogram.record(whole);
    const bucket = BUCKETS.findIndex((edgeMs) => whole <= edgeMs * 1000);
    if (bucket >= 0) this.buckets[bucket] += times;
    this.maxUs = Math.max(this.maxUs, whole);
  }

  summary(): LatencySummary {
    const { histogram, maxUs } = this;
    const at = (percent: number): number => Math.min(histogram.percentile(percent), maxUs) / 1000;
    return {
      count: histogram.count,
      mean: Math.round(histogram.mean || 0) / 1000,
      p50: at(50),
      p99: at(99),
      p999: at(99.9),
      max: maxUs / 1000,
      histogram: BUCKETS.map((upToMs, bucket) => ({ upToMs, count: this.buckets[bucket] })),
    };
  }
}
