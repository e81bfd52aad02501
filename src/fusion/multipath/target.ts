import type { Fuser } from "../fuser.js";
import type { Mapping } from "./scene.js";
import type { Gaussian } from "./types.js";

/** The state of a target with these tracks, and its log-likelihood: equations 13, 14 and 25. */
export function targetOf(
  fuser: Fuser,
  [first, ...others]: Mapping[],
  logGamma: number,
): Gaussian & { logLikelihood: number } {
  const state = { mean: first.mean.slice(), cov: first.cov.slice() };
  let logLikelihood = first.logPrior - logGamma;
  for (const track of others) {
    logLikelihood += track.logPrior + fuser.compare(state, track);
    fuser.join(state, track, state);
  }
  const mean = Array.from(state.mean);
  const n = mean.length;
  const cov = mean.map((_, row) => Array.from(state.cov.subarray(row * n, (row + 1) * n)));
  return { mean, cov, logLikelihood };
}
