import { type Estimate, type GatedChain, isExtreme, LOG_TWO_PI, wrapped } from "./chain.js";

/**
 * `BlockChain` for diagonal covariances, where each component has a tridiagonal matrix of its own.
 * A pivot is then the new variance plus that of the fusion so far. Written so, it has no subtraction
 * to lose digits in, and the maximum-likelihood fusion comes with it.
 */
export class DiagonalChain implements GatedChain {
  readonly distances: Float64Array;
  readonly logVolumes: Float64Array;
  private readonly means: Float64Array;
  private readonly variances: Float64Array;

  constructor(
    private readonly periods: number[],
    length: number,
  ) {
    this.distances = new Float64Array(length);
    this.logVolumes = new Float64Array(length);
    this.means = new Float64Array(length * periods.length);
    this.variances = new Float64Array(length * periods.length);
  }

  gates(a: Estimate, b: Estimate, gate: number): boolean {
    const { periods } = this;
    let distance = 0;
    for (let i = 0; i < periods.length && distance < gate; i++) {
      const miss = wrapped(a.mean[i] - b.mean[i], periods[i]);
      distance += (miss * miss) / (a.variance[i] + b.variance[i]);
    }
    return distance < gate;
  }

  extend(depth: number, { mean, variance }: Estimate): void {
    const { periods, means, variances } = this;
    const n = periods.length;
    if (depth === 0) {
      for (let i = 0; i < n; i++) {
        means[i] = mean[i];
        variances[i] = variance[i];
      }
      return;
    }
    let distance = this.distances[depth - 1];
    let logVolume = this.logVolumes[depth - 1] + n * LOG_TWO_PI;
    let product = 1;
    for (let i = 0, above = (depth - 1) * n; i < n; i++, above++) {
      const pivot = variances[above] + variance[i];
      const miss = wrapped(mean[i] - means[above], periods[i]);
      const gain = variances[above] / pivot;
      means[above + n] = means[above] + gain * miss;
      variances[above + n] = gain * variance[i];
      distance += (miss * miss) / pivot;
      product *= pivot;
      if (!isExtreme(product)) continue;
      logVolume += Math.log(product);
      product = 1;
    }
    this.distances[depth] = distance;
    this.logVolumes[depth] = logVolume + Math.log(product);
  }

  /** The maximum-likelihood fusion of independent estimates. */
  fuse(estimates: Estimate[]): Estimate {
    for (const [depth, estimate] of estimates.entries()) this.extend(depth, estimate);
    const n = this.periods.length;
    const top = (values: Float64Array): number[] =>
      this.periods.map((_, i) => values[(estimates.length - 1) * n + i]);
    return { mean: top(this.means), variance: top(this.variances) };
  }
}
