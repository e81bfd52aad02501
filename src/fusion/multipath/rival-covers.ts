import { InputError } from "../../util/errors.js";
import { clustersOf } from "./clusters.js";
import { collectExactly, type Deadline, isPast } from "./exact.js";
import { profitOf, type TrackSet, tracksOf } from "./scene.js";

/** Sets that share no track with any outside, and the best cover of their tracks. */
export interface Cluster<Group extends TrackSet> {
  sets: Group[];
  best: Group[];
}

/** With more of its sets made dearer at once, a large cluster becomes hard to solve. */
const BATCH = 6;

function split<Group extends TrackSet>({ sets, best }: Cluster<Group>): Cluster<Group>[] {
  const isBest = new Set(best);
  return clustersOf(sets).map((own) => ({ sets: own, best: own.filter((set) => isBest.has(set)) }));
}

/**
 * Independent clusters, for covers that lose less than `slack`. Most sets of the best cover are in
 * all of those, and once they stand apart a large cluster falls into small ones.
 */
export function contestedClusters<Group extends TrackSet>(
  whole: Cluster<Group>,
  slack: number,
  deadline: Deadline,
): Cluster<Group>[] {
  const done: Cluster<Group>[] = [];
  const isTried = new Set<Group>();
  const open = split(whole);
  for (let cluster = open.pop(); cluster !== undefined; cluster = open.pop()) {
    const batch = cluster.best.filter((set) => !isTried.has(set)).slice(0, BATCH);
    if (batch.length === 0 || cluster.sets.length === 1 || slack === Infinity || isPast(deadline)) {
      done.push(cluster);
      continue;
    }
    for (const set of batch) isTried.add(set);
    const certain = certainOf(batch, cluster, slack, deadline);
    const isSettled = new Set(tracksOf(certain));
    const others = cluster.sets.filter((set) => !set.tracks.some((track) => isSettled.has(track)));
    open.push(...split({ sets: [...certain, ...others], best: cluster.best }));
  }
  return done;
}

/** Sets that stay in the best cover when each is made dearer by the slack: to lack one loses more. */
function certainOf<Group extends TrackSet>(
  batch: Group[],
  cluster: Cluster<Group>,
  slack: number,
  deadline: Deadline,
): Group[] {
  if (batch.length === 0 || isPast(deadline)) return [];
  const dearer = cluster.sets.map((set) => {
    return { set, tracks: set.tracks, profit: set.profit - (batch.includes(set) ? slack : 0) };
  });
  const cover = collectExactly(tracksOf(cluster.best), dearer, deadline);
  const kept = cover.sets.map(({ set }) => set).filter((set) => batch.includes(set));
  return kept.length === batch.length ? kept : certainOf(kept, cluster, slack, deadline);
}

export interface Rival<Group extends TrackSet> {
  sets: Group[];
  /** How far its profit is below the best. */
  loss: number;
}

/** The covers that hold all that is `fixed` and nothing `banned`. `free` completes their best. */
interface Branch<Group extends TrackSet> {
  fixed: Group[];
  banned: Group[];
  free: Group[];
  loss: number;
}

/**
 * A cluster's covers that lose at most `slack`, best first, until the deadline. Lawler's form of
 * Murty's method: the covers other than a branch's best are split by the first set that they lack.
 */
export function* rivalCovers<Group extends TrackSet>(
  cluster: Cluster<Group>,
  slack: number,
  deadline: Deadline,
): Generator<Rival<Group>> {
  const bestProfit = profitOf(cluster.best);
  /** Best last. */
  const open: Branch<Group>[] = [{ fixed: [], banned: [], free: cluster.best, loss: 0 }];
  for (let branch = open.pop(); branch !== undefined; branch = open.pop()) {
    yield { sets: [...branch.fixed, ...branch.free], loss: branch.loss };

    // A lone track can be moved only by changing some other set, so those with company go first.
    const order = branch.free.toSorted((a, b) => b.tracks.length - a.tracks.length);
    let allowed = cluster.sets.filter((set) => !branch.banned.includes(set));
    for (const [at, lacking] of order.entries()) {
      if (isPast(deadline)) return;
      const tracks = tracksOf(order.slice(at));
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

function coverIfAny<Group extends TrackSet>(
  tracks: number[],
  sets: Group[],
  deadline: Deadline,
): Group[] | undefined {
  if (new Set(tracksOf(sets)).size < tracks.length) return undefined;
  try {
    return collectExactly(tracks, sets, deadline).sets;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
