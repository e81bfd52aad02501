/** A track as it lies on the ground if it took one path: equations 5 to 7. */
export interface Mapping {
  track: number;
  path: string;
  logPrior: number;
  mean: Float64Array;
  /** Row by row. */
  cov: Float64Array;
}

/** A checked problem, in ground coordinates. */
export interface Scene {
  logGamma: number;
  dimension: number;
  ids: string[];
  /** Track by track, each track's likeliest path first. */
  mappings: Mapping[];
  /** The first mapping of each track. */
  likeliest: Mapping[];
}

/** Tracks that may be one target, each with its path: equation 8. */
export interface TargetHypothesis {
  /** In the order of the tracks. */
  members: Mapping[];
  logLikelihood: number;
}

/** What the collection of targets needs to know of a hypothesis. */
export interface TrackSet {
  /** In rising order. */
  tracks: number[];
  /** The log-likelihood of its best labelling. */
  profit: number;
}

export interface LabelledSet extends TrackSet {
  /** Ways to give the tracks their paths, best first. */
  labellings: TargetHypothesis[];
}

/** Sets that hold each track once. */
export interface Cover<Group extends TrackSet> {
  sets: Group[];
  profit: number;
  /** No cover has a larger profit. Equal to the profit where that is proved the largest. */
  bound: number;
}

export const profitOf = (sets: readonly TrackSet[]): number =>
  sets.reduce((total, { profit }) => total + profit, 0);

export const logLikelihoodOf = (targets: readonly TargetHypothesis[]): number =>
  targets.reduce((total, { logLikelihood }) => total + logLikelihood, 0);

/** Log-likelihoods of about this size that differ by less are taken as equal. */
export const rounding = (size: number): number => 1e-9 + 1e-12 * Math.abs(size);

export const tracksOf = (sets: readonly TrackSet[]): number[] =>
  sets.flatMap(({ tracks }) => tracks);
