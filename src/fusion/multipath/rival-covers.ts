import { InputError } from "../../model/errors.js";
import { collectExactly, type Deadline, firstTracks, isPast } from "./exact.js";
import { profitOf, type TrackSet } from "./scene.js";

/** Sets that share no track with any outside, and the best cover of their tracks. */
export interface Cluster<Set extends TrackSet> {
  sets: Set[];
  best: Set[];
}

export function clustersOf<Set extends TrackSet>(
  trackCount: number,
  sets: Set[],
  best: Set[],
): Cluster<Set>[] {
  const parent = firstTracks(trackCount);
  const root = (track: number): number => {
    let node = track;
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const { tracks } of sets) for (const track of tracks) parent[root(track)] = root(tracks[0]);
  const clusters = parent.map((): Cluster<Set> => ({ sets: [], best: [] }));
  for (const set of sets) clusters[root(set.tracks[0])].sets.push(set);
  for (const set of best) clusters[root(set.tracks[0])].best.push(set);
  return clusters.filter((cluster) => cluster.best.length > 0);
}

export interface Rival<Set extends TrackSet> {
  sets: Set[];
  /** How far its profit is below the best. */
  loss: number;
}

/** The covers that hold all that is `fixed` and nothing `banned`. `free` completes their best. */
interface Branch<Set extends TrackSet> {
  fixed: Set[];
  banned: Set[];
  free: Set[];
  loss: number;
}

/**
 * A cluster's covers that lose at most `slack`, best first, until the deadline. Lawler's form of
 * Murty's method: the covers other than a branch's best are split by the first set that they lack.
 */
export function* rivalCovers<Set extends TrackSet>(
  cluster: Cluster<Set>,
  slack: number,
  deadline: Deadline,
): Generator<Rival<Set>> {
  const bestProfit = profitOf(cluster.best);
  /** Best last. */
  const open: Branch<Set>[] = [{ fixed: [], banned: [], free: cluster.best, loss: 0 }];
  for (let branch = open.pop(); branch !== undefined; branch = open.pop()) {
    yield { sets: [...branch.fixed, ...branch.free], loss: branch.loss };

    // A lone track can be moved only by changing some other set, so those with company go first.
    const order = branch.free.toSorted((a, b) => b.tracks.length - a.tracks.length);
    let allowed = cluster.sets.filter((set) => !branch.banned.includes(set));
    for (const [at, lacking] of order.entries()) {
      if (isPast(deadline)) return;
      const tracks = order.slice(at).flatMap((set) => set.tracks);
      const isLeft = new Set(tracks);
      allowed = allowed.filter(
        (set) => set !== lacking && set.tracks.every((track) => isLeft.has(track)),
      );
      const free = coverIfAny(tracks, allowed, deadline);
      if (free === undefined) continue;
      const fixed = [...branch.fixed, ...order.slice(0, at)];
      const loss = Math.max(branch.loss, bestProfit - profitOf(fixed) - profitOf(free));
      if (loss > slack) continue;
      const place = open.findLastIndex((other) => other.loss >= loss) + 1;
      open.splice(place, 0, { fixed, banned: [...branch.banned, lacking], free, loss });
    }
  }
}

function coverIfAny<Set extends TrackSet>(
  tracks: number[],
  sets: Set[],
  deadline: Deadline,
): Set[] | undefined {
  if (new Set(sets.flatMap((set) => set.tracks)).size < tracks.length) return undefined;
  try {
    return collectExactly(tracks, sets, deadline).sets;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
