import { Fuser, type State } from "../fuser.js";
import { type FullEstimate, type GatedChain, wrapped } from "./chain.js";

/** `DiagonalChain` for full covariances: each estimate is set against the fusion of those before. */
export class FullChain implements GatedChain<FullEstimate> {
  readonly distances: Float64Array;
  readonly logVolumes: Float64Array;
  private readonly fuser: Fuser;
  /** By depth, the fusion so far. */
  private readonly fused: State[] = [];
  private readonly next: State;

  constructor(
    private readonly periods: number[],
    length: number,
  ) {
    this.distances = new Float64Array(length);
    this.logVolumes = new Float64Array(length);
    this.fuser = new Fuser(periods.length);
    this.next = this.fuser.newState();
  }

  gates(a: FullEstimate, b: FullEstimate, gate: number): boolean {
    this.extend(0, a);
    this.compare(this.fused[0], b);
    return this.fuser.distance < gate;
  }

  extend(depth: number, estimate: FullEstimate): void {
    const { fuser, fused } = this;
    fused[depth] ??= fuser.newState();
    if (depth === 0) {
      fused[0].mean.set(estimate.mean);
      fused[0].cov.set(estimate.covariance);
      return;
    }
    this.compare(fused[depth - 1], estimate);
    fuser.join(fused[depth - 1], this.next, fused[depth]);
    this.distances[depth] = this.distances[depth - 1] + fuser.distance;
    this.logVolumes[depth] = this.logVolumes[depth - 1] + fuser.logVolume;
  }

  /** The maximum-likelihood fusion of independent estimates. */
  fuse(estimates: FullEstimate[]): FullEstimate {
    for (const [depth, estimate] of estimates.entries()) this.extend(depth, estimate);
    const { mean, cov } = this.fused[estimates.length - 1];
    const variance = this.periods.map((_, i) => cov[i * mean.length + i]);
    return { mean: [...mean], variance, covariance: [...cov] };
  }

  private compare(state: State, { mean, covariance }: FullEstimate): void {
    const { next, periods } = this;
    for (let i = 0; i < periods.length; i++) {
      next.mean[i] = state.mean[i] + wrapped(mean[i] - state.mean[i], periods[i]);
    }
    next.cov.set(covariance);
    this.fuser.compare(state, next);
  }
}
