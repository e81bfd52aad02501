// Small matrices, row by row in flat arrays: a million hypotheses may be weighed for one answer.
import { isExtreme, LOG_TWO_PI } from "./costs/chain.js";

/**
 * Overwrites the lower triangle with its Cholesky factor, and returns log |2πA|. That is NaN unless
 * each pivot is more than `margin` times its diagonal element.
 */
function factorise(a: Float64Array, n: number, margin: number): number {
  let root = 1;
  let logRoot = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = a[i * n + j];
      for (let k = 0; k < j; k++) rest -= a[i * n + k] * a[j * n + k];
      if (i === j && !(rest > margin * a[i * n + i])) return Number.NaN;
      a[i * n + j] = i === j ? Math.sqrt(rest) : rest / a[j * n + j];
    }
    root *= a[i * n + i];
    if (!isExtreme(root)) continue;
    logRoot += Math.log(root);
    root = 1;
  }
  return n * LOG_TWO_PI + 2 * (logRoot + Math.log(root));
}

/** Overwrites B, which has n rows, with L⁻¹B. */
function solveLower(l: Float64Array, n: number, b: Float64Array, columns: number): void {
  for (let i = 0; i < n; i++) {
    for (let column = 0; column < columns; column++) {
      let rest = b[i * columns + column];
      for (let k = 0; k < i; k++) rest -= l[i * n + k] * b[k * columns + column];
      b[i * columns + column] = rest / l[i * n + i];
    }
  }
}

/** log |2πP|, or NaN unless P is positive definite by more than rounding. */
export const logVolume = (cov: ArrayLike<number>, dimension: number): number =>
  factorise(Float64Array.from(cov), dimension, 1e-12);

export interface State {
  mean: Float64Array;
  /** Row by row. */
  cov: Float64Array;
}

/**
 * Fuses independent estimates one at a time. That equals the sum of their information, but inverts
 * no single covariance and works on differences, so a state far from the origin loses no digits.
 */
export class Fuser {
  /** Of the last comparison: the squared Mahalanobis distance, and log |2πS|. */
  distance = 0;
  logVolume = 0;
  private readonly factor: Float64Array;
  private readonly miss: Float64Array;
  private readonly left: Float64Array;
  private readonly right: Float64Array;

  constructor(private readonly dimension: number) {
    this.miss = new Float64Array(dimension);
    this.factor = new Float64Array(dimension ** 2);
    this.left = new Float64Array(dimension ** 2);
    this.right = new Float64Array(dimension ** 2);
  }

  newState(): State {
    return { mean: new Float64Array(this.dimension), cov: new Float64Array(this.dimension ** 2) };
  }

  /** The log-likelihood of the difference between the two, if they have one origin. */
  compare(target: State, track: State): number {
    const { dimension: n, factor, miss } = this;
    for (let at = 0; at < n * n; at++) factor[at] = target.cov[at] + track.cov[at];
    for (let i = 0; i < n; i++) miss[i] = track.mean[i] - target.mean[i];
    this.logVolume = factorise(factor, n, 0);
    solveLower(factor, n, miss, 1);
    let distance = 0;
    for (let i = 0; i < n; i++) distance += miss[i] * miss[i];
    this.distance = distance;
    return -(this.logVolume + distance) / 2;
  }

  /** Fuses the two that were last compared. P₁(P₁ + P₂)⁻¹P₂ has no subtraction to cancel in. */
  join(target: State, track: State, fused: State): void {
    const { dimension: n, factor, miss, left, right } = this;
    left.set(target.cov);
    right.set(track.cov);
    solveLower(factor, n, left, n);
    solveLower(factor, n, right, n);
    for (let i = 0; i < n; i++) {
      let shift = 0;
      for (let k = 0; k < n; k++) shift += left[k * n + i] * miss[k];
      fused.mean[i] = target.mean[i] + shift;
      for (let j = 0; j <= i; j++) {
        let product = 0;
        for (let k = 0; k < n; k++) product += left[k * n + i] * right[k * n + j];
        fused.cov[i * n + j] = fused.cov[j * n + i] = product;
      }
    }
  }
}
