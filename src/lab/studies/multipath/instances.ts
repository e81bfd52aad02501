// The paper's instances, section 4: one hypothesis for each set of tracks, with a random likelihood.
import type { Highs } from "highs";
import { firstTracks } from "../../../fusion/multipath/exact.js";
import type { TrackSet } from "../../../fusion/multipath/scene.js";
import type { Random } from "../../random.js";

const PATHS = 4;
/** Wider than the solver's own tolerances. */
const WHOLE = 1e-6;

/** Equation 31. The paper names no distribution; these likelihoods are uniform from 0 to 1. */
export function randomSets(trackCount: number, random: Random): TrackSet[] {
  const subsets: number[][] = [[]];
  for (const track of firstTracks(trackCount)) {
    const open = subsets.filter(({ length }) => length < PATHS);
    subsets.push(...open.map((tracks) => [...tracks, track]));
  }
  return subsets.slice(1).map((tracks) => ({ tracks, profit: -random.exponential(1) }));
}

/** Whether the linear programme of equation 26 has a whole solution. */
export function isEasy(highs: Highs, trackCount: number, sets: TrackSet[]): boolean {
  const terms = sets.map(({ profit }, at) => `${(-profit).toFixed(12)} y${at}`);
  const covers = firstTracks(trackCount).map((track) => {
    const holders = sets.flatMap(({ tracks }, at) => (tracks.includes(track) ? `y${at}` : []));
    return `${holders.join(" + ")} = 1`;
  });
  const programme = ["Minimize", terms.join(" + "), "Subject To", ...covers, "End"].join("\n");
  const solution = highs.solve(programme, { presolve: "off" });
  if (solution.Status !== "Optimal") throw new Error(`the LP ended as ${solution.Status}`);
  return Object.values(solution.Columns).every(
    ({ Primal }) => Primal < WHOLE || Primal > 1 - WHOLE,
  );
}
