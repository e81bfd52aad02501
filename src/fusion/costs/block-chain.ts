import { type Chain, type FullEstimate, LOG_TWO_PI } from "./chain.js";

/**
 * Independent estimates with full covariances: the block-tridiagonal Cholesky factorisation of
 * appendix B. Differences of consecutive estimates have Pᵢ₋₁ + Pᵢ on the diagonal, and -Pᵢ₋₁ beside.
 */
export class BlockChain implements Chain<FullEstimate> {
  readonly distances: Float64Array;
  readonly logVolumes: Float64Array;
  /** By depth, the lower triangle D̃ of equation 30. */
  readonly factors: Float64Array[];
  /** By depth, the part of y in equation 35. */
  private readonly solved: Float64Array[];
  /** Ẽ of the block row in hand. */
  private readonly beside: Float64Array;
  private readonly estimates: FullEstimate[] = [];

  constructor(
    private readonly dimension: number,
    length: number,
  ) {
    this.distances = new Float64Array(length);
    this.logVolumes = new Float64Array(length);
    this.factors = Array.from({ length }, () => new Float64Array(dimension ** 2));
    this.solved = Array.from({ length }, () => new Float64Array(dimension));
    this.beside = new Float64Array(dimension ** 2);
  }

  extend(depth: number, estimate: FullEstimate): void {
    this.estimates[depth] = estimate;
    if (depth === 0) return;
    const { dimension: n, beside: E } = this;
    const previous = this.estimates[depth - 1];
    const D = this.factors[depth];
    const y = this.solved[depth];
    const yAbove = this.solved[depth - 1];
    if (depth === 1) E.fill(0);
    else this.solveBeside(previous.covariance, this.factors[depth - 1]);

    let distance = 0;
    let root = 1;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        let rest = previous.covariance[i * n + j] + estimate.covariance[i * n + j];
        for (let k = 0; k < n; k++) rest -= E[i * n + k] * E[j * n + k];
        for (let k = 0; k < j; k++) rest -= D[i * n + k] * D[j * n + k];
        D[i * n + j] = i === j ? Math.sqrt(rest) : rest / D[j * n + j];
      }
      let rest = estimate.mean[i] - previous.mean[i];
      for (let k = 0; k < n; k++) rest -= E[i * n + k] * yAbove[k];
      for (let k = 0; k < i; k++) rest -= D[i * n + k] * y[k];
      y[i] = rest / D[i * n + i];
      distance += y[i] ** 2;
      root *= D[i * n + i];
    }
    this.distances[depth] = this.distances[depth - 1] + distance;
    this.logVolumes[depth] = this.logVolumes[depth - 1] + n * LOG_TWO_PI + 2 * Math.log(root);
  }

  /** Ẽ = -P D̃⁻ᵀ, equation 32. */
  private solveBeside(P: number[], D: Float64Array): void {
    const { dimension: n, beside: E } = this;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        let rest = -P[i * n + j];
        for (let k = 0; k < j; k++) rest -= E[i * n + k] * D[j * n + k];
        E[i * n + j] = rest / D[j * n + j];
      }
    }
  }
}
