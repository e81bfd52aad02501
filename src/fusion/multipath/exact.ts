import { partition } from "../../assign/partition.js";
import { clustersOf } from "./clusters.js";
import { type Cover, profitOf, type TrackSet, tracksOf } from "./scene.js";
import { collectBySubsets, MAX_SUBSET_TRACKS } from "./subsets.js";

/** A time on the clock of `performance.now()`. */
export type Deadline = number;

export const isPast = (deadline: Deadline): boolean => performance.now() >= deadline;

/** With fewer sets than this in a cluster, branch and bound is quick whatever their profits. */
const MANY_SETS = 150;

/** Equation 26, for some or all of the tracks. Throws an InputError if it finds no cover. */
export function collectExactly<Group extends TrackSet>(
  tracks: readonly number[],
  sets: readonly Group[],
  deadline: Deadline,
): Cover<Group> {
  const covers: Cover<Group>[] = [];
  const isTangled = new Set<number>();
  for (const cluster of sets.length > MANY_SETS ? clustersOf(sets) : []) {
    const own = [...new Set(tracksOf(cluster))];
    if (cluster.length <= MANY_SETS || own.length > MAX_SUBSET_TRACKS || isPast(deadline)) continue;
    const cover = collectBySubsets(own, cluster);
    if (cover === undefined) continue;
    covers.push(cover);
    for (const track of own) isTangled.add(track);
  }
  covers.push(
    branchAndBound(
      tracks.filter((track) => !isTangled.has(track)),
      sets.filter((set) => !isTangled.has(set.tracks[0])),
      deadline,
    ),
  );
  const chosen = covers.flatMap((cover) => cover.sets);
  const profit = profitOf(chosen);
  const gap = covers.reduce((total, cover) => total + (cover.bound - cover.profit), 0);
  return { sets: chosen, profit, bound: profit + gap };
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
