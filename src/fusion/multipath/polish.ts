// Branch and bound that is cut short has spent its time on one corner of the problem.
import { collectExactly, type Deadline, firstTracks, isPast } from "./exact.js";
import { type Cover, profitOf, rounding, type TrackSet, tracksOf } from "./scene.js";

const EXACT_SHARE = 0.7;
/** How many targets are taken apart at once, in each round. */
const NEIGHBOURHOODS = [8, 12, 16];

/** The exact search for most of the time, and if that is too little, a local search for the rest. */
export function collectInTime<Group extends TrackSet>(
  trackCount: number,
  sets: readonly Group[],
  deadline: Deadline,
): Cover<Group> {
  const now = performance.now();
  const cover = collectExactly(firstTracks(trackCount), sets, now + EXACT_SHARE * (deadline - now));
  if (cover.bound === cover.profit) return cover;
  let polished = cover.sets;
  for (const size of NEIGHBOURHOODS) polished = polish(polished, sets, size, deadline);
  const profit = profitOf(polished);
  return { sets: polished, profit, bound: Math.max(profit, cover.bound) };
}

/** Solves the `size` targets about each one afresh, until none gains by it. */
export function polish<Group extends TrackSet>(
  start: readonly Group[],
  sets: readonly Group[],
  size: number,
  deadline: Deadline,
): Group[] {
  const holding: Group[][] = tracksOf(start).map(() => []);
  for (const set of sets) for (const track of set.tracks) holding[track].push(set);
  const owner: Group[] = [];
  const take = (targets: readonly Group[]): void => {
    for (const target of targets) for (const track of target.tracks) owner[track] = target;
  };
  take(start);
  /** The targets that the most sets link with this one. */
  const neighboursOf = (target: Group): Group[] => {
    const links = new Map<Group, number>();
    for (const { tracks } of target.tracks.flatMap((track) => holding[track])) {
      for (const track of tracks) links.set(owner[track], (links.get(owner[track]) ?? 0) + 1);
    }
    const ranked = [...links].sort((a, b) => b[1] - a[1]);
    return ranked.slice(0, size).map(([neighbour]) => neighbour);
  };

  const waiting = new Set(start);
  for (const target of waiting) {
    if (isPast(deadline)) break;
    waiting.delete(target);
    const old = neighboursOf(target);
    const tracks = tracksOf(old);
    const inside = tracks.flatMap((first) =>
      holding[first].filter(
        (set) => set.tracks[0] === first && set.tracks.every((track) => old.includes(owner[track])),
      ),
    );
    const fresh = collectExactly(tracks, inside, deadline);
    if (fresh.profit <= profitOf(old) + rounding(fresh.profit)) continue;
    take(fresh.sets);
    for (const set of old) waiting.delete(set);
    for (const set of fresh.sets) waiting.add(set);
  }
  return [...new Set(owner)];
}
