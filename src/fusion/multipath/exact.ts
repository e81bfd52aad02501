import { partition } from "../../assign/partition.js";
import { type Cover, profitOf, type TrackSet } from "./scene.js";

/** A time on the clock of `performance.now()`. */
export type Deadline = number;

export const isPast = (deadline: Deadline): boolean => performance.now() >= deadline;

/** Equation 26, for some or all of the tracks. Throws an InputError if it finds no cover. */
export function collectExactly<Set extends TrackSet>(
  tracks: readonly number[],
  sets: readonly Set[],
  deadline: Deadline,
): Cover<Set> {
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
