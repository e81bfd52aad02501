import { type Estimate, type GatedChain, isExtreme, LOG_TWO_PI, wrapped } from "./chain.js";

/** Equation 3 gives 1 for equal variances, and then no difference at all would be possible. */
const MAX_CORRELATION = 0.95;
/**
 * Capped correlations of ten estimates or more may not be positive definite. An estimate whose pivot
 * shows that is judged by the least pivot allowed, and those after it are not conditioned on it.
 */
const MIN_PIVOT_SHARE = 0.01;
const UNINFORMATIVE = 1e30;

/** Equation 3, times both standard deviations: the better estimate holds all that the other does. */
export const crossCovariance = (a: number, b: number): number => {
  const least = Math.min(a, b);
  const isCapped = least * least > MAX_CORRELATION * MAX_CORRELATION * a * b;
  return isCapped ? MAX_CORRELATION * Math.sqrt(a * b) : least;
};

/**
 * Estimates from one source, which share measurements. Their differences from the first have the
 * full covariance of equations 9 and 10, which is factored as LDLᵀ, a component at a time.
 */
export class CorrelatedChain implements GatedChain {
  readonly distances: Float64Array;
  readonly logVolumes: Float64Array;
  /** By depth and component, a row of L with D's element in place of its 1. */
  private readonly rows: Float64Array[] = [];
  /** By depth and component, L⁻¹x̂, and the cross-covariance with the first estimate. */
  private readonly solved: Float64Array;
  private readonly withFirst: Float64Array;
  private readonly estimates: Estimate[] = [];

  constructor(
    private readonly periods: number[],
    length: number,
  ) {
    this.distances = new Float64Array(length);
    this.logVolumes = new Float64Array(length);
    this.solved = new Float64Array(length * periods.length);
    this.withFirst = new Float64Array(length * periods.length);
  }

  gates(a: Estimate, b: Estimate, gate: number): boolean {
    const { periods } = this;
    let distance = 0;
    for (let i = 0; i < periods.length && distance < gate; i++) {
      const miss = wrapped(a.mean[i] - b.mean[i], periods[i]);
      distance +=
        (miss * miss) /
        (a.variance[i] + b.variance[i] - 2 * crossCovariance(a.variance[i], b.variance[i]));
    }
    return distance < gate;
  }

  extend(depth: number, estimate: Estimate): void {
    const { periods, estimates, rows, solved, withFirst } = this;
    estimates[depth] = estimate;
    if (depth === 0) return;
    const n = periods.length;
    const first = estimates[0];
    let distance = this.distances[depth - 1];
    let logVolume = this.logVolumes[depth - 1] + n * LOG_TWO_PI;
    let product = 1;
    for (let i = 0; i < n; i++) {
      const at = depth * n + i;
      const variance = estimate.variance[i];
      rows[at] ??= new Float64Array(depth + 1);
      const row = rows[at];
      withFirst[at] = crossCovariance(variance, first.variance[i]);
      const shared = first.variance[i] - withFirst[at];
      let pivot = shared + variance - withFirst[at];
      let miss = wrapped(estimate.mean[i] - first.mean[i], periods[i]);
      for (let j = 1; j < depth; j++) {
        const other = rows[j * n + i];
        let rest =
          shared - withFirst[j * n + i] + crossCovariance(variance, estimates[j].variance[i]);
        for (let k = 1; k < j; k++) rest -= row[k] * other[k] * rows[k * n + i][k];
        row[j] = rest / other[j];
        pivot -= row[j] * rest;
        miss -= row[j] * solved[j * n + i];
      }
      const least = MIN_PIVOT_SHARE * variance;
      row[depth] = pivot < least ? UNINFORMATIVE * variance : pivot;
      solved[at] = miss;
      distance += (miss * miss) / Math.max(pivot, least);
      product *= Math.max(pivot, least);
      if (!isExtreme(product)) continue;
      logVolume += Math.log(product);
      product = 1;
    }
    this.distances[depth] = distance;
    this.logVolumes[depth] = logVolume + Math.log(product);
  }
}
