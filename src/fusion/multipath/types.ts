// What users give to `resolveMultipath`, and what they get back.

export interface Gaussian {
  mean: number[];
  cov: number[][];
}

/** A track that is already mapped to the ground, by each path that it may have taken. */
export interface GroundTrack {
  id: string | number;
  paths: Record<string, Gaussian & { prior: number }>;
}

/** For the mirror model, the state is range and azimuth, and optionally the rate of each. */
export interface RadarTrack extends Gaussian {
  id: string | number;
  /** In place of the problem's. */
  priors?: Record<string, number>;
}

/** The receiver stands at x = y = 0. */
export interface RadarSite {
  /** Default: at the receiver. */
  transmitter?: [x: number, y: number];
  /** Where a linear receiving array faces. Without it, azimuths are taken to be free of coning. */
  boresight?: number;
}

interface Problem {
  version?: 1;
  description?: string;
  /** The volume of the ground state space per target: one over the density of targets. */
  gamma: number;
}

export interface GroundProblem extends Problem {
  tracks: GroundTrack[];
}

export interface RadarProblem extends Problem {
  /** For the mirror model, the virtual heights of the E and F layers. */
  ionosphere: Gaussian;
  site?: RadarSite;
  /** The probability of each path. One left out is ruled out. Default: all alike. */
  priors?: Record<string, number>;
  tracks: RadarTrack[];
}

export type MultipathProblem = GroundProblem | RadarProblem;

/** A model of propagation. It must be smooth, since its Jacobians are taken by differences. */
export interface PathTransform {
  paths: readonly string[];
  /** The state on the ground, or null where the path cannot give such a track. */
  toGround(path: string, state: number[], ionosphere: number[]): number[] | null;
}

export const METHODS = ["exact", "relaxation"] as const;

export interface MultipathOptions {
  /** Default "exact". */
  method?: (typeof METHODS)[number];
  /** After this long, the search returns the best that it has. Default 5000. */
  budgetMs?: number;
  /** The most subgradient steps of the relaxation. Default 100. */
  iterations?: number;
  /** The relaxation stops once `bound` is within this of `logLikelihood`. Default 0. */
  gap?: number;
  /** Also rank this many complete hypotheses. */
  k?: number;
  /** Rank only different groupings of the tracks, each with its best paths. */
  bestPaths?: boolean;
  /** Allow only hypotheses with exactly this many targets. */
  targets?: number;
  /**
   * By default the gate drops only what cannot be in the answer. A number also keeps apart any two
   * tracks that differ by more than so many standard deviations, and `false` drops nothing.
   */
  gate?: number | boolean;
  /** For tracks in radar coordinates, in place of the mirror model. */
  transform?: PathTransform;
  /** For tracks in radar coordinates: fit the ionosphere to the answer, and solve again with it. */
  fitIonosphere?: boolean;
}

export interface MultipathTarget extends Gaussian {
  /** The path of each of its tracks, by id. */
  tracks: Record<string, string>;
}

export interface MultipathHypothesis {
  logLikelihood: number;
  /** Given that one of the ranked hypotheses is true. */
  probability: number;
  targets: MultipathTarget[];
}

export interface MultipathResult {
  logLikelihood: number;
  /** No hypothesis has a larger log-likelihood. */
  bound: number;
  /** Whether the answer, and any ranking, is proved to be the best. */
  optimal: boolean;
  targets: MultipathTarget[];
  /** How many target hypotheses were weighed. */
  hypotheses: number;
  /** With `fitIonosphere`: the one by which the tracks were put on the ground. */
  ionosphere?: Gaussian;
  /** With `k`: best first. */
  ranked?: MultipathHypothesis[];
}
