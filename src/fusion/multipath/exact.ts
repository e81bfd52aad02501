import { partition } from "../../assign/partition.js";
import { InputError } from "../../util/errors.js";
import { clustersOf } from "./clusters.js";
import { type Cover, profitOf, type TrackSet, tracksOf } from "./scene.js";
import { collectBySubsets, MAX_SUBSET_TRACKS } from "./subsets.js";

/** A time on the clock of `performance.now()`. */
export type Deadline = number;

export const isPast = (deadline: Deadline): boolean => performance.now() >= deadline;

/** With fewer sets than this in a cluster, branch and bound is quick whatever their profits. */
const MANY_SETS = 150;
/** Branch and bound proves most dense clusters in this time, and the rest only after very long. */
const FIRST_TRY_MS = 10;

/** Equation 26, for some or all of the tracks. Throws an InputError if it finds no cover. */
export function collectExactly<Group extends TrackSet>(
  tracks: readonly number[],
  sets: readonly Group[],
  deadline: Deadline,
): Cover<Group> {
  const covers: Cover<Group>[] = [];
  const isCovered = new Set<number>();
  for (const cluster of sets.length > MANY_SETS ? clustersOf(sets) : []) {
    const own = [...new Set(tracksOf(cluster))];
    if (cluster.length <= MANY_SETS || own.length > MAX_SUBSET_TRACKS || isPast(deadline)) continue;
    const cover = collectDense(own, cluster);
    if (cover === undefined) continue;
    covers.push(cover);
    for (const track of own) isCovered.add(track);
  }
  covers.push(
    branchAndBound(
      tracks.filter((track) => !isCovered.has(track)),
      sets.filter((set) => !isCovered.has(set.tracks[0])),
      deadline,
    ),
  );
  const chosen = covers.flatMap((cover) => cover.sets);
  const profit = profitOf(chosen);
  const gap = covers.reduce((total, cover) => total + (cover.bound - cover.profit), 0);
  return { sets: chosen, profit, bound: profit + gap };
}

function collectDense<Group extends TrackSet>(
  tracks: readonly number[],
  sets: readonly Group[],
): Cover<Group> | undefined {
  try {
    const cover = branchAndBound(tracks, sets, performance.now() + FIRST_TRY_MS);
    if (cover.bound === cover.profit) return cover;
  } catch (error) {
    // It found no cover, which in so short a time does not show that there is none.
    if (!(error instanceof InputError)) throw error;
  }
  return collectBySubsets(tracks, sets);
}

function branchAndBound<Group extends TrackSet>(
  tracks: readonly number[],
  sets: readonly Group[],
  deadline: Deadline,
): Cover<Group> {
  const itemOf: number[] = [];
  tracks.forEach((track, item) => {
    itemOf[track] = item;
  });
  const { chosen, cost, bound } = partition(
    {
      items: tracks.length,
      sets: sets.map((set) => ({
        items: set.tracks.map((track) => itemOf[track]),
        cost: -set.profit,
      })),
    },
    { budgetMs: Math.max(0, deadline - performance.now()) },
  );
  const cover = chosen.map((at) => sets[at]);
  const profit = profitOf(cover);
  return { sets: cover, profit, bound: profit + (cost - bound) };
}

export const firstTracks = (count: number): number[] =>
  Array.from({ length: count }, (_, track) => track);
