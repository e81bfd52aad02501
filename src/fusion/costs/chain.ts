export const LOG_TWO_PI = Math.log(2 * Math.PI);

/** The most estimates in one tuple, and so the most lists in one problem. */
export const MAX_CHAIN = 1024;

export interface Estimate {
  mean: number[];
  /** Of each component. */
  variance: number[];
}

export interface FullEstimate extends Estimate {
  /** Row by row. */
  covariance: number[];
}

/**
 * The Gaussian density of the differences within a stack of estimates, if they have one origin.
 * Each estimate that is added costs one more row of a Cholesky factor.
 */
export interface Chain<Item> {
  /** Puts an estimate at `depth`, in place of any there and above. */
  extend(depth: number, estimate: Item): void;
  /** By depth, the normalised distance squared: x̂ᵀP⁻¹x̂ in equations 11 and 13. */
  readonly distances: Float64Array;
  /** By depth, ln |2πP|. */
  readonly logVolumes: Float64Array;
}

export interface GatedChain<Item = Estimate> extends Chain<Item> {
  /** Equation 4, which most pairs fail long before a chain could be built of them. */
  gates(a: Item, b: Item, gate: number): boolean;
}

/** A difference the short way round. A period of 0 is a component that is no angle. */
export const wrapped = (difference: number, period: number): number =>
  period === 0 || 2 * Math.abs(difference) <= period
    ? difference
    : difference - period * Math.round(difference / period);

/** Whether a running product should go into its logarithm before it leaves the range of doubles. */
export const isExtreme = (product: number): boolean => product > 1e200 || product < 1e-200;
