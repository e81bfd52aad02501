// Where every track may join every other, the linear bound counts 14 tracks as 3.5 targets, and
// branch and bound can rule nothing out. Dynamic programming takes the same time for any profits.
import { type Cover, profitOf, type TrackSet } from "./scene.js";

/** Each further track more than doubles the time. */
export const MAX_SUBSET_TRACKS = 18;

const lowestBit = (mask: number): number => 31 - Math.clz32(mask & -mask);

/** The best cover, if there is one, from that of each subset of the tracks that can be left over. */
export function collectBySubsets<Group extends TrackSet>(
  tracks: readonly number[],
  sets: readonly Group[],
): Cover<Group> | undefined {
  const masks = Int32Array.from(sets, (set) =>
    set.tracks.reduce((mask, track) => mask | (1 << tracks.indexOf(track)), 0),
  );
  const profits = Float64Array.from(sets, ({ profit }) => profit);
  const startingAt = tracks.map((): number[] => []);
  for (const [at, mask] of masks.entries()) startingAt[lowestBit(mask)].push(at);

  const all = 2 ** tracks.length - 1;
  /** By the tracks that are left: the most profit from the others, and the last set taken. */
  const most = new Float64Array(all + 1).fill(-Infinity).fill(0, all);
  const last = new Int32Array(all + 1);
  for (let left = all; left > 0; left--) {
    if (most[left] === -Infinity) continue;
    const candidates = startingAt[lowestBit(left)];
    for (let next = 0; next < candidates.length; next++) {
      const at = candidates[next];
      if ((masks[at] & ~left) !== 0) continue;
      const rest = left ^ masks[at];
      if (most[left] + profits[at] <= most[rest]) continue;
      most[rest] = most[left] + profits[at];
      last[rest] = at;
    }
  }
  if (most[0] === -Infinity) return undefined;
  const chosen: Group[] = [];
  for (let left = 0; left !== all; left |= masks[last[left]]) chosen.push(sets[last[left]]);
  const profit = profitOf(chosen);
  return { sets: chosen, profit, bound: profit };
}
